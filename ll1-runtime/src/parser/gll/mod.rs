//! `#[lookahead(any)]`: where the table leaves a decision open, a fork *splits* into several *readings*.
//!
//! The readings take each token in step, on a graph-structured stack as in GLL (`graph`), and log the open
//! decisions that they make (`log`). When one reading with one stack is left, they *join*, and the fork runs alone
//! again. Whatever builds something never splits: it sends a fork ahead, and follows the survivor's log.

mod graph;
mod log;
mod stack;
mod step;
mod visited;

pub(crate) use graph::Graph;

use super::{Cursor, Engine, Fork, Listener, Machine, Outcome, Parser, Patch, Reader, STEPS_PER_TOKEN};
use crate::{RawTable, Token};
use alloc::vec::Vec;
use graph::{NodeId, Reading};
use log::Log;
use stack::SharedStack;
use step::Step;

/// How many steps readings may be ahead of `STEPS_PER_TOKEN` before the input counts as too ambiguous.
const FREE_STEPS: usize = 1 << 23;

/// How many steps of readings cost as much as reading a token does.
const STEPS_PER_UNIT_OF_WORK: usize = 8;

/// The only engine.
pub const GLL: &Engine = &Engine { advance, plan, read };

/// What a fork needs in order to split.
#[derive(Clone, Default)]
pub(crate) struct Split {
    /// None while the fork runs alone. Their stacks stand on its stack, which waits unchanged.
    readings: Vec<Reading>,
    /// The decisions of the reading that survived the last split.
    survivor: Log,
    debt: Debt,
}

impl Split {
    pub fn is_open(&self) -> bool {
        !self.readings.is_empty()
    }

    /// Where each reading stands.
    pub fn addresses(&self) -> impl Iterator<Item = u32> {
        self.readings.iter().map(|reading| reading.frame.address)
    }
}

/// The steps taken beyond `STEPS_PER_TOKEN`. Cheap tokens pay it off, but save nothing for later.
#[derive(Clone, Copy, Default)]
pub(super) struct Debt {
    steps: usize,
    /// The count of tokens up to which it has been paid off.
    count: usize,
}

impl Debt {
    /// How many steps the token at `count` may take.
    fn allowance(&mut self, count: usize) -> usize {
        let earned = count.saturating_sub(self.count).saturating_mul(STEPS_PER_TOKEN);
        *self = Self { steps: self.steps.saturating_sub(earned), count };
        FREE_STEPS.saturating_sub(self.steps)
    }
}

/// The next token of a fork that has split. The candidates of all its readings compete for it.
fn read(table: &RawTable<'_>, reader: &mut Reader<'_>, fork: &Fork, patch: &Patch) -> (Token, Cursor) {
    let mut best = reader.read(fork.cursor, fork.machine.valid_set, patch);
    let (mut best_valid_set, mut tried) = (fork.machine.valid_set, Vec::new());
    for &Reading { valid_set, .. } in &fork.split.readings {
        if valid_set != fork.machine.valid_set && !tried.contains(&valid_set) {
            tried.push(valid_set);
            let other = reader.read(fork.cursor, valid_set, patch);
            if other.0 != best.0
                && merit(table, reader, other.0, valid_set) > merit(table, reader, best.0, best_valid_set)
            {
                (best, best_valid_set) = (other, valid_set);
            } else if other.0 == best.0 && reader.lexer.is_fallback(best.0, best_valid_set) {
                best_valid_set = valid_set;
            }
        }
    }
    best
}

/// Ranks the tokens that different valid-token sets find at one place, as one lexer for all those valid-token sets would.
fn merit(table: &RawTable<'_>, reader: &mut Reader<'_>, token: Token, valid_set: u16) -> impl Ord + use<> {
    use core::cmp::Reverse;
    let Token { kind, start, end } = token;
    let rank = (kind < table.terminal_count()).then(|| table.names.lexical_rank(kind));
    let competes = kind != crate::INVALID && !reader.lexer.is_fallback(token, valid_set);
    // The one that starts later has skipped the other.
    (Reverse(start), competes, end, rank, Reverse(kind))
}

/// Gives the next token to a fork that has split, or that stands at an open cell.
fn advance(
    parser: &mut Parser<'_>,
    fork: &mut Fork,
    patch: &Patch,
    listener: &mut dyn Listener,
) -> (Token, Outcome) {
    let Parser { table, reader, machine: Machine { frames, .. }, graph, .. } = parser;
    let (token, after) = read(table, reader, fork, patch);
    let Fork { machine, depth, cursor, split } = fork;
    let mut stack = SharedStack { parser: frames, depth, own: &mut machine.frames };
    if !split.is_open() {
        let node = NodeId::shared(stack.height());
        split.readings.push(Reading {
            frame: machine.top,
            valid_set: machine.valid_set,
            node,
            log: Log::EMPTY,
        });
    }
    let allowance = split.debt.allowance(cursor.count);
    let result = {
        let peek = &mut reader.peeker(after, patch);
        let step =
            Step::new(table, graph, &mut stack, token.kind, peek, listener, machine.peeks_at_open_cells);
        step.run(&mut split.readings, allowance)
    };
    split.debt.steps += result.steps;
    reader.work += (result.steps / STEPS_PER_UNIT_OF_WORK) as u64;
    let survivor = match (result.outcome, split.readings.as_slice()) {
        (Outcome::Accepted, _) => Some(result.complete),
        (Outcome::Matched, &[only]) if graph.has_one_stack(only.node) => {
            machine.top = only.frame;
            Some(graph.join(only, &mut stack))
        }
        _ => None,
    };
    if result.outcome == Outcome::Matched {
        (*cursor, machine.valid_set) = (after, split.readings[0].valid_set);
    }
    if let Some(survivor) = survivor {
        split.readings.clear();
        split.survivor = survivor;
        // Every fork pays for this, so that all agree on which inputs are too ambiguous.
        graph.is_exhausted |= !graph.logs.break_ties(survivor);
    }
    (token, if graph.is_exhausted { Outcome::TooAmbiguous } else { result.outcome })
}

/// Tells the parser, which stands at an open cell, its decisions until the readings join. If they all
/// fail first, those are the decisions of the one that would win a tie, up to the token at fault.
fn plan(parser: &mut Parser<'_>, patch: &Patch) -> Result<(), Outcome> {
    // A fork of `Parser::fork` would outlive the graph, and none does once the parser moves.
    parser.graph.clear();
    let Machine { top, valid_set, peeks_at_open_cells, .. } = parser.machine;
    let mut fork = Fork::new(Machine::at(top, valid_set), parser.machine.frames.len(), parser.cursor);
    fork.machine.peeks_at_open_cells = peeks_at_open_cells;
    fork.split = core::mem::take(&mut parser.split);
    let outcome = loop {
        match advance(parser, &mut fork, patch, &mut ()).1 {
            Outcome::Matched if fork.split.is_open() && fork.cursor.count >= parser.horizon => {
                break Outcome::Open;
            }
            Outcome::Matched if fork.split.is_open() => {}
            outcome => break outcome,
        }
    };
    let log = match outcome {
        Outcome::Matched | Outcome::Accepted => Ok(fork.split.survivor),
        Outcome::Open | Outcome::TooAmbiguous => Err(outcome),
        Outcome::Chained if fork.cursor.count == parser.cursor.count => Err(outcome),
        _ if fork.cursor.count == parser.cursor.count => Err(Outcome::Stuck),
        _ => parser.graph.tie_winner(&fork.split.readings).ok_or(Outcome::TooAmbiguous),
    };
    fork.split.readings.clear();
    parser.split = fork.split;
    parser.graph.logs.write_backwards(log?, &mut parser.machine.planned);
    Ok(())
}
