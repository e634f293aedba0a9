//! The typed parser's source of tokens when the lexer is the built-in one.
//!
//! Generated code scans the common cases itself. For the rest (falling back to a shorter token,
//! `until` functions, bad input) it asks the table-driven lexer, so those exist once.

use super::source::{NextToken, TypedSource};
use crate::lexer::UNDECIDED;
use crate::source::{BuiltIn, LayoutState, Position, TokenSource};
use crate::{Input, Lexer, LexerTable, RawInput, Token};
use core::mem::replace;

/// How many peeked tokens are remembered: one for each depth of lookahead.
const PEEKS: usize = 8;

/// A token that a decision has peeked at.
#[derive(Clone, Copy)]
struct Peeked {
    /// The start of the token before it, and the lexer's valid-token set.
    key: (usize, u16),
    token: Token,
    /// The layout's states on either side of it. They tell apart empty tokens that start at one offset.
    before: LayoutState,
    after: LayoutState,
}

/// The lexer's state beside the parser's own `NextToken`.
pub struct Scanner<'a> {
    /// The table-driven lexer.
    pub lexer: Lexer<'a>,
    valid_set_count: u16,
    /// The end of the next token, if its first byte did not tell its kind.
    pub token_end: usize,
    /// After the next token. It never changes in a grammar without `#![indentation]` or modes.
    pub(super) layout: LayoutState,
    /// Many decisions can peek from one place, and a long token must not be scanned for each.
    peeked: [Option<Peeked>; PEEKS],
}

impl<'a> Scanner<'a> {
    /// A scanner for `input`.
    #[inline]
    pub fn new(table: &'a LexerTable<'a>, input: impl Into<RawInput<'a>>) -> Self {
        Self {
            lexer: Lexer::new(table, input),
            valid_set_count: table.valid_set_count(),
            token_end: 0,
            layout: LayoutState::default(),
            peeked: [None; PEEKS],
        }
    }

    /// Where the first lexeme starts.
    #[inline]
    pub fn start(&self) -> usize {
        self.lexer.start()
    }

    /// Whether no long token has failed beyond `offset`. If one has, only the table stays linear.
    #[inline]
    pub fn is_linear_from(&self, offset: usize) -> bool {
        offset >= self.lexer.failed_until()
    }

    /// The first token from `offset` on. Leaving comments and fall-backs to this keeps a loop out of generated code.
    #[inline(never)]
    pub fn next_token(&mut self, offset: usize, valid_set: u16) -> NextToken {
        let Token { kind, start, end } = self.lexer.next(offset, valid_set);
        self.token_end = end;
        NextToken { offset: start, kind }
    }

    /// The kind and the end of the lexeme at `offset`, from the table.
    #[inline]
    fn lexeme_from_table(&mut self, offset: usize, valid_set: u16) -> (u16, usize) {
        self.lexer.scan_with_fallback(offset, valid_set)
    }

    /// The end of the token of this kind at `offset`, from the table.
    #[cold]
    pub fn end_from_table(&mut self, kind: u16, offset: usize, valid_set: u16) -> Option<usize> {
        let (found, end) = self.lexeme_from_table(offset, valid_set);
        (found == kind).then_some(end)
    }

    /// The next token, to peek from. Its end means as much as `token_end` does.
    #[inline]
    pub fn token(&self, at: NextToken) -> Token {
        Token { kind: at.kind, start: at.offset, end: self.token_end }
    }
}

/// A [`Scanner`], or a filter around one.
pub trait Scanning<'a> {
    /// Whether the scanner's `layout` ever changes.
    const HAS_LAYOUT: bool;

    /// The scanner.
    fn scanner(&mut self) -> &mut Scanner<'a>;

    /// For `#[lookahead(k)]`: the token after `previous`, which is `depth` tokens past the next one.
    ///
    /// `end_of` gives the end of a token, if it is sound, and `advance` finds the token at an offset.
    #[inline]
    fn peek(
        &mut self,
        (depth, valid_set): (usize, u16),
        previous: Token,
        end_of: impl FnOnce(&mut Scanner<'a>, NextToken) -> Option<usize>,
        advance: impl FnOnce(&mut Self, usize) -> NextToken,
    ) -> Option<Token> {
        let (scanner, key) = (self.scanner(), (previous.start, valid_set));
        let outer =
            depth.checked_sub(1).filter(|_| Self::HAS_LAYOUT).and_then(|outer| scanner.peeked[outer % PEEKS]);
        let before = outer.map_or(scanner.layout, |outer| outer.after);
        if let Some(known) = scanner.peeked[depth % PEEKS]
            && known.key == key
            && (!Self::HAS_LAYOUT || known.before == before)
        {
            return Some(known.token);
        }
        let own = (replace(&mut scanner.token_end, previous.end), replace(&mut scanner.layout, before));
        let end = end_of(scanner, NextToken { offset: previous.start, kind: previous.kind })?;
        let at = advance(self, end);
        let scanner = self.scanner();
        let token = scanner.token(at);
        scanner.peeked[depth % PEEKS] = Some(Peeked { key, token, before, after: scanner.layout });
        (scanner.token_end, scanner.layout) = own;
        Some(token)
    }
}

impl<'a> Scanning<'a> for Scanner<'a> {
    const HAS_LAYOUT: bool = false;

    #[inline(always)]
    fn scanner(&mut self) -> &mut Self {
        self
    }
}

impl TypedSource for Scanner<'_> {
    fn end_of(&mut self, at: NextToken) -> usize {
        if self.token_end > at.offset {
            return self.token_end;
        }
        // Only its first byte was read, and the valid-token set is not kept. Any valid-token set that has the token finds the same end.
        let end = (0..self.valid_set_count)
            .find_map(|valid_set| self.end_from_table(at.kind, at.offset, valid_set));
        end.unwrap_or_else(|| self.lexeme_from_table(at.offset, 0).1)
    }

    fn position_after(&self, end: usize) -> Position {
        Position { layout: self.layout, ..Position::new(end) }
    }

    fn read(&mut self, position: &mut Position, valid_set: u16) -> (Token, usize) {
        BuiltIn.token(&mut self.lexer, position, valid_set)
    }
}

/// The byte at `offset`, or 256 past the end.
#[inline]
pub fn byte(bytes: &[u8], offset: usize) -> usize {
    if offset < bytes.len() { bytes[offset].into() } else { 256 }
}

/// A lexeme of this kind, if its end was found.
#[inline]
pub fn decided(kind: u16, end: Option<usize>) -> (u16, usize) {
    match end {
        Some(end) => (kind, end),
        None => (UNDECIDED, 0),
    }
}

/// The bytes of either kind of input.
#[inline(always)]
pub fn bytes_of(input: &(impl Input + ?Sized)) -> &[u8] {
    input.as_ref()
}

/// Whether `expected` stands at `offset`.
#[inline]
pub fn is_at<const N: usize>(bytes: &[u8], offset: usize, expected: &[u8; N]) -> bool {
    bytes.get(offset..).and_then(<[u8]>::first_chunk) == Some(expected)
}

/// The text of a span. Only a user's own lexer can give one that has none.
#[inline]
pub fn text<I: Input + ?Sized>(input: &I, start: usize, end: usize) -> &I {
    input.part(start..end)
}
