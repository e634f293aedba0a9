//! `#[lookahead(any)]`: where the table leaves a decision open, a speculative parser *splits* into several *readings*.
//!
//! The readings take each token in step, on a graph-structured stack as in GLL (`graph`), and log the open
//! decisions that they make (`log`). When one reading with one stack is left, they *join*, and the speculative parser runs alone
//! again. Whatever builds something never splits: it sends a speculative parser ahead, and follows the survivor's log.

mod graph;
mod log;
mod stack;
mod step;
mod visited;

use super::machine::{Frame, Listener, Machine, Outcome};
use super::open_cells::{Gll, GllInput, NewGll, STEPS_PER_TOKEN};
use super::speculative::{Readings, SpeculativeParser};
use super::token_stream::{Cursor, TokenStream};
use crate::Token;
use crate::format::ParseTable;
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::any::Any;
use graph::{Graph, NodeId, Reading};
use log::Log;
use stack::SharedStack;
use step::Step;

/// How many steps readings may be ahead of `STEPS_PER_TOKEN` before the input counts as too ambiguous.
const FREE_STEPS: usize = 1 << 23;

/// How many steps of readings cost as much as reading a token does.
const STEPS_PER_UNIT_OF_WORK: usize = 8;

/// What a table with open cells is given.
pub const GLL: NewGll = NewGll(|| Box::<Shared>::default());

/// What a parser and its speculative parsers share.
#[derive(Default)]
struct Shared {
    graph: Graph,
    /// Those of the speculative parser that made the last plan, for their debt and their memory.
    planner: Option<Box<dyn Readings>>,
}

impl Gll for Shared {
    fn read(&self, input: &mut GllInput<'_, '_>, speculative: &SpeculativeParser) -> (Token, Cursor) {
        read(input, speculative)
    }

    fn advance(
        &mut self,
        input: &mut GllInput<'_, '_>,
        frames: &mut [Frame],
        speculative: &mut SpeculativeParser,
        listener: &mut dyn Listener,
    ) -> (Token, Outcome) {
        advance(&mut self.graph, input, frames, speculative, listener)
    }

    fn plan(
        &mut self,
        input: &mut GllInput<'_, '_>,
        machine: &mut Machine,
        cursor: Cursor,
        horizon: usize,
    ) -> Result<(), Outcome> {
        plan(self, input, machine, cursor, horizon)
    }

    fn forget_plans(&mut self) {
        self.planner = None;
    }

    fn clear(&mut self) {
        self.graph.clear();
    }
}

/// What a speculative parser needs in order to follow several readings.
#[derive(Clone, Default)]
struct GllState {
    /// None while the speculative parser runs alone. Their stacks stand on its stack, which waits unchanged.
    readings: Vec<Reading>,
    /// The decisions of the reading that survived the last split.
    survivor: Log,
    debt: Debt,
}

impl Readings for GllState {
    fn is_open(&self) -> bool {
        !self.readings.is_empty()
    }

    fn all_stand_at(&self, test: &dyn Fn(u32) -> bool) -> bool {
        self.readings.iter().all(|reading| test(reading.frame.address))
    }

    fn boxed_clone(&self) -> Box<dyn Readings> {
        Box::new(self.clone())
    }
}

impl GllState {
    /// The state in a speculative parser's `readings`, which is made on first use.
    fn of(readings: &mut Option<Box<dyn Readings>>) -> &mut Self {
        let state: &mut dyn Any = &mut **readings.get_or_insert_with(|| Box::<Self>::default());
        state.downcast_mut().expect("no other type implements `Readings`")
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

/// The next token of a speculative parser that is in GLL. The candidates of all its readings compete for it.
fn read(
    GllInput { table, tokens, patch }: &mut GllInput<'_, '_>,
    speculative: &SpeculativeParser,
) -> (Token, Cursor) {
    let state = speculative.readings.as_deref().and_then(|it| (it as &dyn Any).downcast_ref::<GllState>());
    let mut best = tokens.read(speculative.cursor, speculative.machine.valid_set, patch);
    let (mut best_valid_set, mut tried) = (speculative.machine.valid_set, Vec::new());
    for &Reading { valid_set, .. } in state.iter().flat_map(|state| &state.readings) {
        if valid_set != speculative.machine.valid_set && !tried.contains(&valid_set) {
            tried.push(valid_set);
            let other = tokens.read(speculative.cursor, valid_set, patch);
            if other.0 != best.0
                && merit(table, tokens, other.0, valid_set) > merit(table, tokens, best.0, best_valid_set)
            {
                (best, best_valid_set) = (other, valid_set);
            } else if other.0 == best.0 && tokens.lexer.is_fallback(best.0, best_valid_set) {
                best_valid_set = valid_set;
            }
        }
    }
    best
}

/// Ranks the tokens that different valid-token sets find at one place, as one lexer for all those valid-token sets would.
fn merit(
    table: &ParseTable<'_>,
    tokens: &mut TokenStream<'_>,
    token: Token,
    valid_set: u16,
) -> impl Ord + use<> {
    use core::cmp::Reverse;
    let Token { kind, start, end } = token;
    let rank = (kind < table.terminal_count()).then(|| table.names.lexical_rank(kind));
    let competes = kind != crate::INVALID && !tokens.lexer.is_fallback(token, valid_set);
    // The one that starts later has skipped the other.
    (Reverse(start), competes, end, rank, Reverse(kind))
}

/// Gives the next token to a speculative parser that is in GLL, or that stands at an open cell.
fn advance(
    graph: &mut Graph,
    input: &mut GllInput<'_, '_>,
    frames: &mut [Frame],
    speculative: &mut SpeculativeParser,
    listener: &mut dyn Listener,
) -> (Token, Outcome) {
    let (token, after) = read(input, speculative);
    let GllInput { table, tokens, patch } = input;
    let SpeculativeParser { machine, depth, cursor, readings } = speculative;
    let split = GllState::of(readings);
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
        let peek = &mut tokens.peeker(after, patch);
        let step =
            Step::new(table, graph, &mut stack, token.kind, peek, listener, machine.peeks_at_open_cells);
        step.run(&mut split.readings, allowance)
    };
    split.debt.steps += result.steps;
    tokens.work += (result.steps / STEPS_PER_UNIT_OF_WORK) as u64;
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
        // Every speculative parser pays for this, so that all agree on which inputs are too ambiguous.
        graph.is_exhausted |= !graph.logs.break_ties(survivor);
    }
    (token, if graph.is_exhausted { Outcome::TooAmbiguous } else { result.outcome })
}

/// Tells the parser, which stands at an open cell, its decisions until the readings join. If they all
/// fail first, those are the decisions of the one that would win a tie, up to the token at fault.
fn plan(
    Shared { graph, planner }: &mut Shared,
    input: &mut GllInput<'_, '_>,
    machine: &mut Machine,
    cursor: Cursor,
    horizon: usize,
) -> Result<(), Outcome> {
    // Clearing is safe: moving the parser invalidates every speculative parser.
    graph.clear();
    let Machine { top, valid_set, peeks_at_open_cells, .. } = *machine;
    let mut speculative = SpeculativeParser::new(Machine::at(top, valid_set), machine.frames.len(), cursor);
    speculative.machine.peeks_at_open_cells = peeks_at_open_cells;
    speculative.readings = planner.take();
    let outcome = loop {
        match advance(graph, input, &mut machine.frames, &mut speculative, &mut ()).1 {
            Outcome::Matched if speculative.is_in_gll() && speculative.cursor.count >= horizon => {
                break Outcome::Open;
            }
            Outcome::Matched if speculative.is_in_gll() => {}
            outcome => break outcome,
        }
    };
    let split = GllState::of(&mut speculative.readings);
    let log = match outcome {
        Outcome::Matched | Outcome::Accepted => Ok(split.survivor),
        Outcome::Open | Outcome::TooAmbiguous => Err(outcome),
        Outcome::Chained if speculative.cursor.count == cursor.count => Err(outcome),
        _ if speculative.cursor.count == cursor.count => Err(Outcome::Stuck),
        _ => graph.tie_winner(&split.readings).ok_or(Outcome::TooAmbiguous),
    };
    split.readings.clear();
    *planner = speculative.readings;
    graph.logs.write_backwards(log?, &mut machine.planned);
    Ok(())
}
