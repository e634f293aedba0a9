//! Looks up every name, and turns a `Syntax` into a `Model`.
//!
//! Once this has run, there is at least one rule and every id has its entry, whatever mistakes were made.
//! A name that is not defined stands for a terminal of its own, a *placeholder*: that can hide a conflict
//! but never cause one, so the rest of the grammar is still checked.

mod bindings;
mod effects;
mod entry_points;
mod growth;
mod indentation;
mod labels;
mod modes;
mod nodes;
mod patterns;
mod ranges;
mod resolved;
mod resolver;
mod rules;
mod scannerless;
mod soft;
mod templates;
mod terminals;
mod textbook;
mod token_tests;
mod unknown_names;
mod unknown_types;

pub(crate) use bindings::pattern_variables;
pub use entry_points::{EntryKind, EntryPoint, parse_function, snake_case};
pub use resolved::{Caption, Definition, Resolved, Written, marker};

use crate::model::{Model, RuleCode, SkipCode};
use crate::parse::Syntax;
use crate::report::{Diagnostics, Locate};
use ll1_core::compile::{RuleSpec, SkipSpec};
use proc_macro2::Span;
use resolved::{inherit, placeholder};

pub fn resolve<'a>(syntax: &Syntax, locate: Locate<'a>, diagnostics: &mut Diagnostics) -> Resolved<'a> {
    let mut resolved = Resolved::new(syntax, locate);
    match &syntax.textbook {
        Some(text) => textbook::resolve(text, &syntax.attributes, &mut resolved, diagnostics),
        None => rules::resolve(syntax, &mut resolved, diagnostics),
    }
    if let (Some(_), Some(indentation)) = (&syntax.textbook, &syntax.attributes.indentation) {
        indentation::adopt_textbook(indentation, &mut resolved, diagnostics);
    }
    if resolved.model.rules.is_empty() {
        if diagnostics.errors.is_empty() {
            let message = match syntax.templates.is_empty() {
                true => {
                    "the grammar has no rules\nhelp: a rule looks like `Greeting -> \"hello\" \"world\";`"
                }
                false => "the grammar has no rule to start with\nhelp: add one that has no parameters",
            };
            diagnostics.error(Span::call_site(), message);
        }
        resolved.is_damaged = true;
        resolved.model.spec.rules.push(RuleSpec { is_entry: true, ..RuleSpec::new("Start") });
        resolved.model.rules.push(RuleCode::plain(Span::call_site()));
    }
    let skips_by_default = syntax.attributes.no_skip.is_none() && !syntax.attributes.bytes;
    if syntax.skips.is_empty() && skips_by_default && syntax.token_type.is_none() {
        resolved.model.spec.skips.push(match syntax.attributes.indentation {
            Some(_) => SkipSpec::white_space_within_lines(),
            None => SkipSpec::white_space(),
        });
        resolved.model.skips.push(SkipCode { until: None });
    }
    let lexer = &mut resolved.model.spec.lexer;
    lexer.is_bytes = syntax.attributes.bytes;
    lexer.contextual = syntax.attributes.contextual.is_some();
    lexer.is_partial = syntax.attributes.partial.is_some();
    lexer.first_wins = syntax.attributes.first_wins.is_some();
    lexer.allows_all = syntax.attributes.allow_lexical;
    indentation::check_line_ends(&mut resolved, diagnostics);
    indentation::stop_skips_at_line_ends(&mut resolved.model.spec);
    modes::check_attributes(syntax, &resolved.model.spec, diagnostics);
    scannerless::apply(&syntax.attributes, &mut resolved.model.spec, diagnostics);
    resolved.model.is_typed = has_types_or_actions(&resolved.model);
    resolved.entry_points = entry_points::list(&resolved.model, diagnostics);
    resolved
}

fn has_types_or_actions(model: &Model) -> bool {
    let errors = model.rules.iter().filter_map(|rule| rule.error_alternative.as_ref());
    model.context.is_some()
        || model.rules.iter().any(|rule| rule.value_type.is_some())
        || model.terminals.iter().any(|terminal| terminal.value_type.is_some())
        || model.alternatives.values().chain(errors).any(|alternative| alternative.action.is_some())
}
