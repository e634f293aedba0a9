//! The settled tokens of an input that may still grow. The first that is not settled reads as invalid.

use crate::layout::Filter;
use crate::lexer::{GrowingLexer, Pending};
use crate::modes::Modes;
use crate::source::{LayoutState, Position};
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
    pub modes: Option<Modes<'a>>,
    /// The earliest.
    pub shortage: Option<Shortage>,
}

impl<'a> SettledTokens<'a> {
    /// `filter` and `modes` are those of a shorter part of the same input.
    pub fn new(
        table: &RawTable<'a>,
        input: RawInput<'a>,
        lexer: GrowingLexer<'a>,
        (filter, modes): (Option<Filter<'_>>, Option<Modes<'_>>),
    ) -> Self {
        let filter = table.lexer.layout.map(|layout| match filter {
            Some(filter) => filter.with_input(layout.brackets, input.as_bytes()),
            None => Filter::new(layout.brackets, input.as_bytes()),
        });
        let modes =
            table.lexer.modes.map(|it| modes.map_or_else(|| Modes::new(it), |modes| modes.with_table(it)));
        Self { lexer, filter, modes, shortage: None }
    }

    /// The token at `position`, and the position after it.
    pub fn token(&mut self, position: Position, valid_set: u16) -> (Token, Position) {
        let Self { lexer, filter, modes, .. } = self;
        let mut state = position.layout;
        let (mut after, mut pending, mut skips_newlines, mut last_kind) = (position, None, false, SKIP);
        let mut lex = |offset| {
            skips_newlines |= last_kind == NEWLINE;
            let token = next(lexer, modes.as_mut(), &mut state, offset, valid_set)
                .unwrap_or_else(|lexeme| unsettled(pending.insert(lexeme)));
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
            None => {
                let layout = if modes.is_some() { state } else { after.layout };
                (token, Position { offset: token.end, layout, ..after })
            }
        }
    }

    /// The end of the first token from `offset` on that is not a line end. None if it is not settled.
    pub fn end_of_next_line_token(&mut self, mut offset: usize, valid_set: u16) -> Option<usize> {
        loop {
            match next(&mut self.lexer, None, &mut LayoutState::default(), offset, valid_set) {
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
fn next(
    lexer: &mut GrowingLexer<'_>,
    modes: Option<&mut Modes<'_>>,
    state: &mut LayoutState,
    mut offset: usize,
    valid_set: u16,
) -> Result<Token, Pending> {
    if let Some(modes) = modes {
        let table = modes.table;
        let scan = |start, mode| lexer.scan(start, table.start(mode, valid_set)).map(|it| (it.kind, it.end));
        return modes.next(state, offset, scan);
    }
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
