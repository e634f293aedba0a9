//! The open cells of `#![general]` and `#[lookahead(any)]` that no lookahead DFA settles.
//!
//! There a speculative parser *splits* into *readings*. They take each token in step (`step`), on a graph-structured
//! stack as in GLL (`graph`), and log the decisions that they make (`log`). A reading that can never win is dropped
//! (`dominance`). When one reading with one stack is left, they *join*, and the speculative parser runs alone again.
//! Whatever builds something never splits: it sends a speculative parser ahead, and follows the survivor's log (`plan`).
//! Under `#![scannerless]` the readings take different tokens (`lattice`), and so they may after a `do` (`strands`).

mod dominance;
mod expansion;
mod forced;
mod graph;
mod inspect;
mod lattice;
mod lexing;
mod log;
mod plan;
mod point;
mod returns;
mod stack;
mod step;
mod strands;
mod turn;
mod visited;

use super::machine::{Frame, Guessing, Listener, Machine, Outcome};
use super::open_cells::{Gll, GllInput, NewGll, STEPS_PER_TOKEN};
use super::speculative::{Readings, SpeculativeParser};
use super::token_stream::Cursor;
use crate::Token;
use crate::source::Position;
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::any::Any;
use graph::Reading;
use lattice::Lattice;
use log::Log;
use point::Point;
use stack::SharedStack;
use step::Stacks;
use strands::Strands;
use turn::Turn;

/// How many steps readings may be ahead of `STEPS_PER_TOKEN` before the input counts as too ambiguous.
const FREE_STEPS: usize = 1 << 25;

/// How many steps of readings cost as much as reading a token does.
const STEPS_PER_UNIT_OF_WORK: usize = 8;

/// After this many tokens in a row that all readings have matched inside one call, such as the body of a function, a
/// plan guesses if it may. Nothing can part the readings before that call returns, which may be megabytes later.
const TOKENS_BEFORE_GUESS: usize = 16;
const TOKENS_BEFORE_RELUCTANT_GUESS: usize = 512;

/// What a table with open cells is given.
pub const GLL: NewGll = NewGll(|| Box::<Shared>::default());

/// What a parser and its speculative parsers share.
#[derive(Default)]
struct Shared {
    stacks: Stacks,
    /// Those of the speculative parser that made the last plan, for their debt and their memory.
    planner: Option<Box<dyn Readings>>,
}

impl Gll for Shared {
    fn read(&self, input: &mut GllInput<'_, '_>, speculative: &SpeculativeParser) -> (Token, Cursor) {
        let state = GllState::inside(speculative);
        let (readings, mut cursor) = (state.map_or(&[][..], |state| &state.readings), speculative.cursor);
        cursor.position.offset = state.and_then(|it| it.lattice.offset()).unwrap_or(cursor.position.offset);
        lexing::read(input, cursor, speculative.machine.valid_set, readings)
    }

    fn advance(
        &mut self,
        input: &mut GllInput<'_, '_>,
        frames: &mut [Frame],
        speculative: &mut SpeculativeParser,
        listener: &mut dyn Listener,
    ) -> (Token, Outcome) {
        let SpeculativeParser { machine, depth, cursor, breaks_ties, readings } = speculative;
        let GllState { readings, lattice, strands, survivor, debt } = GllState::of(readings);
        // Ranking the contextual tokens of several readings takes the lexer alone.
        let has_strands = input.table.has_effects() || input.tokens.lexer.has_contextual_lanes();
        let (stacks, has_overlaps) = (&mut self.stacks, input.tokens.lexer.has_overlaps());
        let mut stack = SharedStack { parser: frames, depth, own: &mut machine.frames };
        if readings.is_empty() {
            let point = Point { address: machine.top.address, level: machine.top.level };
            let node = stacks.graph.split(input.table, &mut stack);
            readings.push(Reading { point, valid_set: machine.valid_set, node, log: Log::EMPTY });
            if has_overlaps {
                lattice.start(readings[0], *cursor);
            } else if has_strands {
                strands.start(readings[0], *cursor);
            }
        }
        // In a lattice, the steps that readings take before they join must be those of the real parser's plan.
        stacks.graph.logs.ignores_ties = !*breaks_ties && !has_overlaps && !has_strands;
        let (allowance, sight) =
            (debt.allowance(cursor.count), machine.dfa_horizon.saturating_sub(cursor.count));
        let turn = Turn { stacks, input, listener, readings, cursor: *cursor, allowance };
        let (mut token, after, result) = match has_overlaps {
            true => lattice.step(turn),
            false if has_strands => strands.step(turn, sight),
            false => turn.take_token(machine.valid_set, sight),
        };
        debt.steps += result.steps;
        input.tokens.work += (result.steps / STEPS_PER_UNIT_OF_WORK) as u64;
        if result.outcome == Outcome::Matched {
            (*cursor, machine.valid_set) = (after, readings[0].valid_set);
        } else if let Some(offset) = lattice.offset() {
            let front = Cursor { position: Position::new(offset), ..*cursor };
            token = lexing::read(input, front, machine.valid_set, readings).0;
        }
        match (result.outcome, readings.as_slice()) {
            (Outcome::Accepted, _) => *survivor = result.complete,
            (Outcome::Matched, &[only]) if stacks.graph.should_join(only.node) && !lattice.is_spread() => {
                machine.top = Frame::new(only.point.address, only.point.level);
                *survivor = stacks.graph.join(only, &mut stack);
            }
            _ => return (token, result.outcome),
        }
        readings.clear();
        (token, result.outcome)
    }

    /// If all readings fail before they join, the plan is that of the one that would win a tie, up to the token at fault.
    fn plan(
        &mut self,
        input: &mut GllInput<'_, '_>,
        machine: &mut Machine,
        cursor: Cursor,
        horizon: usize,
    ) -> Result<(), Outcome> {
        // Clearing is safe: moving the parser invalidates every speculative parser.
        self.clear();
        let Machine { top, valid_set, dfa_horizon, .. } = *machine;
        let mut speculative =
            SpeculativeParser::new(Machine::at(top, valid_set), machine.frames.len(), cursor);
        speculative.machine.dfa_horizon = dfa_horizon;
        (speculative.breaks_ties, speculative.readings) = (true, self.planner.take());
        let patience = match machine.guessing {
            Guessing::Forbidden => None,
            Guessing::Reluctant => Some(TOKENS_BEFORE_RELUCTANT_GUESS),
            Guessing::Allowed | Guessing::Done => Some(TOKENS_BEFORE_GUESS),
        };
        let patience = patience.filter(|_| !input.tokens.lexer.has_overlaps());
        let mut tokens_as_one = 0;
        let outcome = loop {
            match self.advance(input, &mut machine.frames, &mut speculative, &mut ()).1 {
                Outcome::Matched if speculative.is_in_gll() && speculative.cursor.count >= horizon => {
                    break Outcome::Open;
                }
                Outcome::Matched if speculative.is_in_gll() => {
                    let state = GllState::of(&mut speculative.readings);
                    tokens_as_one = if state.readings.len() == 1 { tokens_as_one + 1 } else { 0 };
                    if patience == Some(tokens_as_one) {
                        state.survivor = self.stacks.graph.tie_winner(&state.readings);
                        machine.guessing = Guessing::Done;
                        break Outcome::Matched;
                    }
                }
                outcome => break outcome,
            }
        };
        let (state, graph) = (GllState::of(&mut speculative.readings), &mut self.stacks.graph);
        let log = match outcome {
            Outcome::Matched | Outcome::Accepted => Ok(state.survivor),
            Outcome::Open | Outcome::TooAmbiguous => Err(outcome),
            Outcome::Chained if speculative.cursor.count == cursor.count => Err(outcome),
            _ if speculative.cursor.count == cursor.count => Err(Outcome::Stuck),
            _ => Ok(graph.tie_winner(&state.readings)),
        };
        state.readings.clear();
        self.planner = speculative.readings;
        plan::write(input, &mut graph.logs, log?, speculative.cursor.count, &mut machine.planned);
        // In a lattice, the readings may have only skipped text before they failed.
        let is_idle = input.tokens.lexer.has_overlaps() && input.tokens.planned.is_empty();
        if is_idle { Err(Outcome::Stuck) } else { Ok(()) }
    }

    fn addresses(
        &self,
        speculative: &SpeculativeParser,
        count: usize,
        cost: &dyn Fn(u32) -> usize,
    ) -> Vec<u32> {
        let readings = GllState::inside(speculative).map_or(&[][..], |state| &state.readings);
        inspect::addresses(&self.stacks.graph, readings, count, cost)
    }

    fn visit_frames(&self, speculative: &SpeculativeParser, visit: &mut dyn FnMut(u32) -> bool) {
        let readings = GllState::inside(speculative).map_or(&[][..], |state| &state.readings);
        inspect::visit_frames(&self.stacks.graph, readings, visit);
    }

    fn fingerprint(&mut self, speculative: &SpeculativeParser) -> Option<u64> {
        let state = GllState::inside(speculative).filter(|state| !state.lattice.is_spread())?;
        Some(inspect::fingerprint(&mut self.stacks.graph, &state.readings))
    }

    fn forget_plans(&mut self) {
        self.planner = None;
    }

    fn clear(&mut self) {
        self.stacks.release();
    }
}

/// What a speculative parser needs in order to follow several readings.
#[derive(Clone, Default)]
struct GllState {
    /// None while the speculative parser runs alone. Their stacks stand on its stack, which waits unchanged.
    readings: Vec<Reading>,
    /// Under `#![scannerless]`, it has all readings, and `readings` only those at its front.
    lattice: Lattice,
    /// In a grammar with `do`, it has the position of each of `readings`.
    strands: Strands,
    /// The decisions of the reading that survived the last split.
    survivor: Log,
    debt: Debt,
}

impl Readings for GllState {
    fn is_open(&self) -> bool {
        !self.readings.is_empty()
    }

    fn all_stand_at(&self, test: &dyn Fn(u32) -> bool) -> bool {
        self.readings.iter().all(|reading| test(reading.point.address))
    }

    fn boxed_clone(&self) -> Box<dyn Readings> {
        Box::new(self.clone())
    }
}

impl GllState {
    fn inside(speculative: &SpeculativeParser) -> Option<&Self> {
        speculative.readings.as_deref().and_then(|it| (it as &dyn Any).downcast_ref())
    }

    /// The state in a speculative parser's `readings`, which is made on first use.
    fn of(readings: &mut Option<Box<dyn Readings>>) -> &mut Self {
        let state: &mut dyn Any = &mut **readings.get_or_insert_with(|| Box::<Self>::default());
        state.downcast_mut().expect("no other type implements `Readings`")
    }
}

/// The steps taken beyond `STEPS_PER_TOKEN`. Cheap tokens pay it off, but save nothing for later.
#[derive(Clone, Copy, Default)]
struct Debt {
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
