//! Checks for good notation that is likely not what the user meant.

mod bare_repetition;
mod modes;
mod parentheses;
mod token_tests;
mod unused;
mod wrapped_operands;

pub use bare_repetition::BareRepetition;
pub use modes::check_modes;
pub use token_tests::check_tests;

use crate::parse::Syntax;
use crate::report::Diagnostics;
use crate::resolve::Resolved;
use ll1_core::RuleId;
use std::collections::BTreeSet;

/// Runs the lints that need no table. Gives the rules that got an error, which a conflict would only repeat.
pub fn check(syntax: &Syntax, resolved: &Resolved<'_>, diagnostics: &mut Diagnostics) -> BTreeSet<RuleId> {
    let mut damaged = parentheses::check(syntax, &resolved.model.spec, diagnostics);
    damaged.extend(wrapped_operands::check(syntax, &resolved.model.spec, diagnostics));
    token_tests::check_no_skip(resolved, diagnostics);
    if diagnostics.errors.is_empty() && !syntax.attributes.allow_unused {
        unused::warn(resolved, diagnostics);
    }
    damaged
}
