//! The typed parser's source of tokens under `#![indentation]`.
//!
//! Generated code takes it for a [`Scanner`], and passes each token that it scans through the layout's filter.

use super::scanner::{Scanner, Scanning};
use super::source::{NextToken, TypedSource};
use crate::layout::Filter;
use crate::source::{Position, TokenSource};
use crate::token::{DEDENT, NEWLINE};
use crate::{LexerTable, RawInput, Token};
use core::ops::{Deref, DerefMut};

/// A [`Scanner`] with the layout's filter.
pub struct IndentedScanner<'a> {
    scanner: Scanner<'a>,
    filter: Filter<'a>,
}

impl<'a> IndentedScanner<'a> {
    /// A scanner for `input`.
    #[inline]
    pub fn new(table: &'a LexerTable<'a>, input: impl Into<RawInput<'a>>) -> Self {
        let input = input.into();
        let filter = Filter::new(table.layout.map_or(&[], |layout| layout.brackets), input.as_bytes());
        Self { scanner: Scanner::new(table, input), filter }
    }

    /// The same scanner, for a sentence of this entry rule.
    #[inline]
    pub fn for_rule(mut self, table: &'a LexerTable<'a>, rule: u16) -> Self {
        self.filter.end_after(table.layout.map_or(&[], |layout| layout.endings_of(rule)));
        self
    }

    /// The token after `offset`, where `scan` finds the lexer's.
    #[inline(always)]
    pub fn advance(
        &mut self,
        offset: usize,
        mut scan: impl FnMut(&mut Scanner<'a>, usize) -> NextToken,
    ) -> NextToken {
        let Self { scanner, filter } = self;
        let mut layout = scanner.layout;
        let token = filter.next(&mut layout, offset, |offset| {
            let at = scan(scanner, offset);
            scanner.token(at)
        });
        (scanner.token_end, scanner.layout) = (token.end, layout);
        NextToken { offset: token.start, kind: token.kind }
    }
}

impl<'a> Scanning<'a> for IndentedScanner<'a> {
    const HAS_LAYOUT: bool = true;

    #[inline(always)]
    fn scanner(&mut self) -> &mut Scanner<'a> {
        &mut self.scanner
    }
}

impl<'a> Deref for IndentedScanner<'a> {
    type Target = Scanner<'a>;

    #[inline(always)]
    fn deref(&self) -> &Scanner<'a> {
        &self.scanner
    }
}

impl<'a> DerefMut for IndentedScanner<'a> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Scanner<'a> {
        &mut self.scanner
    }
}

impl TypedSource for IndentedScanner<'_> {
    fn end_of(&mut self, at: NextToken) -> usize {
        if (NEWLINE..=DEDENT).contains(&at.kind) { self.scanner.token_end } else { self.scanner.end_of(at) }
    }

    fn position_after(&self, end: usize) -> Position {
        self.scanner.position_after(end)
    }

    fn read(&mut self, position: &mut Position, valid_set: u16) -> (Token, usize) {
        self.filter.token(&mut self.scanner.lexer, position, valid_set)
    }
}
