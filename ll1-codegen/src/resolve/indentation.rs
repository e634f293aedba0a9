//! `#![indentation]`: its three terminals, its brackets, and the patterns that would take its line ends.

use super::resolver::Resolver;
use super::{Definition, Resolved, placeholder};
use crate::model::TerminalCode;
use crate::parse::{Indentation, Matcher, Symbol, Token, unraw};
use crate::report::{Diagnostic, Diagnostics, Location};
use ll1_core::TerminalId;
use ll1_core::compile::automaton::Lexeme;
use ll1_core::compile::{ItemKind, LayoutSpec, Spec, TerminalSpec};
use proc_macro2::Span;

impl Resolver<'_, '_> {
    /// The layout's terminals must be declared before any other.
    pub(super) fn declare_layout_terminals(&mut self) {
        let Some(Indentation { extent, .. }) = &self.syntax.attributes.indentation else { return };
        self.needs_built_in_lexer(Some(*extent), "`#![indentation]`");
        for (name, id) in add_terminals(self.resolved, extent.first) {
            if let Some(Definition::Rule(rule)) = self.names.get(name) {
                let message = format!("`#![indentation]` declares the token `{name}`\nhelp: rename the rule");
                self.diagnostics.error(self.resolved.model.rules[rule.index()].span, message);
                self.resolved.is_damaged = true;
                continue;
            }
            self.names.insert(name.to_owned(), Definition::Terminal(id));
        }
    }

    /// `#[name = "…"] token NEWLINE;`. Tells whether `token` is one of the three.
    pub(super) fn redeclare_layout_terminal(&mut self, token: &Token) -> bool {
        let (Symbol::Name(name), Some(_)) = (&token.name, &self.syntax.attributes.indentation) else {
            return false;
        };
        let Some((_, id)) = LayoutSpec::TERMINALS.into_iter().find(|(own, _)| *own == unraw(name)) else {
            return false;
        };
        let (attributes, model) = (&token.attributes, &mut self.resolved.model);
        let steers_lexer = attributes.contextual.or(attributes.prefer).is_some()
            || attributes.not_before.is_some()
            || token.lexing.mode.is_some()
            || token.lexing.guard.is_some()
            || !token.lexing.commands.is_empty();
        if steers_lexer || token.matcher.as_ref().is_some_and(|matcher| !matches!(matcher, Matcher::Literal))
        {
            let message = format!(
                "`#![indentation]` declares the token `{name}`, and decides where it stands\n\
                 help: remove this; to rename it in messages, write `#[name = \"…\"] token {name};`"
            );
            self.diagnostics.error(name.span(), message);
        }
        model.spec.terminals[id.index()].label = attributes.label.clone();
        model.terminals[id.index()] =
            TerminalCode { docs: attributes.docs.clone(), ..TerminalCode::plain(name.span()) };
        if attributes.allow_unused {
            self.resolved.allowed.insert(Definition::Terminal(id));
        }
        true
    }

    /// Brackets are declared after the rules, so that literals keep the order of their first use there.
    pub(super) fn declare_brackets(&mut self) {
        let Some(indentation) = &self.syntax.attributes.indentation else { return };
        let terminals = indentation.brackets.iter().flatten().map(|symbol| match symbol {
            Symbol::Literal(text) => Some(self.literal(text)),
            Symbol::Name(name) => match self.names.get(&unraw(name)) {
                Some(&Definition::Terminal(id)) => Some(id),
                _ => None,
            },
        });
        let terminals: Vec<_> = terminals.collect();
        set_brackets(indentation, &terminals, self.resolved, self.diagnostics);
    }
}

/// In the textbook notation, the terminals that are spelt like the three become them.
pub fn adopt_textbook(indentation: &Indentation, resolved: &mut Resolved<'_>, diagnostics: &mut Diagnostics) {
    let specs = resolved.model.spec.terminals.split_off(1);
    let codes = resolved.model.terminals.split_off(1);
    let mut places = std::mem::take(&mut resolved.places.lexemes);
    let layout = add_terminals(resolved, indentation.extent.first);
    let mut new_ids = vec![TerminalId::END];
    for (spec, code) in specs.into_iter().zip(codes) {
        let place = places.remove(&Lexeme::Terminal(TerminalId::new(new_ids.len())));
        let own = layout.iter().find(|(name, _)| *name == spec.name).map(|&(_, id)| id);
        new_ids.push(own.unwrap_or_else(|| push_terminal(resolved, spec, code, place)));
    }
    let spec = &mut resolved.model.spec;
    for item in spec.rules.iter_mut().flat_map(|rule| &mut rule.alternatives).flat_map(|it| &mut it.items) {
        if let ItemKind::Terminal(id) = &mut item.kind {
            *id = new_ids[id.index()];
        }
    }
    let terminals = indentation.brackets.iter().flatten().map(|symbol| {
        let name = match symbol {
            Symbol::Literal(text) => text.value.clone(),
            Symbol::Name(name) => unraw(name),
        };
        spec.terminals
            .iter()
            .rposition(|terminal| terminal.name == name)
            .filter(|&index| index > 0)
            .map(TerminalId::new)
    });
    let terminals: Vec<_> = terminals.collect();
    set_brackets(indentation, &terminals, resolved, diagnostics);
}

fn add_terminals(resolved: &mut Resolved<'_>, span: Span) -> [(&'static str, TerminalId); 3] {
    resolved.model.spec.lexer.layout = Some(LayoutSpec::default());
    for (name, id) in LayoutSpec::TERMINALS {
        let pattern = (id == LayoutSpec::NEWLINE).then(LayoutSpec::line_end);
        let spec = TerminalSpec { pattern, ..placeholder(name) };
        push_terminal(resolved, spec, TerminalCode::plain(span), Some(Location::Tokens(span.into())));
    }
    LayoutSpec::TERMINALS
}

fn push_terminal(
    resolved: &mut Resolved<'_>,
    spec: TerminalSpec,
    code: TerminalCode,
    place: Option<Location>,
) -> TerminalId {
    let id = TerminalId::new(resolved.model.terminals.len());
    resolved.places.lexemes.extend(place.map(|place| (Lexeme::Terminal(id), place)));
    resolved.model.spec.terminals.push(spec);
    resolved.model.terminals.push(code);
    id
}

/// `terminals` has an entry for each opener and each closer, in turn.
fn set_brackets(
    indentation: &Indentation,
    terminals: &[Option<TerminalId>],
    resolved: &mut Resolved<'_>,
    diagnostics: &mut Diagnostics,
) {
    let (spec, mut layout) = (&mut resolved.model.spec, LayoutSpec::default());
    for (index, (symbol, terminal)) in indentation.brackets.iter().flatten().zip(terminals).enumerate() {
        let Some(terminal) = terminal.filter(|&terminal| !spec.is_layout(terminal)) else {
            diagnostics.error(symbol.span(), "a bracket must be one of the grammar's own literals or tokens");
            continue;
        };
        let (own, other) = match index % 2 {
            0 => (&mut layout.openers, &layout.closers),
            _ => (&mut layout.closers, &layout.openers),
        };
        if other.contains(terminal) {
            let name = spec.print_terminal(terminal);
            diagnostics.error(symbol.span(), format!("`{name}` cannot both open and close a bracket"));
        }
        own.insert(terminal);
    }
    spec.lexer.layout = Some(layout);
}

/// Refuses the patterns that would leave no `NEWLINE` to read. `NEWLINE` then drops out, to cause no second error.
pub fn check_line_ends(resolved: &mut Resolved<'_>, diagnostics: &mut Diagnostics) {
    for lexeme in LayoutSpec::line_end_takers(&resolved.model.spec) {
        let message = match lexeme {
            Lexeme::Skip(_) => {
                "this `skip` can take a bare line end, which `#![indentation]` needs\n\
                 help: leave line ends out of it, as in `skip r\"[ \\t]+\";`: the blank lines are skipped anyway"
            }
            Lexeme::Terminal(_) => {
                "this token can take a bare line end, which `#![indentation]` needs\n\
                 help: use `NEWLINE` for a line end; or mark the token `#[contextual]`, if it stands only inside others"
            }
        };
        diagnostics.errors.push(Diagnostic::error(resolved.places.of_lexeme(lexeme), message));
        resolved.model.spec.terminals[LayoutSpec::NEWLINE.index()].pattern = None;
    }
}

/// Keeps the skips that end with their line from taking a lone CR.
pub fn stop_skips_at_line_ends(spec: &mut Spec) {
    if spec.lexer.layout.is_some() {
        spec.skips
            .iter_mut()
            .filter(|skip| skip.mode.index() == 0)
            .for_each(|skip| LayoutSpec::stop_at_line_ends(&mut skip.pattern));
    }
}
