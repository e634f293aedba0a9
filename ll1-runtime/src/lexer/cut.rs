//! Lexemes that the end of the input may have cut short.

use super::{INVALID, Lexer, LexerTable, UNTERMINATED};
use alloc::vec;

impl Lexer<'_> {
    /// Whether a lexeme before `offset` is only the fall-back of a longer one that the input ends in.
    ///
    /// With the tokens `[0-9]+(\.[0-9]+)?` and `.`, the input `1.` is two tokens, but `1.5` is one.
    #[inline]
    pub fn is_cut_before(&self, offset: usize) -> bool {
        self.first_cut < offset
    }

    /// Whether it is certain that no further input could change the lexemes up to `end`, where a token ends.
    /// `closing_bytes` has a 1 for each byte after which no token can both end and go on.
    #[inline]
    pub fn is_settled_up_to(&self, end: usize, closing_bytes: &[u8; 256]) -> bool {
        let bytes = self.input.as_bytes();
        let is_closed = |&last: &u8| closing_bytes[usize::from(last)] == 1;
        !self.is_cut_before(end) && (end < bytes.len() || bytes.last().is_some_and(is_closed))
    }

    /// Whether more input could turn the lexeme at `position` into one of a kind that is `wanted`.
    pub(crate) fn could_become(
        &mut self,
        position: usize,
        valid_set: u16,
        wanted: &dyn Fn(u16) -> bool,
    ) -> bool {
        let table = self.table;
        let wanted = &|kind| table.may_give(kind, wanted);
        if let Some(simulator) = self.table.simulator {
            let found = simulator.0(self, position, valid_set, wanted);
            return found.is_cut || self.scan(position, valid_set).0 == UNTERMINATED && wanted(found.kind);
        }
        let walk = self.walk(position, self.table.start(valid_set));
        if self.scan(position, valid_set).0 == UNTERMINATED
            && walk.accepted != LexerTable::NONE
            && wanted(self.table.cell(walk.accepted, LexerTable::KIND))
        {
            return true;
        }
        walk.position == self.input.len() && self.table.can_reach(walk.state, wanted)
    }
}

impl LexerTable<'_> {
    /// Whether one or more characters lead from `state` to a state that accepts a `wanted` kind.
    pub(super) fn can_reach(&self, state: u16, wanted: &dyn Fn(u16) -> bool) -> bool {
        let successors = |state| (Self::NEXT..self.width).map(move |column| self.cell(state, column));
        // Most tokens end in a state that leads nowhere, which needs no allocation to tell.
        if successors(state).all(|next| next == Self::NONE) {
            return false;
        }
        let (mut is_seen, mut pending) = (vec![false; self.rows.len() / (2 * self.width)], vec![state]);
        while let Some(state) = pending.pop() {
            for next in successors(state) {
                if next == Self::NONE || core::mem::replace(&mut is_seen[usize::from(next)], true) {
                    continue;
                }
                let kind = self.cell(next, Self::KIND);
                if kind != INVALID && wanted(kind) {
                    return true;
                }
                pending.push(next);
            }
        }
        false
    }
}
