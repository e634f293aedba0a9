//! `#![indentation]`: the off-side rule, as a filter between the lexer and the parsers.
//!
//! The lexer makes a `NEWLINE` of every line end that is not inside another lexeme. The filter drops those that do
//! not count, and adds the empty tokens. All that it must remember is a small [`LayoutState`], which is part of the
//! reader's position. So a fork or a peek copies it, and an answer never depends on earlier calls.
//!
//! `INDENT` stands after the line's indentation. `DEDENT` stands right after the last `NEWLINE`, so that a block's
//! span takes in none of the blank lines and comments below it.

#[cfg(feature = "indentation")]
pub(crate) mod filter;

#[cfg(feature = "indentation")]
pub(crate) use filter::{Filter, LayoutState};

use crate::error::{Expectation, Locator};
use crate::format::{MAX_TABLE_INDEX, RawSymbol};
use crate::{Error, Lexer, RawTable, Token};
use alloc::boxed::Box;

/// The terminal that ends a line.
pub const NEWLINE: u16 = 1;
/// The terminal that opens a block.
pub const INDENT: u16 = 2;
/// The terminal that closes a block.
pub const DEDENT: u16 = 3;
/// The kind of the empty token before a line whose indentation fits no open block. No parser takes it.
pub(crate) const MISINDENTED: u16 = MAX_TABLE_INDEX as u16 + 1;

/// An entry rule and a terminal, each a little-endian `u16`.
pub(crate) type Ending = [u8; 4];

/// Takes the brackets, the entry rule's endings and the input.
type NewFilter = for<'i> fn(&'i [u8], &'i [Ending], &'i [u8]) -> Box<dyn Layout + 'i>;

/// What a grammar with `#![indentation]` adds to its lexer.
#[derive(Clone, Copy, Debug)]
pub struct LayoutTable<'a> {
    /// For each terminal, as an `i8`: 1 if it opens a bracket, -1 if it closes one, or else 0.
    pub brackets: &'a [u8],
    /// Pairs of an entry rule and a terminal with which it ends in the middle of a line, sorted by rule. The
    /// input's last line end does not count after such a terminal.
    endings: &'a [Ending],
    /// The only way to the code, so that other grammars do not link it.
    new: NewFilter,
}

impl<'a> LayoutTable<'a> {
    /// The same table with these `endings`, as little-endian `u16`s.
    pub const fn with_endings(self, endings: &'a [u8]) -> Self {
        Self { endings: endings.as_chunks().0, ..self }
    }

    pub(crate) fn endings_of(self, rule: u16) -> &'a [Ending] {
        let rule_of = |&[low, high, ..]: &Ending| u16::from_le_bytes([low, high]);
        let from_rule = &self.endings[self.endings.partition_point(|ending| rule_of(ending) < rule)..];
        &from_rule[..from_rule.partition_point(|ending| rule_of(ending) == rule)]
    }

    pub(crate) fn filter(self, entry_rule: u16, input: &'a [u8]) -> Box<dyn Layout + 'a> {
        (self.new)(self.brackets, self.endings_of(entry_rule), input)
    }
}

/// A place between two tokens.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Position {
    /// In bytes; with the user's own lexer, a token's index.
    pub(crate) offset: usize,
    /// It never changes in a grammar without `#![indentation]`.
    pub(crate) layout: LayoutState,
}

impl Position {
    /// The position at `offset`, at the start of a line and outside all blocks and brackets.
    pub fn new(offset: usize) -> Self {
        Self { offset, layout: LayoutState::default() }
    }
}

/// Without the filter there is nothing to remember.
#[cfg(not(feature = "indentation"))]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct LayoutState {}

#[cfg(not(feature = "indentation"))]
impl LayoutState {
    pub fn outside_brackets(self) -> Option<Self> {
        None
    }
}

/// The filter, as the table-driven parser sees it.
pub(crate) trait Layout {
    /// The token at `position`, and how far the lexer read to find it. It moves the position past the token.
    fn token(&mut self, lexer: &mut Lexer<'_>, position: &mut Position, valid_set: u16) -> (Token, usize);

    /// The state after a token that recovery skips, given those before it and after it when it is matched.
    fn skip(&mut self, before: LayoutState, kind: u16, after: LayoutState) -> LayoutState;

    /// The state after a terminal that recovery inserts.
    fn insert(&mut self, state: LayoutState, terminal: u16) -> LayoutState;

    /// The state after symbols that recovery takes off the stack.
    fn give_up(&mut self, table: &RawTable<'_>, state: LayoutState, symbols: &[RawSymbol]) -> LayoutState;

    /// The error at the token at `position`, if that needs words of its own.
    fn error(
        &mut self,
        table: &RawTable<'_>,
        lexer: &mut Lexer<'_>,
        place: (Position, u16),
        expected: &[Expectation],
        locator: &mut Locator<'_>,
    ) -> Option<Error>;
}
