//! Why a grammar's tokens give no lexer.

use super::Lexeme;
use std::fmt;

/// How many states a lexer may have, counted before equal ones are merged.
pub const MAX_STATES: usize = 30_000;
/// How many cells its table may have: states times classes of characters.
pub const MAX_CELLS: usize = 4_000_000;
/// How many parts all patterns together may have, with counted repetitions written out.
pub const MAX_PATTERN_SIZE: usize = 200_000;
/// How many steps building it may take.
pub const MAX_STEPS: usize = 20_000_000;

/// A mistake in the tokens and skips of a grammar.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum LexerProblem {
    /// Its pattern matches the empty text.
    MatchesEmpty(Lexeme),
    /// Its pattern matches no text at all.
    MatchesNothing(Lexeme),
    /// A fragment of its pattern can come back to itself without reading a character.
    LeftRecursive(Lexeme),
    /// Others win every text that it matches, in every valid-token set where it competes.
    Hidden {
        /// A token, or a skip with `until`.
        lexeme: Lexeme,
        /// The winners, in order.
        by: Vec<Lexeme>,
        /// A text that it loses.
        sample: String,
    },
    /// Two match the same text, and nothing says which wins.
    Tie {
        /// The lesser of the two: tokens come before skips.
        first: Lexeme,
        /// The other.
        second: Lexeme,
        /// A text that both match.
        sample: String,
    },
    /// The lexer would be too large.
    TooLarge {
        /// What adds most to its size.
        lexeme: Lexeme,
        /// The limit that it passes.
        limit: Limit,
    },
}

impl LexerProblem {
    /// Where to report it.
    pub fn lexeme(&self) -> Lexeme {
        match *self {
            Self::MatchesEmpty(lexeme)
            | Self::MatchesNothing(lexeme)
            | Self::LeftRecursive(lexeme)
            | Self::Hidden { lexeme, .. }
            | Self::Tie { second: lexeme, .. }
            | Self::TooLarge { lexeme, .. } => lexeme,
        }
    }
}

/// A bound on the size of a lexer. It prints as what is needed: "more than 30000 states".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    /// [`MAX_STATES`].
    States,
    /// [`MAX_CELLS`].
    Cells,
    /// [`MAX_PATTERN_SIZE`].
    PatternSize,
    /// [`MAX_STEPS`].
    Steps,
}

impl fmt::Display for Limit {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (limit, unit) = match self {
            Self::States => (MAX_STATES, "states"),
            Self::Cells => (MAX_CELLS, "table cells (states times classes of characters)"),
            Self::PatternSize => {
                (MAX_PATTERN_SIZE, "parts in its patterns, with counted repetitions written out")
            }
            Self::Steps => (MAX_STEPS, "steps to work out its states"),
        };
        write!(formatter, "more than {limit} {unit}")
    }
}
