//! The typed parser's source of tokens in a grammar with modes.

use super::scanner::{Scanner, Scanning};
use super::source::{NextToken, TypedSource};
use crate::modes::Modes;
use crate::source::{LayoutState, Position};
use crate::{Lexer, LexerTable, RawInput, Token};
use core::convert::Infallible;
use core::ops::{Deref, DerefMut};

/// A [`Scanner`] with the filter of the modes.
pub struct ModalScanner<'a> {
    scanner: Scanner<'a>,
    modes: Modes<'a>,
}

impl<'a> ModalScanner<'a> {
    /// A scanner for `input`.
    #[inline]
    pub fn new(table: &'a LexerTable<'a>, input: impl Into<RawInput<'a>>) -> Self {
        let modes = Modes::new(table.modes.expect("only a grammar with modes has this scanner"));
        Self { scanner: Scanner::new(table, input), modes }
    }

    /// The lexer's mode.
    #[inline(always)]
    pub fn mode(&self) -> u16 {
        self.modes.current(self.scanner.layout.modes)
    }

    /// The token after `offset`, given the one that the scan of the mode has found there, which has commands or worse.
    #[inline(never)]
    pub fn pass(&mut self, found: NextToken, offset: usize, valid_set: u16) -> NextToken {
        let Scanner { lexer, layout, token_end, .. } = &mut self.scanner;
        if self.modes.pass(layout, found.kind) {
            return found;
        }
        let token = next(&mut self.modes, lexer, layout, (offset, valid_set));
        *token_end = token.end;
        NextToken { offset: token.start, kind: token.kind }
    }
}

fn next(
    modes: &mut Modes<'_>,
    lexer: &mut Lexer<'_>,
    state: &mut LayoutState,
    (offset, valid_set): (usize, u16),
) -> Token {
    let table = modes.table;
    let scan = |offset, mode| Ok::<_, Infallible>(lexer.scan(offset, table.start(mode, valid_set)));
    let Ok(token) = modes.next(state, offset, scan);
    token
}

impl<'a> Scanning<'a> for ModalScanner<'a> {
    const HAS_LAYOUT: bool = true;

    #[inline(always)]
    fn scanner(&mut self) -> &mut Scanner<'a> {
        &mut self.scanner
    }
}

impl<'a> Deref for ModalScanner<'a> {
    type Target = Scanner<'a>;

    #[inline(always)]
    fn deref(&self) -> &Scanner<'a> {
        &self.scanner
    }
}

impl<'a> DerefMut for ModalScanner<'a> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Scanner<'a> {
        &mut self.scanner
    }
}

impl TypedSource for ModalScanner<'_> {
    fn end_of(&mut self, at: NextToken) -> usize {
        self.scanner.end_of(at)
    }

    fn position_after(&self, end: usize) -> Position {
        self.scanner.position_after(end)
    }

    fn read(&mut self, position: &mut Position, valid_set: u16) -> (Token, usize) {
        let (lexer, place) = (&mut self.scanner.lexer, (position.offset, valid_set));
        let token = next(&mut self.modes, lexer, &mut position.layout, place);
        (token, token.end - core::mem::replace(&mut position.offset, token.end))
    }
}
