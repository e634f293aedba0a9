//! What recovery tells the builders of trees, traces and values.

use crate::format::{Op, RawRule, RawSymbol};
use crate::parser::{Listener, Parser};
use crate::{RawTable, Token};
use alloc::vec::Vec;

/// Builds something from all of the parser's moves.
pub(crate) trait Output: Listener {
    /// A token is matched. With the user's own lexer, `index` tells which.
    fn token(&mut self, token: Token, index: usize);

    /// A token is passed over.
    fn skip(&mut self, token: Token);

    /// A terminal that is not in the input is matched.
    fn insert(&mut self, terminal: u16);

    /// The symbol on top of the stack is given up.
    fn pop(&mut self, symbol: RawSymbol);

    /// May move the parser on by a sprint, until it has matched `limit` tokens. A token has just been matched.
    fn sprint(&mut self, _parser: &mut Parser<'_>, _limit: usize) {}

    /// The next token is read in this valid-token set.
    fn set_valid_set(&mut self, _valid_set: u16) {}

    /// Whether skipped tokens should count as a rule that has an `error` alternative, where one fits.
    fn has_error_alternatives(&self) -> bool {
        false
    }
}

/// An output that keeps the stack of slots which the actions work on.
pub(crate) trait Slots: Listener {
    /// Pushes the slot of a terminal, or of one of the user's rules, that is not there.
    fn push_missing(&mut self, symbol: RawSymbol);
}

/// Leaves the slots as matching `symbol` would have.
///
/// A helper rule may hold the actions that finish its owner, as in `A -> "x" A'; A' -> "y" {A} | "z" {A}`. So
/// it is run to its end with no tokens. So is a nullable rule, which then has its usual empty value.
pub(crate) fn abandon(table: &RawTable<'_>, symbol: RawSymbol, slots: &mut dyn Slots) {
    let (mut pending, mut next) = (Vec::new(), Some(symbol));
    loop {
        match next.take() {
            Some(RawSymbol::Rule(rule))
                if !table.is_user_rule(rule) || table.rule(rule).has(RawRule::NULLABLE) =>
            {
                pending.push(table.production(table.rule(rule).exit_production).address);
            }
            Some(symbol) => slots.push_missing(symbol),
            None => {}
        }
        let Some(address) = pending.pop() else { return };
        match table.op(address) {
            Op::Return { .. } => continue,
            Op::Act(action) => slots.act(action),
            op => next = op.symbol(),
        }
        pending.push(address + 1);
    }
}
