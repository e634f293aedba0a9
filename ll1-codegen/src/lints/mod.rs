//! Checks for good notation that is likely not what the user meant.

mod bare_repetition;
mod parentheses;
mod unused;

pub use bare_repetition::BareRepetition;

use crate::parse::Syntax;
use crate::report::{Diagnostic, Diagnostics};
use crate::resolve::Resolved;
use ll1_core::RuleId;
use ll1_core::compile::{Compiled, lower};
use ll1_core::explain::Place;
use std::collections::BTreeSet;

/// Runs the lints that need no table. Gives the rules that got an error, which a conflict would only repeat.
pub fn check(syntax: &Syntax, resolved: &Resolved<'_>, diagnostics: &mut Diagnostics) -> BTreeSet<RuleId> {
    let damaged = parentheses::check(syntax, &resolved.model.spec, diagnostics);
    if diagnostics.errors.is_empty() && !syntax.attributes.allow_unused {
        unused::warn(resolved, diagnostics);
    }
    damaged
}

/// Refuses a test after the last token of a value in a stream. Each value is parsed alone, so it would see an end.
pub fn check_final_tests(resolved: &Resolved<'_>, compiled: &Compiled, diagnostics: &mut Diagnostics) {
    if !resolved.model.is_partial || compiled.scheme.grammar.tests().is_empty() {
        return;
    }
    let message = "under `#![partial]`, a test cannot come after the last token of a value, since what follows \
        is no part of it\nhelp: end the value with a token; a line end can be one, if no `skip` takes it";
    for item in lower(&resolved.model.spec).final_tests(&compiled.original_sets) {
        diagnostics
            .errors
            .push(Diagnostic::error(resolved.places.of_part(Place::Item(item)), message.to_owned()));
    }
}
