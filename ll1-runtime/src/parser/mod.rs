//! The table-driven parser, and trial runs of it.
//!
//! Moves are never undone. A [`SpeculativeParser`] shares the parser's stack and runs ahead of it, building nothing.
//! One finds the next error while the parser waits a few tokens before it; others find what was
//! expected there, and try repairs. So whatever the parser builds, it builds once.

mod caret;
mod compiled;
mod diagnose;
mod ending;
mod fast_path;
#[cfg(feature = "lookahead-any")]
pub(crate) mod gll;
mod guess;
mod homes;
mod machine;
mod open_cells;
#[cfg(feature = "lookahead-any")]
pub(crate) mod planner;
mod run_ahead;
mod sink;
mod speculation;
mod speculative;
mod stack_search;
mod survey;
#[cfg(feature = "partial")]
pub(crate) mod suspend;
mod table;
mod token_stream;
mod trial;

pub(crate) use caret::Caret;
pub use compiled::{FirstBytes, MachineCode, Registers, Turn};
pub(crate) use diagnose::ErrorSite;
pub(crate) use fast_path::{Consumer, FastPath};
pub(crate) use machine::{Frame, Guessing, Listener, Machine, Outcome};
pub(crate) use open_cells::STEPS_PER_TOKEN;
pub(crate) use run_ahead::CHECKPOINT_DISTANCE;
pub(crate) use sink::Rewind;
pub use sink::Sink;
pub(crate) use speculative::SpeculativeParser;
pub(crate) use stack_search::{StackSearchCache, Verdict};
pub(crate) use survey::{Doubt, Snapshot, Survey};
pub use table::RawTable;
pub(crate) use token_stream::{Cursor, Patch, Planned, TokenStream};
pub(crate) use trial::{LOOK_BACK, Point, Trial};

use crate::format::ParseTable;
use crate::source::{BuiltIn, Position, TokenSource};
use crate::state::Holder;
use crate::token::OVERLAP;
use crate::{Source, Token};
use alloc::boxed::Box;
use fast_path::Recognize;
use open_cells::{Gll, GllInput};

/// The parser at work on one input.
pub(crate) struct Parser<'a> {
    pub table: &'a RawTable<'a>,
    pub tokens: TokenStream<'a>,
    pub machine: Machine,
    pub cursor: Cursor,
    /// The entry rule, and the cursor at the start.
    beginning: (u16, Cursor),
    pub search_cache: StackSearchCache,
    /// Set at the first open cell.
    gll: Option<Box<dyn Gll>>,
    /// The parser stops at an open cell whose readings have not joined when this many tokens are matched.
    pub horizon: usize,
    pub caret: Option<Caret>,
    pub valid_rest: Option<&'a dyn ValidRest>,
    /// This many tokens are likely to fit, so the search for an error reads them only once.
    pub likely_valid: usize,
    /// The lexer's `reach` when the general step last had its token, before any decision on it.
    pub reach_at_token: usize,
    /// No plan has read further than this count of tokens.
    planned_until: usize,
    /// How many entries were copied for the last checkpoint.
    checkpoint_size: usize,
    /// A run that had guessed has failed, so no later one guesses.
    has_failed_after_guess: bool,
    recognize: Recognize,
}

/// Knows states from which the rest of the input is valid, so that a speculative parser need not read it.
pub(crate) trait ValidRest {
    /// Whether `speculative`, which is not in GLL, is about to be in one.
    fn starts_at(&self, parser: &mut Parser<'_>, speculative: &SpeculativeParser) -> bool;
}

/// Which parser [`Parser::run_until`] moves.
pub(crate) enum Runner<'r> {
    /// The real one.
    Real(&'r mut dyn Consumer),
    /// A speculative one, while no other is in GLL.
    Sole(&'r mut SpeculativeParser),
    /// A speculative one, beside another that still needs GLL's graph.
    Beside(&'r mut SpeculativeParser),
}

/// A token that a run has not matched. That is the end of input if the outcome is `Accepted`.
#[derive(Clone, Copy)]
pub(crate) struct Stop {
    /// How many tokens are matched before it.
    pub count: usize,
    pub token: Token,
    pub outcome: Outcome,
}

impl<'a> Parser<'a> {
    pub fn new(table: &'a RawTable<'a>, entry_rule: u16, input: Source<'a>) -> Self {
        Self::for_short_runs(table, entry_rule, input).for_long_runs()
    }

    /// The same parser, with the fast path that builds nothing.
    pub fn for_long_runs(self) -> Self {
        Self { recognize: |path| path.run_specialized(&mut ()), ..self }
    }

    /// A parser that takes no fast path where it builds nothing.
    pub fn for_short_runs(table: &'a RawTable<'a>, entry_rule: u16, input: Source<'a>) -> Self {
        let start = if input.tokens.is_some() { 0 } else { input.window.start };
        let source: Box<dyn TokenSource> = match (input.tokens, table.layout.zip(table.lexer.layout)) {
            (Some(tokens), _) => Box::new(tokens),
            (None, Some((new, layout))) => new.0(layout, entry_rule, input.input.as_bytes()),
            (None, None) => Box::new(BuiltIn),
        };
        let mut tokens = TokenStream::new(input.lexer(&table.lexer), source);
        if let Some((new, modes)) = table.stateful.zip(table.lexer.modes) {
            tokens.source = new.0(modes, input, tokens.source);
            (tokens.is_stateful, tokens.state) = (true, input.state);
        }
        Self::at(table, entry_rule, tokens, Position::new(start))
    }

    /// A parser that reads `tokens` from `position` on.
    pub fn at(
        table: &'a RawTable<'a>,
        entry_rule: u16,
        mut tokens: TokenStream<'a>,
        position: Position,
    ) -> Self {
        tokens.gaps = table.has_tests().then(Default::default);
        let (machine, cursor) = (Machine::new(table, entry_rule), Cursor::new(position, 0));
        let search_cache = StackSearchCache::default();
        Self {
            table,
            tokens,
            machine,
            cursor,
            beginning: (entry_rule, cursor),
            search_cache,
            gll: None,
            horizon: usize::MAX,
            caret: None,
            valid_rest: None,
            likely_valid: 0,
            reach_at_token: 0,
            planned_until: 0,
            checkpoint_size: 0,
            has_failed_after_guess: false,
            recognize: |_| {},
        }
    }

    /// The loop around the machine: general steps, each followed by the fast path where that applies. It gives
    /// none once `limit` tokens are matched, or the consumer is done.
    ///
    /// The fast path counts no work for the tokens that it matches.
    pub fn run_until(&mut self, mut runner: Runner<'_>, limit: usize, patch: &Patch) -> Option<Stop> {
        let (is_sole, mut nothing) = (matches!(runner, Runner::Sole(_)), ());
        let may_hurry = patch.is_none() && self.caret.is_none() && self.valid_rest.is_none();
        loop {
            let (count, (token, outcome)) = match &mut runner {
                Runner::Real(consumer) if self.cursor.count < limit && !consumer.is_done() => {
                    (self.cursor.count, self.advance_before(limit, patch, *consumer))
                }
                Runner::Sole(speculative) | Runner::Beside(speculative)
                    if speculative.cursor.count < limit =>
                {
                    if let Some(gll) = self.gll.as_mut().filter(|_| is_sole && !speculative.is_in_gll()) {
                        gll.clear();
                    }
                    // It must meet any limit that the real parser would.
                    speculative.breaks_ties = true;
                    (speculative.cursor.count, self.try_next(speculative, patch))
                }
                _ => return None,
            };
            if outcome != Outcome::Matched {
                return Some(Stop { count, token, outcome });
            }
            let (machine, cursor, consumer): (_, _, &mut dyn Consumer) = match &mut runner {
                Runner::Real(_) if !self.tokens.planned.is_empty() => continue,
                Runner::Real(consumer) => (&mut self.machine, &mut self.cursor, *consumer),
                Runner::Sole(speculative) | Runner::Beside(speculative) => {
                    if speculative.is_in_gll() {
                        continue;
                    }
                    (&mut speculative.machine, &mut speculative.cursor, &mut nothing)
                }
            };
            if may_hurry && cursor.count < limit && !consumer.is_done() {
                let (table, tokens) = (&**self.table, &mut self.tokens);
                consumer.take_fast_path(FastPath {
                    table,
                    tokens,
                    machine,
                    cursor,
                    limit,
                    recognize: self.recognize,
                });
            }
        }
    }

    /// The general step: gives the real parser its next token.
    pub fn advance(&mut self, patch: &Patch, consumer: &mut dyn Consumer) -> (Token, Outcome) {
        self.advance_before(usize::MAX, patch, consumer)
    }

    /// The same, unless the token turns out to have a count of `limit` or more.
    fn advance_before(
        &mut self,
        limit: usize,
        patch: &Patch,
        consumer: &mut dyn Consumer,
    ) -> (Token, Outcome) {
        loop {
            match self.give_token(limit, patch, consumer) {
                (next, Outcome::Do) if !consumer.is_done() => {
                    self.tokens.pass_effect(self.table, &mut self.machine, &mut self.cursor.position, next);
                }
                other => return other,
            }
        }
    }

    /// Moves the real parser up to its next `do`, or past its next token.
    fn give_token(&mut self, limit: usize, patch: &Patch, consumer: &mut dyn Consumer) -> (Token, Outcome) {
        let (before, valid_set) = (self.cursor, self.machine.valid_set);
        let (token, mut after) = match self.choose_token(limit, patch) {
            Ok(next) => next,
            Err(outcome) => return (self.tokens.token(before.position, valid_set).0, outcome),
        };
        let inserted = patch.inserts_at(self.cursor.count);
        consumer.set_valid_set(valid_set);
        if inserted.is_some() {
            // A rule that starts with a missing token has its place at the next real one.
            consumer.look(self.tokens.token(before.position, valid_set).0);
        }
        self.note_caret(token);
        self.reach_at_token = self.tokens.lexer.reach;
        consumer.look(token);
        let next = (token.kind, self.cursor.count);
        let outcome = loop {
            let Self { table, tokens, machine, .. } = self;
            let outcome = feed(machine, table, next, &mut tokens.peeker(after, patch), consumer);
            if outcome != Outcome::Open || consumer.is_done() {
                break outcome;
            }
            if let Err(outcome) = self.plan(patch) {
                break outcome;
            }
        };
        if inserted.is_none()
            && (outcome == Outcome::Matched || outcome == Outcome::Emptied && token.kind == 0)
        {
            self.tokens
                .tell_skips((before.position, valid_set), token, &mut |end| consumer.skipped_until(end));
        }
        match inserted {
            _ if outcome != Outcome::Matched => {}
            Some(terminal) => consumer.insert(terminal),
            None => consumer.token(token, after.position.offset.saturating_sub(1)),
        }
        if let Some(planned) = self.tokens.planned.pop_if(|_| outcome == Outcome::Matched) {
            after = planned.after;
            // A token that is inserted in place of another stands after that one, which was skipped meanwhile.
            after.position.offset = after.position.offset.max(before.position.offset);
        }
        (token, conclude(outcome, token, &mut self.cursor, after))
    }

    /// The real parser's next token, and the cursor after it. Where tokens overlap, GLL chooses.
    fn choose_token(&mut self, limit: usize, patch: &Patch) -> Result<(Token, Cursor), Outcome> {
        loop {
            if let Some(&Planned { token, count, after }) = self.tokens.planned.last() {
                self.cursor.count = count;
                return if count < limit { Ok((token, after)) } else { Err(Outcome::Open) };
            }
            match self.tokens.read(self.cursor, self.machine.valid_set, patch) {
                (Token { kind: OVERLAP, .. }, _) => self.plan(patch)?,
                next => return Ok(next),
            }
        }
    }

    /// To be called before the parser matches or skips `token`.
    #[inline]
    pub fn note_caret(&mut self, token: Token) {
        if let Some(caret) = self.caret.as_mut().filter(|caret| caret.is_reached_by(token)) {
            caret.saved.get_or_insert_with(|| (self.machine.clone(), self.cursor));
        }
    }

    /// Takes the parser back to the caret, if it has passed it.
    pub fn return_to_caret(&mut self) {
        if let Some((machine, cursor)) = self.caret.as_mut().and_then(|caret| caret.saved.take()) {
            (self.machine, self.cursor) = (Machine { lowest: 0, ..machine }, cursor);
        }
    }

    fn forget_plans(&mut self) {
        self.machine.planned.clear();
        self.tokens.planned.clear();
        self.tokens.hold(Holder::Recovery, self.cursor.position);
        if let Some(gll) = &mut self.gll {
            gll.forget_plans();
        }
    }

    /// Decides the open cell that the parser stands at, and those after it until one reading is left.
    pub fn plan(&mut self, patch: &Patch) -> Result<(), Outcome> {
        let Self { table, tokens, machine, gll, .. } = self;
        let gll = gll.get_or_insert_with(table.gll.ok_or(Outcome::Stuck)?.0);
        let work = tokens.work;
        tokens.hold(Holder::Plan, self.cursor.position);
        let outcome = gll.plan(&mut GllInput { table, tokens, patch }, machine, self.cursor, self.horizon);
        tokens.hold(Holder::Plan, Position::default());
        // Each token that it has read counts as work.
        let count = tokens.planned.first().map_or(self.cursor.count, |last| last.count);
        self.planned_until = self.planned_until.max(count + (tokens.work - work) as usize);
        outcome
    }
}

/// The one copy of the machine's loop that everything but the fast path shares.
#[inline(never)]
fn feed(
    machine: &mut Machine,
    table: &ParseTable<'_>,
    (kind, count): (u16, usize),
    peek: &mut crate::format::Peek<'_>,
    listener: &mut dyn Listener,
) -> Outcome {
    machine.feed(table, kind, &mut (count, peek), listener)
}

fn conclude(outcome: Outcome, token: Token, cursor: &mut Cursor, after: Cursor) -> Outcome {
    match outcome {
        Outcome::Matched => *cursor = after,
        Outcome::Emptied if token.kind == 0 => return Outcome::Accepted,
        _ => {}
    }
    outcome
}
