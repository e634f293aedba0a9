//! The run time of the compiled machine: the table's instructions as generated code.
//!
//! That code keeps the machine's own frames, so either can go on where the other has stopped. It knows nothing of
//! errors. After a token that does not fit, it runs on to its next stop, and the parser goes back to a checkpoint.

mod decisions;
#[cfg(feature = "indentation")]
mod lines;
mod registers;
mod tokens;

pub use registers::Registers;
pub use tokens::FirstBytes;

use super::sink::{Rewind, Sink};
use super::{Outcome, Parser, Patch};
use crate::format::Op;

/// A grammar's compiled machine. It calls [`Turn::take`].
pub type MachineCode<O> = fn(Turn<'_, '_>, &mut O) -> Option<()>;

/// A parser that lets the compiled machine run, until soon after it has matched `limit` tokens.
pub struct Turn<'p, 'a> {
    parser: &'p mut Parser<'a>,
    limit: usize,
}

impl Turn<'_, '_> {
    /// `code` runs the instructions from an address on, and gives the address at which it has stopped. It stops at once
    /// at an address for which it has no entry. This gives none if a token has not fitted.
    ///
    /// It is inlined so that the registers and the sink are locals of the generated function, and need no pointers.
    #[inline(always)]
    pub fn take<O: Sink>(
        self,
        sink: &mut O,
        code: impl FnOnce(&mut Registers<'_, '_>, &mut O, u32) -> u32,
    ) -> Option<()> {
        let start = self.parser.machine.top.address;
        let mut registers = Registers::load(self.parser, self.limit);
        registers.approach(sink);
        let mut local = sink.take();
        let stop = code(&mut registers, &mut local, start);
        *sink = local;
        registers.store(stop);
        (registers.limit > 0).then_some(())
    }
}

impl Parser<'_> {
    /// As [`Self::run_until`]. Where `code` has no entry, the table's instructions run until it has one.
    pub(super) fn run_compiled<O: Rewind>(
        &mut self,
        code: MachineCode<O>,
        output: &mut O,
        limit: usize,
    ) -> Option<Outcome> {
        while self.cursor.count < limit {
            if code(Turn { parser: self, limit }, output).is_none() {
                return Some(Outcome::Stuck);
            }
            if self.cursor.count >= limit {
                break;
            }
            let needs_token =
                !matches!(self.table.op(self.machine.top.address), Op::Act(_) | Op::Return { .. });
            if !needs_token && !self.machine.is_empty(self.table) {
                self.machine.discard(self.table, output);
                continue;
            }
            match self.advance(&Patch::NONE, output).1 {
                Outcome::Matched => {}
                outcome => return Some(outcome),
            }
        }
        None
    }
}
