//! The limits on looking ahead, and the errors for them.

use crate::RuleId;
use std::{error::Error, fmt};

/// The most tokens that a decision may look at.
pub const MAX_K: usize = 8;

/// The most steps that one table, or one FIRST_k or FOLLOW_k set, may take to find.
pub const WORK_LIMIT: usize = 10_000_000;

/// The most entries that a table may have beyond its first token.
pub const PEEK_LIMIT: usize = 20_000;

/// Why looking further ahead was given up.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LookaheadError {
    /// This k is 0, or more than [`MAX_K`].
    OutOfRange(usize),
    /// It takes more steps than [`WORK_LIMIT`].
    TooMuchWork,
    /// The table needs more entries than [`PEEK_LIMIT`].
    TooLarge,
}

/// A [`LookaheadError`], and the rule that met it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TableError {
    /// The rule that passed the limit alone, or else the one that took the largest share of it.
    pub rule: RuleId,
    /// The limit that it met.
    pub cause: LookaheadError,
}

pub(super) fn check_depth(k: usize) -> Result<(), LookaheadError> {
    if (1..=MAX_K).contains(&k) { Ok(()) } else { Err(LookaheadError::OutOfRange(k)) }
}

impl fmt::Display for LookaheadError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::OutOfRange(k) => write!(out, "the lookahead must be from 1 to {MAX_K} tokens, not {k}"),
            Self::TooMuchWork => {
                write!(out, "looking this far ahead takes more than the limit of {WORK_LIMIT} steps")
            }
            Self::TooLarge => {
                write!(out, "looking this far ahead needs more than the limit of {PEEK_LIMIT} table entries")
            }
        }
    }
}

impl fmt::Display for TableError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.cause.fmt(out)
    }
}

impl Error for LookaheadError {}
impl Error for TableError {}
