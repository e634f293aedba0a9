//! Tests, written or implied by `#[no_skip]`, that cannot do what they say.

use crate::report::{Diagnostic, Diagnostics};
use crate::resolve::Resolved;
use ll1_core::compile::{Compiled, lower};
use ll1_core::explain::Place;

/// Refuses `#[no_skip]` where there is no telling which gaps are inside the rule.
pub fn check_no_skip(resolved: &Resolved<'_>, diagnostics: &mut Diagnostics) {
    let spec = &resolved.model.spec;
    if resolved.is_damaged || !spec.rules.iter().any(|rule| rule.no_skip) {
        return;
    }
    for rule in lower(spec).loose_rules.difference(&resolved.damaged) {
        let message = format!(
            "`#[no_skip]` cannot tell which gaps lie inside `{}`, since several items in a row can all be empty\n\
             help: let one of them take a token, as in `(A B? | B)?` for `A? B?`",
            spec.rules[rule.index()].name
        );
        diagnostics.errors.push(Diagnostic::error(resolved.places.of_part(Place::Rule(*rule)), message));
    }
}

/// Warns of a test that nothing passes, and refuses one that looks past a value of a stream.
pub fn check_tests(resolved: &Resolved<'_>, compiled: &Compiled, diagnostics: &mut Diagnostics) {
    if compiled.scheme.grammar.tests().is_empty() {
        return;
    }
    let (spec, sets) = (&resolved.model.spec, &compiled.original_sets);
    let (lowered, place) = (lower(spec), |item| resolved.places.of_part(Place::Item(item)));
    for item in lowered.hopeless_tests(spec, sets) {
        let message = "this test refuses every token that can come after it, so its alternative never matches\n\
            help: a test takes no text: what follows it must match the token too";
        diagnostics.warnings.push(("grammar_warning", Diagnostic::warning(place(item), message.to_owned())));
    }
    for item in lowered.final_tests(sets).into_iter().filter(|_| resolved.model.is_partial) {
        let message = "under `#![partial]`, a test cannot come after the last token of a value, since what follows \
            is no part of it\nhelp: end the value with a token; a line end can be one, if no `skip` takes it";
        diagnostics.errors.push(Diagnostic::error(place(item), message.to_owned()));
    }
}
