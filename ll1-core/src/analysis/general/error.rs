//! The limits of the general parsers, and why they fail.

use crate::RuleId;
use std::{error::Error, fmt};

/// The most steps that [`Cyk::parse`](super::Cyk::parse) or [`repair`](super::repair()) may take. Their time is cubic in the input.
pub const STEP_LIMIT: usize = 100_000_000;

/// The most entries in the chart of [`Cyk::parse`](super::Cyk::parse) or [`repair`](super::repair()), and the most nodes in a tree.
pub const SIZE_LIMIT: usize = 4_000_000;

/// Why a general parser gives no result.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ParseError {
    /// The input is not a sentence.
    Rejected,
    /// The grammar has no sentence to repair the input into.
    EmptyLanguage,
    /// These rules can start with each other, so a top-down parser would never stop.
    LeftRecursion(Vec<RuleId>),
    /// There was no verdict after this many steps.
    OutOfSteps(usize),
    /// The chart or the tree would be larger than this.
    TooLarge(usize),
    /// The repaired sentence would have more tokens than this.
    TooLong(usize),
}

impl fmt::Display for ParseError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Rejected => write!(out, "the input is not a sentence of the grammar"),
            Self::EmptyLanguage => write!(out, "the language is empty"),
            Self::LeftRecursion(_) => {
                write!(out, "the grammar is left-recursive, so backtracking would never stop")
            }
            Self::OutOfSteps(limit) => write!(out, "there is no verdict within the limit of {limit} steps"),
            Self::TooLong(limit) => {
                write!(out, "the repaired sentence would be longer than the limit of {limit} tokens")
            }
            Self::TooLarge(limit) => {
                write!(out, "the chart or the tree would pass the size limit of {limit}")
            }
        }
    }
}

impl Error for ParseError {}
