//! The predictive parser itself.
//!
//! The stack of the textbooks holds symbols. This one holds, for each production under way, the address
//! of its rest: the same symbols, without copying them.

use crate::Token;
use crate::format::{Call, NONE, Op, Peek, RawSymbol, RawTable};
use alloc::vec::Vec;

/// The rest of a production.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Frame {
    pub address: u32,
    /// The weakest operator that it may take.
    pub level: u16,
}

/// What came of giving the parser a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    Matched,
    /// The stack is empty at the end of the input.
    Accepted,
    /// The stack is empty, and the token is still there.
    Emptied,
    /// The symbol on top cannot take the token.
    Stuck,
    /// The token is a non-associative operator, right after another.
    Chained,
    /// The symbol on top is a rule with an `error` alternative, and the parser was told to halt there.
    Halted,
}

/// Hears of the moves between two tokens.
pub(crate) trait Listener {
    /// The moves that follow are made on this token.
    #[inline]
    fn look(&mut self, _token: Token) {}

    #[inline]
    fn predict(&mut self, _call: Call, _production: u16) {}

    /// A frame is taken off the stack.
    #[inline]
    fn resume(&mut self) {}

    #[inline]
    fn act(&mut self, _action: u32) {}
}

#[derive(Clone, Debug)]
pub(crate) struct Machine {
    pub top: Frame,
    pub frames: Vec<Frame>,
    /// The lexer's mode for the next token.
    pub mode: u16,
    /// The fewest frames that it has had since this was last set.
    pub lowest: usize,
    pub halts_at_error_rules: bool,
}

impl Machine {
    pub fn new(table: &RawTable<'_>, entry_rule: u16) -> Self {
        Self::at(Frame { address: 2 * u32::from(entry_rule), level: 0 }, table.rule(entry_rule).mode)
    }

    pub fn at(top: Frame, mode: u16) -> Self {
        Self { top, frames: Vec::new(), mode, lowest: 0, halts_at_error_rules: false }
    }

    /// Moves until it has matched a token of this kind, or cannot.
    #[inline(always)]
    pub fn feed(
        &mut self,
        table: &RawTable<'_>,
        kind: u16,
        peek: &mut Peek<'_>,
        listener: &mut (impl Listener + ?Sized),
    ) -> Outcome {
        let Frame { mut address, mut level } = self.top;
        let outcome = loop {
            match table.op(address) {
                Op::Match { terminal, mode } if terminal == kind => {
                    self.mode = mode;
                    address += 1;
                    break Outcome::Matched;
                }
                Op::Match { .. } => break Outcome::Stuck,
                Op::Call(call) => {
                    if call.has(Call::RECOVERS) && self.halts_at_error_rules {
                        break Outcome::Halted;
                    }
                    let Some(mut chosen) = table.decide(call.rule, kind, peek) else { break Outcome::Stuck };
                    if !call.has(Call::IS_LAST) {
                        self.frames.push(Frame { address: address + 1, level });
                    }
                    if call.level != NONE {
                        level = call.level;
                    }
                    let mut production = table.production(chosen);
                    if level > production.guard {
                        chosen = table.rule(call.rule).exit_production;
                        production = table.production(chosen);
                    }
                    listener.predict(call, chosen);
                    address = production.address;
                }
                Op::Act(action) => {
                    listener.act(action);
                    address += 1;
                }
                Op::Return { .. } => match self.pop(listener) {
                    Some(frame) => Frame { address, level } = frame,
                    None => break Outcome::Emptied,
                },
                Op::CheckNonAssoc { tail, level } if chains(table, tail, level, kind, peek) => {
                    break Outcome::Chained;
                }
                Op::CheckNonAssoc { .. } => address += 1,
            }
        };
        self.top = Frame { address, level };
        outcome
    }

    #[inline(always)]
    fn pop(&mut self, listener: &mut (impl Listener + ?Sized)) -> Option<Frame> {
        let frame = self.frames.pop()?;
        self.lowest = self.lowest.min(self.frames.len());
        listener.resume();
        Some(frame)
    }

    /// Steps over one instruction and takes no token. Gives the symbol that this gives up, if any.
    pub fn discard(
        &mut self,
        table: &RawTable<'_>,
        listener: &mut (impl Listener + ?Sized),
    ) -> Option<RawSymbol> {
        let op = table.op(self.top.address);
        match op {
            Op::Return { .. } => {
                self.top = self.pop(listener).unwrap_or(self.top);
                return None;
            }
            Op::Act(action) => listener.act(action),
            _ => {}
        }
        self.top.address += 1;
        op.symbol()
    }

    pub fn is_empty(&self, table: &RawTable<'_>) -> bool {
        self.frames.is_empty() && matches!(table.op(self.top.address), Op::Return { .. })
    }
}

#[inline(never)]
fn chains(table: &RawTable<'_>, tail: u16, level: u16, kind: u16, peek: &mut Peek<'_>) -> bool {
    table
        .decide(tail, kind, peek)
        .is_some_and(|next| table.production(next).guard == level && table.head(next).1)
}
