//! The table-driven parser, and trial runs of it.
//!
//! Moves are never undone. A *fork* shares the parser's stack and runs ahead of it, building nothing.
//! One finds the next error while the parser waits a few tokens before it; others find what was
//! expected there, and try repairs. So whatever the parser builds, it builds once.

mod caret;
mod diagnose;
mod engine;
#[cfg(feature = "lookahead-any")]
pub(crate) mod gll;
mod input;
mod machine;
#[cfg(feature = "lookahead-any")]
mod planner;
mod sprint;
mod stack_search;
#[cfg(feature = "partial")]
mod suspend;
#[cfg(not(feature = "lookahead-any"))]
mod unsplit;

pub(crate) use caret::Caret;
pub(crate) use diagnose::{ErrorSite, Failure};
pub(crate) use engine::{Engine, STEPS_PER_TOKEN};
pub use input::Source;
pub(crate) use input::{Cursor, Patch, Reader};
pub(crate) use machine::{Frame, Listener, Machine, Outcome};
#[cfg(feature = "lookahead-any")]
pub(crate) use planner::Planner;
pub(crate) use sprint::{SprintListener, sprint};
pub(crate) use stack_search::{StackSearchCache, Verdict};
#[cfg(feature = "partial")]
pub(crate) use suspend::Suspended;

use super::{RawTable, Token};
use crate::format::{Call, RawRule};
#[cfg(feature = "lookahead-any")]
use gll::{Graph, Split};
#[cfg(not(feature = "lookahead-any"))]
use unsplit::{Graph, Split};

/// The parser at work on one input.
pub(crate) struct Parser<'a> {
    pub table: &'a RawTable<'a>,
    pub reader: Reader<'a>,
    pub machine: Machine,
    pub cursor: Cursor,
    pub search_cache: StackSearchCache,
    graph: Graph,
    /// For the forks that plan its decisions at open cells.
    split: Split,
    /// It stops at an open cell whose readings have not joined when this many tokens are matched.
    pub horizon: usize,
    pub caret: Option<Caret>,
}

/// A trial run. It is good until the parser moves.
#[derive(Clone)]
pub(crate) struct Fork {
    pub machine: Machine,
    /// How many of the parser's frames lie under its own.
    pub depth: usize,
    pub cursor: Cursor,
    split: Split,
}

impl Fork {
    pub fn new(machine: Machine, depth: usize, cursor: Cursor) -> Self {
        Self { machine, depth, cursor, split: Split::default() }
    }

    /// Whether it follows several readings. Its `machine` then stands where they parted.
    pub fn has_split(&self) -> bool {
        self.split.is_open()
    }

    /// Whether its last token is a soft keyword that every reading has taken as a name.
    fn has_taken_name(&self, table: &RawTable<'_>) -> bool {
        let own = (!self.has_split()).then_some(self.machine.top.address);
        self.split.addresses().chain(own).all(|address| table.is_taken_as_name(address))
    }

    pub fn height(&self) -> usize {
        self.depth + self.machine.frames.len()
    }
}

/// Notes which of the user's rules a token opens.
pub(crate) struct Opened<'a> {
    table: &'a RawTable<'a>,
    kind: u16,
    /// The outermost that has a `#[name]`.
    pub labelled: Option<u16>,
    /// Whether any of them cannot be empty.
    pub required: bool,
}

impl Listener for Opened<'_> {
    fn predict(&mut self, Call { rule, .. }: Call, _: u16) {
        if self.table.is_user_rule(rule) && self.table.starts_with(rule, self.kind) {
            self.labelled = self.labelled.or(self.table.names.label(rule).map(|_| rule));
            self.required |= !self.table.rule(rule).has(RawRule::NULLABLE);
        }
    }
}

/// Hears nothing.
impl Listener for () {}

impl<'a> Parser<'a> {
    pub fn new(table: &'a RawTable<'a>, entry_rule: u16, source: Source<'a>) -> Self {
        let reader = Reader::new(table, entry_rule, source);
        let (machine, cursor) = (Machine::new(table, entry_rule), reader.start());
        let (search_cache, graph, split) = Default::default();
        Self { table, reader, machine, cursor, search_cache, graph, split, horizon: usize::MAX, caret: None }
    }

    /// Gives the parser its next token.
    pub fn advance(&mut self, patch: &Patch, listener: &mut dyn Listener) -> (Token, Outcome) {
        let (token, after) = self.reader.read(self.cursor, self.machine.valid_set, patch);
        self.note_caret(token);
        listener.look(token);
        let outcome = loop {
            let outcome = feed(
                &mut self.machine,
                self.table,
                token.kind,
                &mut self.reader.peeker(after, patch),
                listener,
            );
            if outcome != Outcome::Open {
                break outcome;
            }
            if let Err(outcome) = self.plan(patch) {
                break outcome;
            }
        };
        (token, conclude(outcome, token, &mut self.cursor, after))
    }

    #[inline(never)]
    pub fn fork(&mut self) -> Fork {
        let depth = self.machine.frames.len();
        self.search_cache.truncate(core::mem::replace(&mut self.machine.lowest, depth));
        // The fork may find a repair, which the plan knows nothing of.
        self.machine.planned.clear();
        self.split = Split::default();
        Fork::new(Machine::at(self.machine.top, self.machine.valid_set), depth, self.cursor)
    }

    /// Runs a fork until it has matched `count` tokens, or no more can be.
    pub fn run_fork_to(&mut self, fork: &mut Fork, count: usize, patch: &Patch) {
        while fork.cursor.count < count && self.try_next(fork, patch).1 == Outcome::Matched {}
    }

    /// The token that a fork would read next, and the cursor after it.
    pub fn next_token(&mut self, fork: &Fork, patch: &Patch) -> (Token, Cursor) {
        match self.table.engine.filter(|_| fork.has_split()) {
            Some(engine) => (engine.read)(self.table, &mut self.reader, fork, patch),
            None => self.reader.read(fork.cursor, fork.machine.valid_set, patch),
        }
    }

    /// Decides the open cell that the parser stands at, and those after it until one reading is left.
    pub fn plan(&mut self, patch: &Patch) -> Result<(), Outcome> {
        self.table.engine.map_or(Err(Outcome::Stuck), |engine| (engine.plan)(self, patch))
    }

    /// Gives a fork its next token.
    pub fn try_next(&mut self, fork: &mut Fork, patch: &Patch) -> (Token, Outcome) {
        self.try_with(fork, patch, &mut ())
    }

    /// Gives a fork the token that `patch` inserts next.
    pub fn try_inserted(&mut self, fork: &mut Fork, patch: &Patch) -> (Opened<'a>, Outcome) {
        let kind = patch.inserts_at(fork.cursor.count).unwrap_or(super::INVALID);
        let mut opened = Opened { table: self.table, kind, labelled: None, required: false };
        let (_, outcome) = self.try_with(fork, patch, &mut opened);
        (opened, outcome)
    }

    fn try_with(&mut self, fork: &mut Fork, patch: &Patch, listener: &mut dyn Listener) -> (Token, Outcome) {
        if self.caret.is_some()
            && let Some(stop) = self.stop_at_caret(fork, patch)
        {
            return stop;
        }
        let alone = (!fork.has_split()).then(|| self.try_alone(fork, patch, listener));
        match (alone, self.table.engine) {
            (None | Some((_, Outcome::Open)), Some(engine)) => (engine.advance)(self, fork, patch, listener),
            _ => alone.unwrap_or((Token::default(), Outcome::Stuck)),
        }
    }

    fn try_alone(&mut self, fork: &mut Fork, patch: &Patch, listener: &mut dyn Listener) -> (Token, Outcome) {
        let Self { table, reader, machine: Machine { frames, .. }, search_cache, .. } = self;
        let (token, after) = reader.read(fork.cursor, fork.machine.valid_set, patch);
        let mut outcome =
            feed(&mut fork.machine, table, token.kind, &mut reader.peeker(after, patch), listener);
        if outcome == Outcome::Emptied {
            let key = u32::from(token.kind) | u32::from(fork.machine.halts_at_error_rules) << 16;
            let found = search_cache.search(key, fork.depth, &mut |index| {
                let (mut peeker, mut peeked) = (reader.peeker(after, patch), false);
                let mut peek = |distance, valid_set| {
                    peeked = true;
                    peeker(distance, valid_set)
                };
                fork.machine.top = frames[index];
                outcome = feed(&mut fork.machine, table, token.kind, &mut peek, listener);
                match outcome {
                    Outcome::Emptied if peeked => Verdict::PassOnce,
                    Outcome::Emptied => Verdict::Pass,
                    _ => Verdict::Stop,
                }
            });
            fork.depth = found.unwrap_or(0);
        }
        (token, conclude(outcome, token, &mut fork.cursor, after))
    }
}

/// The one copy of the machine's loop that everything but the building of a sound tree shares.
#[inline(never)]
fn feed(
    machine: &mut Machine,
    table: &RawTable<'_>,
    kind: u16,
    peek: &mut crate::format::Peek<'_>,
    listener: &mut dyn Listener,
) -> Outcome {
    machine.feed(table, kind, peek, listener)
}

fn conclude(outcome: Outcome, token: Token, cursor: &mut Cursor, after: Cursor) -> Outcome {
    match outcome {
        Outcome::Matched => *cursor = after,
        Outcome::Emptied if token.kind == 0 => return Outcome::Accepted,
        _ => {}
    }
    outcome
}
