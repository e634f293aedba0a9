//! Sentences of a grammar: the shortest ones, and seeded random ones for tests.

#[cfg(feature = "toolbox")]
mod random;
mod shortest;

#[cfg(feature = "toolbox")]
pub use random::Generator;
pub use shortest::Shortest;

use super::{Grammar, TerminalId};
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

impl Grammar {
    /// The terminals that `text` names, with white space between them; `None` if a word names none.
    ///
    /// ```
    /// let grammar: ll1_core::Grammar = "S → aSb | λ".parse()?;
    /// let input = grammar.read_sentence("a a  b b").unwrap();
    /// assert_eq!(grammar.spell_sentence(&input), "a a b b");
    /// assert_eq!(grammar.read_sentence("a c"), None);
    /// # Ok::<(), ll1_core::NotationErrors>(())
    /// ```
    pub fn read_sentence(&self, text: &str) -> Option<Vec<TerminalId>> {
        text.split_whitespace().map(|word| self.terminal(word)).collect()
    }

    /// The names of the terminals, with spaces between them and no quotes: text to give to a parser.
    pub fn spell_sentence(&self, sentence: &[TerminalId]) -> String {
        sentence.iter().map(|&terminal| self.terminal_name(terminal)).collect::<Vec<_>>().join(" ")
    }
}
