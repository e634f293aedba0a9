//! What recovery tells the builders of trees, traces and values.

use crate::Token;
use crate::format::{Op, ParseTable, RawRule, RawSymbol};
use crate::parser::{Consumer, Listener, Parser};
use alloc::vec::Vec;

/// Builds something from all of the parser's moves.
pub(crate) trait Output: Consumer {
    /// May call [`Parser::run_ahead`], if it can take back what it has built.
    fn run_ahead(&mut self, _: &mut Parser<'_>) -> bool {
        false
    }

    /// Remembers what it has built so far. An output that runs ahead must be able to go back there.
    fn keep_origin(&mut self) {}

    fn return_to_origin(&mut self) {}

    /// A token is passed over.
    fn skip(&mut self, token: Token);

    /// The symbol on top of the stack is given up.
    fn pop(&mut self, symbol: RawSymbol);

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
pub(crate) fn abandon(table: &ParseTable<'_>, symbol: RawSymbol, slots: &mut dyn Slots) {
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
