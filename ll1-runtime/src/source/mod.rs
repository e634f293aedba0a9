//! Where the table-driven parser's tokens come from.
//!
//! A [`TokenSource`] is the built-in lexer, the tokens of the user's own, the filter of `#![indentation]`, that of
//! modes and state, or a function. The answer at a [`Position`] never depends on earlier calls.

mod input;
mod long_tokens;
pub(crate) mod position;

pub use input::Source;
pub(crate) use long_tokens::{LONG, LongTokens};
pub use position::Position;
pub(crate) use position::{LayoutState, SavedLayout};

use crate::error::{Expectation, Locator};
use crate::format::{ParseTable, RawSymbol};
use crate::lexer::{LayoutTable, ModeTable};
use crate::stacks::StackId;
use crate::{Error, Lexer, Span, Token};
use alloc::boxed::Box;
use alloc::string::String;

/// Gives the token at any position. The provided methods suit a source whose positions are mere offsets.
pub(crate) trait TokenSource {
    /// The token at `position`, and how many bytes `lexer` read to find it. It moves the position past the token.
    fn token(&mut self, lexer: &mut Lexer<'_>, position: &mut Position, valid_set: u16) -> (Token, usize);

    /// The same for a filter, where `lex` gives the lexer's first token from an offset on.
    fn filter(&mut self, position: &mut Position, lex: &mut dyn FnMut(usize) -> Token) -> Token {
        lex(position.offset)
    }

    /// Lets the guarded tokens compete with one that the lexer has found in the default mode.
    fn challenge(&mut self, _: &mut Lexer<'_>, _history: StackId, rival: Token, _valid_set: u16) -> Token {
        rival
    }

    /// As `Modes::pass`. It gives the mode after the token.
    fn pass(&mut self, _: &mut LayoutState, _kind: u16) -> Option<u16> {
        None
    }

    /// The lexer's mode.
    fn mode(&self, _: LayoutState) -> u16 {
        0
    }

    /// Tells the ends of the skipped lexemes from a position up to an offset, unless the lexer alone can.
    fn skips(&mut self, _: &mut Lexer<'_>, _: (Position, u16), _until: usize, _: &mut dyn FnMut(usize)) {}

    /// The last lexeme of the token at a position, and its start in the DFA, unless that is the token in the same set.
    fn last_scan(&mut self, _: &mut Lexer<'_>, _: Position, _valid_set: u16) -> Option<(Token, u16)> {
        None
    }

    /// The end of the token before `position`.
    fn last_end(&self, position: Position) -> usize {
        position.offset
    }

    /// Whether its tokens are just the lexemes that are not skipped, so that a caller may scan them itself.
    fn is_lexer(&self) -> bool {
        false
    }

    /// Whether it makes `INDENT` and `DEDENT`.
    fn has_layout(&self) -> bool {
        false
    }

    /// Whether `give_up` can change a state.
    fn follows_repairs(&self) -> bool {
        self.has_layout()
    }

    /// Whether its layout passes any token in the middle of a line, and only counts the brackets among them.
    fn only_counts_brackets(&self) -> bool {
        false
    }

    /// Takes the layout into a line that is indented by only blanks or only tabs: it is then in the line, has opened a
    /// block, or has blocks to close. None if it is not that simple, and then nothing has changed.
    fn enter_plain_line(&mut self, _: &mut LayoutState, _indentation: Span) -> Option<()> {
        None
    }

    /// A state as another source can `restore` it, unless it is too large.
    fn save(&self, state: LayoutState) -> Option<SavedLayout> {
        Some(SavedLayout::new(state))
    }

    /// The state that was saved at `offset`, in a text that is the same up to there.
    fn restore(&mut self, saved: &SavedLayout, _offset: usize) -> LayoutState {
        saved.state
    }

    /// The state after a token that recovery skips, given those before it and after it when it is matched.
    fn skip(&mut self, _before: LayoutState, _kind: u16, after: LayoutState) -> LayoutState {
        after
    }

    /// The state after a terminal that recovery inserts.
    fn insert(&mut self, state: LayoutState, _terminal: u16) -> LayoutState {
        state
    }

    /// The state after symbols that recovery takes off the stack.
    fn give_up(&mut self, _: &ParseTable<'_>, state: LayoutState, _: &[RawSymbol]) -> LayoutState {
        state
    }

    /// How a line of the current block should be indented, and whether recovery has made that other than in the text.
    fn intended_indentation(&self, _: LayoutState) -> (String, bool) {
        (String::new(), false)
    }

    /// The error at the token that is read at a position in a valid-token set, if it needs a message of its own.
    fn error(
        &mut self,
        table: &ParseTable<'_>,
        lexer: &mut Lexer<'_>,
        (position, valid_set): (Position, u16),
        expected: &[Expectation],
        locator: &mut Locator<'_>,
    ) -> Option<Error> {
        self.layout_error(table, position, expected, locator, &mut |offset| lexer.next(offset, valid_set))
    }

    /// The same for the layout's tokens, where the last argument is as in `filter`.
    fn layout_error(
        &mut self,
        _: &ParseTable<'_>,
        _: Position,
        _: &[Expectation],
        _: &mut Locator<'_>,
        _: &mut dyn FnMut(usize) -> Token,
    ) -> Option<Error> {
        None
    }
}

/// Makes the filter of `#![indentation]` for an entry rule and an input.
#[derive(Clone, Copy, Debug)]
pub struct NewLayout(pub(crate) for<'a> fn(LayoutTable<'a>, u16, &'a [u8]) -> Box<dyn TokenSource + 'a>);

/// Puts the filter of modes and state around another source.
#[derive(Clone, Copy, Debug)]
pub struct NewStateful(
    pub(crate) for<'a> fn(ModeTable<'a>, Source<'a>, Box<dyn TokenSource + 'a>) -> Box<dyn TokenSource + 'a>,
);

/// The built-in lexer.
pub(crate) struct BuiltIn;

impl TokenSource for BuiltIn {
    #[inline]
    fn token(&mut self, lexer: &mut Lexer<'_>, position: &mut Position, valid_set: u16) -> (Token, usize) {
        let token = lexer.next(position.offset, valid_set);
        (token, token.end - core::mem::replace(&mut position.offset, token.end))
    }

    fn is_lexer(&self) -> bool {
        true
    }
}

/// The tokens of the user's own lexer.
impl TokenSource for &[Token] {
    fn token(&mut self, lexer: &mut Lexer<'_>, position: &mut Position, _: u16) -> (Token, usize) {
        let Some(&token) = self.get(position.offset) else {
            let end = lexer.bytes().len().max(self.last().map_or(0, |last| last.end));
            return (Token { kind: 0, start: end, end }, 0);
        };
        position.offset += 1;
        (token, 0)
    }

    fn last_end(&self, position: Position) -> usize {
        self[..position.offset].last().map_or(0, |token| token.end)
    }
}

/// Gives the token at a position in a valid-token set, and the position after it. Its owner keeps the lexer.
pub(crate) type Supply<'a> = &'a dyn Fn(Position, u16) -> (Token, Position);

impl TokenSource for Supply<'_> {
    fn token(&mut self, _: &mut Lexer<'_>, position: &mut Position, valid_set: u16) -> (Token, usize) {
        let token;
        (token, *position) = self(*position, valid_set);
        (token, 0)
    }
}
