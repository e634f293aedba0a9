//! The typed parser's source of tokens under `#![indentation]`.
//!
//! Generated code takes it for a [`Scanner`], and passes each token that it scans through the layout's filter.

use super::scanner::Scanner;
use super::source::{NextToken, TokenSource};
use crate::layout::Filter;
use crate::source::{LayoutState, Position, TokenSource as _};
use crate::token::{DEDENT, NEWLINE};
use crate::{LexerTable, RawInput, Token};
use alloc::vec::Vec;
use core::ops::{Deref, DerefMut};

/// A token that a decision has peeked at.
#[derive(Clone, Copy)]
struct Peeked {
    /// The start of the token before it, the layout's state after that token, and the lexer's valid-token set.
    key: (usize, LayoutState, u16),
    token: Token,
    after: LayoutState,
}

/// A [`Scanner`] with the state of the layout.
pub struct IndentedScanner<'a> {
    scanner: Scanner<'a>,
    filter: Filter<'a>,
    /// After the next token.
    state: LayoutState,
    /// By depth.
    peeked: Vec<Peeked>,
}

impl<'a> IndentedScanner<'a> {
    /// A scanner for `input`.
    #[inline]
    pub fn new(table: &LexerTable<'a>, input: impl Into<RawInput<'a>>) -> Self {
        let input = input.into();
        let filter = Filter::new(table.layout.map_or(&[], |layout| layout.brackets), input.as_bytes());
        Self {
            scanner: Scanner::new(table, input),
            filter,
            state: LayoutState::default(),
            peeked: Vec::new(),
        }
    }

    /// The same scanner, for a sentence of this entry rule.
    #[inline]
    pub fn for_rule(mut self, table: &LexerTable<'a>, rule: u16) -> Self {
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
        let Self { scanner, filter, state, .. } = self;
        let token = filter.next(state, offset, |offset| {
            let at = scan(scanner, offset);
            scanner.token(at)
        });
        scanner.token_end = token.end;
        NextToken { offset: token.start, kind: token.kind }
    }

    /// As [`Scanner::peek`]. Several empty tokens may start at one offset, so their states tell them apart.
    #[inline]
    pub fn peek(
        &mut self,
        (depth, valid_set): (usize, u16),
        previous: Token,
        end_of: impl FnOnce(&mut Scanner<'a>, NextToken) -> Option<usize>,
        advance: impl FnOnce(&mut Self, usize) -> NextToken,
    ) -> Option<Token> {
        let before = depth.checked_sub(1).map_or(self.state, |outer| self.peeked[outer].after);
        let key = (previous.start, before, valid_set);
        if let Some(known) = self.peeked.get(depth).filter(|known| known.key == key) {
            return Some(known.token);
        }
        let own = (core::mem::replace(&mut self.scanner.token_end, previous.end), self.state);
        let end = end_of(&mut self.scanner, NextToken { offset: previous.start, kind: previous.kind })?;
        self.state = before;
        let at = advance(self, end);
        let peeked = Peeked { key, token: self.scanner.token(at), after: self.state };
        (self.scanner.token_end, self.state) = own;
        match self.peeked.get_mut(depth) {
            Some(slot) => *slot = peeked,
            None => self.peeked.push(peeked),
        }
        Some(peeked.token)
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

impl TokenSource for IndentedScanner<'_> {
    fn end_of(&mut self, at: NextToken) -> usize {
        if (NEWLINE..=DEDENT).contains(&at.kind) { self.scanner.token_end } else { self.scanner.end_of(at) }
    }

    fn position_after(&self, end: usize) -> Position {
        Position { offset: end, layout: self.state }
    }

    fn read(&mut self, mut position: Position, valid_set: u16) -> (Token, Position) {
        let (token, _) = self.filter.token(&mut self.scanner.lexer, &mut position, valid_set);
        (token, position)
    }
}
