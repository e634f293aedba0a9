//! The typed parser's source of tokens in a grammar with modes.

use super::scanner::{Scanner, Scanning};
use super::source::{NextToken, TypedSource};
use crate::lexer::{Scan, UNDECIDED};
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
    pub fn new(table: &LexerTable<'a>, input: impl Into<RawInput<'a>>) -> Self {
        let modes = Modes::new(table.modes.expect("only a grammar with modes has this scanner"));
        Self { scanner: Scanner::new(table, input), modes }
    }

    /// The token after `offset`. `scan` is that of the table, given here so that it is called directly.
    #[inline(always)]
    pub fn advance(&mut self, offset: usize, valid_set: u16, scan: Scan) -> NextToken {
        let Scanner { lexer, layout, token_end, .. } = &mut self.scanner;
        let token = next(&mut self.modes, lexer, layout, (offset, valid_set), scan);
        *token_end = token.end;
        NextToken { offset: token.start, kind: token.kind }
    }
}

#[inline(always)]
fn next(
    modes: &mut Modes<'_>,
    lexer: &mut Lexer<'_>,
    state: &mut LayoutState,
    (offset, valid_set): (usize, u16),
    scan: Scan,
) -> Token {
    let set_count = modes.table.start(1, 0);
    let Ok(token) = modes.next(state, offset, |offset, mode| {
        let start = mode * set_count + valid_set;
        let quick = if offset >= lexer.failed_until() { scan(lexer, offset, start) } else { (UNDECIDED, 0) };
        Ok::<_, Infallible>(if quick.0 == UNDECIDED {
            lexer.scan_with_fallback(offset, start)
        } else {
            quick
        })
    });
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
    fn end_of(&mut self, _: NextToken) -> usize {
        self.scanner.token_end
    }

    fn position_after(&self, end: usize) -> Position {
        self.scanner.position_after(end)
    }

    fn read(&mut self, position: &mut Position, valid_set: u16) -> (Token, usize) {
        let (lexer, place) = (&mut self.scanner.lexer, (position.offset, valid_set));
        let scan = lexer.quick_scan();
        let token = next(&mut self.modes, lexer, &mut position.layout, place, scan);
        (token, token.end - core::mem::replace(&mut position.offset, token.end))
    }
}
