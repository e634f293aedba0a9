//! Writes the parser's moves down.

use crate::format::{Call, RawSymbol};
use crate::parser::{Consumer, Listener};
use crate::recovery::Output;
use crate::{RawInput, RawTable, Token};
use alloc::vec::Vec;

/// The part of a trace that does not depend on the grammar's types.
pub(super) struct Record<'a> {
    pub table: RawTable<'a>,
    pub input: RawInput<'a>,
    pub entry_rule: u16,
    pub moves: Vec<RawMove>,
}

#[derive(Clone, Copy)]
pub(super) enum RawMove {
    Predict(u16),
    Match(Token),
    Skip(Token),
    Insert(u16),
    Pop(RawSymbol),
}

impl Listener for Record<'_> {
    fn match_end(&mut self) {
        self.moves.push(RawMove::Match(Token { kind: 0, start: self.input.len(), end: self.input.len() }));
    }

    fn predict(&mut self, _: Call, production: u16) {
        self.moves.push(RawMove::Predict(production));
    }
}

impl Consumer for Record<'_> {
    fn token(&mut self, token: Token, _: usize) {
        self.moves.push(RawMove::Match(token));
    }

    fn insert(&mut self, terminal: u16) {
        self.moves.push(RawMove::Insert(terminal));
    }
}

impl Output for Record<'_> {
    fn skip(&mut self, token: Token) {
        self.moves.push(RawMove::Skip(token));
    }

    fn pop(&mut self, symbol: RawSymbol) {
        self.moves.push(RawMove::Pop(self.table.token_for_helper(symbol)));
    }
}
