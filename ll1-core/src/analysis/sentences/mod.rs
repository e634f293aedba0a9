//! Sentences of a grammar: the shortest ones, and seeded random ones for tests.

mod error;
#[cfg(feature = "toolbox")]
mod random;
mod shortest;

pub use error::{LENGTH_LIMIT, SentenceError};
#[cfg(feature = "toolbox")]
pub use random::Generator;
pub use shortest::Shortest;

use super::{Grammar, TerminalId};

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
