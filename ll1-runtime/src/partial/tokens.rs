//! The settled tokens of an input that may still grow. The first that is not settled reads as invalid.

use crate::layout::Filter;
use crate::lexer::{GrowingLexer, Pending};
use crate::source::Position;
use crate::token::{DEDENT, INDENT, MISINDENTED, NEWLINE};
use crate::{RawInput, RawTable, SKIP, Token, UNTERMINATED};

/// Where the parser needed a token that is not settled.
pub(super) struct Shortage {
    pub lexeme: Pending,
    /// Whether the layout is known to drop the line ends there.
    pub skips_newlines: bool,
}

pub(super) struct SettledTokens<'a> {
    pub lexer: GrowingLexer<'a>,
    /// Under `#![indentation]`.
    pub filter: Option<Filter<'a>>,
    /// The earliest.
    pub shortage: Option<Shortage>,
}

impl<'a> SettledTokens<'a> {
    /// `filter` is that of a shorter part of the same input.
    pub fn new(
        table: &RawTable<'a>,
        input: RawInput<'a>,
        lexer: GrowingLexer<'a>,
        filter: Option<Filter<'_>>,
    ) -> Self {
        let filter = table.lexer.layout.map(|layout| match filter {
            Some(filter) => filter.with_input(layout.brackets, input.as_bytes()),
            None => Filter::new(layout.brackets, input.as_bytes()),
        });
        Self { lexer, filter, shortage: None }
    }

    /// The token at `position`, and the position after it.
    pub fn token(&mut self, position: Position, valid_set: u16) -> (Token, Position) {
        let Self { lexer, filter, .. } = self;
        let (mut after, mut pending, mut skips_newlines, mut last_kind) = (position, None, false, SKIP);
        let mut lex = |offset| {
            skips_newlines |= last_kind == NEWLINE;
            let token =
                next(lexer, offset, valid_set).unwrap_or_else(|lexeme| unsettled(pending.insert(lexeme)));
            last_kind = token.kind;
            token
        };
        let token = match filter {
            Some(filter) => filter.next(&mut after.layout, position.offset, lex),
            None => lex(position.offset),
        };
        // For the layout's empty tokens it is enough to know that the line has some token.
        let is_empty = filter.is_some() && matches!(token.kind, INDENT | DEDENT | MISINDENTED);
        pending
            .take_if(|lexeme| is_empty && !lexer.could_be(lexeme, &|kind| kind == SKIP || kind == NEWLINE));
        match pending {
            Some(lexeme) => (self.run_short(Shortage { lexeme, skips_newlines }), position),
            None => (token, Position { offset: token.end, ..after }),
        }
    }

    /// The end of the first token from `offset` on that is not a line end. None if it is not settled.
    pub fn end_of_next_line_token(&mut self, mut offset: usize, valid_set: u16) -> Option<usize> {
        loop {
            match next(&mut self.lexer, offset, valid_set) {
                Ok(Token { kind: NEWLINE, end, .. }) => offset = end,
                Ok(token) => return Some(token.end),
                Err(lexeme) => {
                    self.run_short(Shortage { lexeme, skips_newlines: true });
                    return None;
                }
            }
        }
    }

    fn run_short(&mut self, shortage: Shortage) -> Token {
        let token = unsettled(&shortage.lexeme);
        if self.shortage.as_ref().is_none_or(|earliest| token.start < earliest.lexeme.position) {
            self.shortage = Some(shortage);
        }
        token
    }
}

#[inline]
fn next(lexer: &mut GrowingLexer<'_>, mut offset: usize, valid_set: u16) -> Result<Token, Pending> {
    loop {
        match lexer.scan(offset, valid_set)? {
            Token { kind: SKIP, end, .. } => offset = end,
            token => return Ok(token),
        }
    }
}

/// No parser takes it. It has no end, so it is the longest match where the tokens of several valid-token sets compete.
fn unsettled(lexeme: &Pending) -> Token {
    Token { kind: UNTERMINATED, start: lexeme.position, end: usize::MAX }
}
