//! The longest sentence, and why there may be none.

use std::{error::Error, fmt};

/// The most tokens in a sentence made here. Forty short rules can have a shortest sentence of 2⁴⁰.
pub const LENGTH_LIMIT: usize = 100_000;

/// Why there is no sentence to give.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SentenceError {
    /// The rule derives no sentence at all.
    Unproductive,
    /// Even its shortest sentence has more tokens than this.
    LongerThan(usize),
}

impl fmt::Display for SentenceError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unproductive => write!(out, "the rule derives no sentence"),
            Self::LongerThan(limit) => {
                write!(out, "the shortest sentence is longer than the limit of {limit} tokens")
            }
        }
    }
}

impl Error for SentenceError {}
