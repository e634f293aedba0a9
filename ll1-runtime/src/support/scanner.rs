//! The typed parser's source of tokens when the lexer is the built-in one.
//!
//! Generated code scans the common cases itself. For the rest (falling back to a shorter token,
//! `until` functions, bad input) it asks the table-driven lexer, so those exist once.

use super::source::{NextToken, TokenSource};
use crate::lexer::UNDECIDED;
use crate::source::Position;
use crate::{Input, Lexer, LexerTable, RawInput, Token};

/// How many peeked tokens are remembered: one for each depth of lookahead.
const PEEKS: usize = 8;

/// The lexer's state beside the parser's own `NextToken`.
pub struct Scanner<'a> {
    /// The table-driven lexer.
    pub lexer: Lexer<'a>,
    valid_set_count: u16,
    /// The end of the next token, if its first byte did not tell its kind.
    pub token_end: usize,
    /// Many decisions can peek from one place, and a long token must not be scanned for each.
    peeked: [Option<(usize, u16, Token)>; PEEKS],
}

impl<'a> Scanner<'a> {
    /// A scanner for `input`.
    #[inline]
    pub fn new(table: &LexerTable<'a>, input: impl Into<RawInput<'a>>) -> Self {
        Self {
            lexer: Lexer::new(table, input),
            valid_set_count: table.valid_set_count(),
            token_end: 0,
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

    /// The token after `previous`, which is `depth` tokens past the next one.
    ///
    /// `end_of` gives the end of a token, if it is sound, and `advance` finds the token at an offset.
    #[inline]
    pub fn peek(
        &mut self,
        (depth, valid_set): (usize, u16),
        previous: Token,
        end_of: impl FnOnce(&mut Self, NextToken) -> Option<usize>,
        advance: impl FnOnce(&mut Self, usize) -> NextToken,
    ) -> Option<Token> {
        match self.peeked[depth % PEEKS] {
            Some((start, known_valid_set, token))
                if (start, known_valid_set) == (previous.start, valid_set) =>
            {
                Some(token)
            }
            _ => {
                let own_end = core::mem::replace(&mut self.token_end, previous.end);
                let end = end_of(self, NextToken { offset: previous.start, kind: previous.kind })?;
                let at = advance(self, end);
                let token = self.token(at);
                self.token_end = own_end;
                self.peeked[depth % PEEKS] = Some((previous.start, valid_set, token));
                Some(token)
            }
        }
    }

    /// The next token, to peek from. Its end means as much as `token_end` does.
    #[inline]
    pub fn token(&self, at: NextToken) -> Token {
        Token { kind: at.kind, start: at.offset, end: self.token_end }
    }
}

impl TokenSource for Scanner<'_> {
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
        Position::new(end)
    }

    fn read(&mut self, position: Position, valid_set: u16) -> (Token, Position) {
        let token = self.lexer.next(position.offset, valid_set);
        (token, Position::new(token.end))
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
