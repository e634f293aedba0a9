//! Rewrites what other formats allow and the notation refuses, keeping the language.

mod cycles;
mod ends;
mod nonempty;
mod patterns;
mod rules;
mod unproductive;

use super::model::Grammar;
use super::scanner::Result;

pub fn mend(grammar: &mut Grammar) -> Result<()> {
    patterns::mend(grammar)?;
    unproductive::remove(grammar)?;
    ends::remove_final(grammar);
    rules::mend(grammar)
}

pub use rules::is_left_recursive;
