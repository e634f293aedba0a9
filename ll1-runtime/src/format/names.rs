//! The names in a table.

use super::{RawSymbol, RawTest};

/// A flag of a terminal.
pub const IS_LITERAL: u8 = 1;

/// A flag of a terminal that can come right after `GLUED`, `LINE_BREAK` or the opposite of one.
pub const GAP_IS_TESTED: u8 = 2;

/// What the terminals and rules are called.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Names<'a> {
    text: &'a str,
    /// Where each name starts in `text`: four for each terminal, two for each rule, the tests from the last to
    /// the first, and the notes.
    starts: &'a [[u8; 4]],
    /// For each terminal: its flags, its rank in the lexer, and which terminal has that rank in messages.
    terminals: &'a [[u8; 4]],
}

impl<'a> Names<'a> {
    pub(super) const fn new(text: &'a str, starts: &'a [u8], terminals: &'a [u8]) -> Self {
        Self { text, starts: starts.as_chunks().0, terminals: terminals.as_chunks().0 }
    }

    pub fn terminal_count(&self) -> u16 {
        self.terminals.len() as u16
    }

    #[inline(never)]
    fn get(&self, index: usize) -> &'a str {
        let start = |index: usize| u32::from_le_bytes(self.starts[index]) as usize;
        self.text.get(start(index)..start(index + 1)).unwrap_or_default()
    }

    /// A literal's text, a token's name, or `$`.
    pub fn terminal(&self, terminal: u16) -> &'a str {
        self.get(4 * usize::from(terminal))
    }

    /// A terminal as a production shows it.
    pub fn printed(&self, terminal: u16) -> &'a str {
        self.get(4 * usize::from(terminal) + 1)
    }

    /// A terminal as it is shown where a bare `$` is the end of input.
    pub fn beside_end(&self, terminal: u16) -> &'a str {
        match self.printed(terminal) {
            "$" if terminal != 0 => "'$'",
            printed => printed,
        }
    }

    /// A terminal as a message calls it.
    pub fn in_message(&self, terminal: u16) -> &'a str {
        self.get(4 * usize::from(terminal) + 2)
    }

    /// The first and the last character of a range. In a grammar with ranges, a literal of one character is one too.
    pub fn range(&self, terminal: u16) -> Option<(char, char)> {
        let mut ends = self.get(4 * usize::from(terminal) + 3).chars();
        ends.next().zip(ends.next())
    }

    pub fn rule(&self, rule: u16) -> &'a str {
        self.get(4 * self.terminals.len() + 2 * usize::from(rule))
    }

    /// From a rule's `#[name]`.
    #[inline(never)]
    pub fn label(&self, rule: u16) -> Option<&'a str> {
        Some(self.get(4 * self.terminals.len() + 2 * usize::from(rule) + 1)).filter(|label| !label.is_empty())
    }

    pub fn symbol(&self, symbol: RawSymbol) -> &'a str {
        match symbol {
            RawSymbol::Terminal(terminal) => self.printed(terminal),
            RawSymbol::Rule(rule) => self.rule(rule),
        }
    }

    /// A test as it is written.
    pub fn test(&self, test: RawTest) -> &'a str {
        self.get(self.starts.len() - 3 - test.id as usize)
    }

    /// What the printed table says below its cells.
    pub fn notes(&self) -> &'a str {
        self.get(self.starts.len() - 2)
    }

    pub fn is_literal(&self, terminal: u16) -> bool {
        self.has(terminal, IS_LITERAL)
    }

    pub fn has(&self, terminal: u16, flag: u8) -> bool {
        self.terminals.get(usize::from(terminal)).is_some_and(|record| record[0] & flag != 0)
    }

    /// Of two tokens that match the same text, the one with the greater rank wins.
    pub fn lexical_rank(&self, terminal: u16) -> u8 {
        self.terminals[usize::from(terminal)][1]
    }

    /// Every terminal, sorted by name, with the end of input last.
    pub fn sorted(&self) -> impl Iterator<Item = u16> + use<'a> {
        self.terminals.iter().map(|&[_, _, low, high]| u16::from_le_bytes([low, high]))
    }
}
