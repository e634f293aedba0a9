//! Rewrites what other formats allow and the notation refuses, keeping the language.

mod convert;
mod counts;
mod ends;
mod patterns;
mod rules;
mod unproductive;

use super::model::Grammar;
use crate::diagnostic::Diagnostic;

pub fn normalise(grammar: &mut Grammar) -> Result<(), Diagnostic> {
    patterns::normalise(grammar)?;
    unproductive::remove(grammar)?;
    ends::remove_final(grammar);
    rules::normalise(grammar)?;
    // Recursion behind `EOF` never matches, and may have been all that a rule had.
    unproductive::remove(grammar)?;
    if grammar.is_scannerless {
        counts::fold(grammar);
    }
    Ok(())
}
