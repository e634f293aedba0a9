//! The textbook string, through core's reader.

use super::{Resolved, inherit};
use crate::model::{AlternativeCode, ItemCode, RuleCode, TerminalCode};
use crate::parse::Attributes;
use crate::pattern;
use crate::report::{Diagnostic, Diagnostics, Location};
use crate::text::Text;
use ll1_core::compile::Spec;
use ll1_core::compile::automaton::Lexeme;
use ll1_core::explain::Place;
use ll1_core::textbook::{Located, read_textbook};
use ll1_core::{NotationError, Span};
use std::iter::zip;

pub fn resolve(
    text: &Text,
    attributes: &Attributes,
    resolved: &mut Resolved<'_>,
    diagnostics: &mut Diagnostics,
) {
    let located = read_textbook(&text.value).or_else(|errors| {
        let at = |error: &NotationError| {
            Diagnostic::error(resolved.places.anchor(Some(&location(error.span))), error.kind.to_string())
        };
        diagnostics.errors.extend(errors.iter().map(at));
        resolved.is_damaged = true;
        read_textbook(&without_mistakes(&text.value, &errors))
    });
    let Ok(located) = located else { return };
    // The spans of a corrected text are not those of the user's.
    if !resolved.is_damaged {
        for doubt in located.doubts(&text.value).into_iter().filter(|doubt| doubt.is_likely) {
            let message = format!("{}\nhelp: {}", doubt.message, doubt.help);
            let anchor = resolved.places.anchor(Some(&location(doubt.span)));
            diagnostics.warnings.push(("grammar_warning", Diagnostic::warning(anchor, message)));
        }
    }
    let Located { grammar, heads, terminals, productions } = located;
    let Resolved { model, places, .. } = resolved;
    model.spec = Spec { skips: Vec::new(), is_general: attributes.general, ..Spec::from_grammar(&grammar) };
    for terminal in grammar.terminals().skip(1) {
        let literal = &mut model.spec.terminals[terminal.index()];
        if attributes.bytes {
            literal.name = literal.name.bytes().map(char::from).collect();
        }
        literal.pattern =
            Some(pattern::literal(&literal.name, attributes.ignore_case.is_some(), attributes.bytes));
        model.terminals.push(TerminalCode::plain(text.span));
        places.lexemes.insert(Lexeme::Terminal(terminal), location(terminals[terminal.index()]));
    }
    let extent = text.span.into();
    for (id, rule) in zip(grammar.rules(), &mut model.spec.rules) {
        inherit(rule, &Attributes::default(), attributes);
        model.rules.push(RuleCode::plain(text.span));
        places.parts.insert(Place::Rule(id), location(heads[id.index()]));
        for (alternative, production) in zip(&rule.alternatives, &productions[id.index()]) {
            model.alternatives.insert(alternative.id, AlternativeCode { extent, action: None });
            places.parts.insert(Place::Alternative(alternative.id), location(production.span));
            for (item, &span) in zip(&alternative.items, &production.symbols) {
                model.items.insert(item.id, ItemCode { binding: None, is_typed_parameter: false });
                places.parts.insert(Place::Item(item.id), location(span));
            }
        }
    }
}

fn location(span: Span) -> Location {
    Location::Text(span.range())
}

/// The text with each faulty line cut short at its mistake, which still gives the names of most variants.
/// A line that has no arrow by then is cut after its first word, and gets one.
fn without_mistakes(text: &str, errors: &[NotationError]) -> String {
    let (mut corrected, mut start) = (String::new(), 0);
    let mut faults = errors.iter().map(|error| error.span.start).peekable();
    for line in text.split_inclusive('\n') {
        let end = start + line.len();
        match faults.next_if(|&fault| fault < end || end == text.len()) {
            None => corrected += line,
            Some(fault) => {
                let kept = text[start..fault].trim();
                if kept.starts_with('|') || ["->", "→", "::="].iter().any(|arrow| kept.contains(arrow)) {
                    corrected.extend([kept, "\n"]);
                } else if let Some(head) = kept.split_whitespace().next() {
                    corrected.extend([head, " ->\n"]);
                }
                while faults.next_if(|&fault| fault < end).is_some() {}
            }
        }
        start = end;
    }
    corrected
}
