//! Readings under `#![scannerless]`, where they take different tokens and so stand at different places.
//!
//! The readings at the least offset are the *front*. In a step it takes each token that matches there, and the skip.
//! Every decision is logged, since alternatives that start with different tokens can tie too. So is each token: a
//! parser that follows the log then needs no lexer.

use super::dominance::Candidate;
use super::expansion::Lookahead;
use super::graph::Reading;
use super::log::{Entry, Log, Logs, Taken};
use super::step::{Stacks, StepResult};
use crate::format::{Cell, ParseTable};
use crate::gap::Gap;
use crate::parser::machine::{Listener, Outcome};
use crate::parser::open_cells::GllInput;
use crate::parser::token_stream::{Cursor, Patched, Planned, TokenStream};
use crate::source::Position;
use crate::{SKIP, Token};
use alloc::vec::Vec;

/// A reading, and where it stands.
#[derive(Clone, Copy)]
struct Placed {
    reading: Reading,
    offset: usize,
    /// The end of its last token.
    last_end: usize,
    /// What it has skipped since, if anything.
    skipped: Option<Gap>,
}

impl Placed {
    fn after_token(reading: Reading, end: usize) -> Self {
        Self { reading, offset: end, last_end: end, skipped: None }
    }

    fn gap_before(&self, token: Token, tokens: &mut TokenStream<'_>) -> Gap {
        match self.skipped {
            Some(gap) if token.kind != 0 => gap,
            _ => tokens.gap(Position::new(self.last_end), token),
        }
    }

    fn skip_to(&mut self, end: usize, tokens: &mut TokenStream<'_>) {
        let gap = tokens.gap(Position::new(self.offset), Token { kind: SKIP, start: end, end });
        (self.offset, self.skipped) = (end, self.skipped.filter(|it| it.is_line_break()).or(Some(gap)));
    }
}

/// The readings of one speculative parser.
#[derive(Clone, Default)]
pub(super) struct Lattice {
    /// The front is last.
    placed: Vec<Placed>,
    // For the current step only.
    front: Vec<Placed>,
    valid_sets: Vec<u16>,
    matches: Vec<Token>,
}

impl Lattice {
    pub fn start(&mut self, reading: Reading, cursor: Cursor) {
        self.placed.clear();
        self.placed.push(Placed::after_token(reading, cursor.position.offset));
    }

    /// The offset of the front.
    pub fn offset(&self) -> Option<usize> {
        self.placed.last().map(|placed| placed.offset)
    }

    /// Whether any reading stands behind the front, or between two skips.
    pub fn is_spread(&self) -> bool {
        self.placed.len() > 1 || self.placed.iter().any(|placed| placed.skipped.is_some())
    }

    /// Moves the front on, and makes `readings` the next one. It fails only if no reading is left anywhere, so an
    /// error stands at the furthest place that any has reached.
    pub fn step(
        &mut self,
        stacks: &mut Stacks,
        (input, listener): (&mut GllInput<'_, '_>, &mut dyn Listener),
        (readings, cursor): (&mut Vec<Reading>, Cursor),
        allowance: usize,
    ) -> (Token, Cursor, StepResult) {
        let (skip_end, inserted) = self.read(input, cursor);
        let GllInput { table, tokens, .. } = input;
        let mut total = StepResult { outcome: Outcome::Stuck, complete: Log::EMPTY, steps: 0 };
        let (front, matches) = (core::mem::take(&mut self.front), core::mem::take(&mut self.matches));
        let before_skip = if skip_end.is_some() { Log::BEFORE_SKIP } else { Log::EMPTY };
        for (&token, gap) in matches.iter().flat_map(|token| Gap::ALL.map(|gap| (token, gap))) {
            let has_gap = |it: &&Placed| inserted.unwrap_or_else(|| it.gap_before(token, tokens)) == gap;
            readings.clear();
            readings.extend(front.iter().filter(has_gap).map(|placed| placed.reading));
            if readings.is_empty() {
                continue;
            }
            append(&mut stacks.graph.logs, readings, before_skip);
            let (kind, peek, matches) = (token.kind, &mut |_, _| gap as u16, Some(&matches[..]));
            let lookahead = &mut Lookahead { table, kind, gap, matches, peek, listener, uses_dfas: false };
            let mut result = stacks.step(lookahead, readings, allowance.saturating_sub(total.steps));
            let logs = &mut stacks.graph.logs;
            let end = if inserted.is_some() { cursor.position.offset } else { token.end };
            let taken = Taken { token, end, gap, count: cursor.count };
            if result.outcome == Outcome::Accepted {
                let taken = logs.token(taken);
                result.complete = logs.concat(result.complete, taken);
            } else if result.outcome == Outcome::Matched {
                let taken = logs.token(taken);
                append(logs, readings, taken);
                self.insert(end, readings.iter().map(|&reading| Placed::after_token(reading, end)));
            }
            total.combine(result, logs);
        }
        if let Some(end) = skip_end {
            let after_skip = if matches.is_empty() { Log::EMPTY } else { Log::AFTER_SKIP };
            total.steps += self.skip(stacks, (table, tokens), &front, end, after_skip);
        }
        if self.placed.is_empty() {
            self.placed.extend(&front);
        } else if total.outcome != Outcome::TooAmbiguous {
            total.outcome = Outcome::Matched;
        }
        let next = &self.placed[self.front_start()..];
        readings.clear();
        readings.extend(next.iter().map(|placed| placed.reading));
        let last_end = next.iter().map(|placed| placed.last_end).max().unwrap_or(0);
        let token = matches.first().copied().unwrap_or_default();
        (self.front, self.matches) = (front, matches);
        (token, Cursor::new(Position::new(last_end), cursor.count + 1), total)
    }

    fn front_start(&self) -> usize {
        self.placed.partition_point(|placed| Some(placed.offset) > self.offset())
    }

    fn insert(&mut self, offset: usize, new: impl Iterator<Item = Placed>) {
        let index = self.placed.partition_point(|placed| placed.offset >= offset);
        self.placed.splice(index..index, new);
    }

    /// Takes out the front, and finds the tokens there. Gives the end of the skip there, and the gap before a token
    /// that the patch inserts.
    fn read(&mut self, input: &mut GllInput<'_, '_>, cursor: Cursor) -> (Option<usize>, Option<Gap>) {
        let GllInput { tokens, patch, .. } = input;
        let start = self.front_start();
        let Self { placed, front, valid_sets, matches } = self;
        front.clear();
        front.extend(placed.drain(start..));
        matches.clear();
        // A patch is about the front, so the readings that have passed its place end here.
        match tokens.patched(cursor, patch) {
            Patched::Token(token, after) => {
                placed.clear();
                matches.push(token);
                return (None, Some(after.gap));
            }
            Patched::Resume(position) => {
                placed.clear();
                front.iter_mut().for_each(|it| *it = Placed::after_token(it.reading, position.offset));
            }
            Patched::Not => {}
        }
        valid_sets.clear();
        valid_sets.extend(front.iter().map(|placed| placed.reading.valid_set));
        valid_sets.sort_unstable();
        valid_sets.dedup();
        loop {
            let (start, mut skip_end) = (front[0].offset, None);
            tokens.work += 1;
            tokens.lexer.each_match(start, valid_sets, &mut |kind, end| match kind {
                SKIP => skip_end = Some(end),
                _ => matches.push(Token { kind, start, end }),
            });
            match skip_end {
                _ if !matches.is_empty() => {}
                // With no choice to make and no reading to meet, a skip needs no step.
                Some(end) if placed.last().is_none_or(|next| next.offset > end) => {
                    front.iter_mut().for_each(|placed| placed.skip_to(end, tokens));
                    continue;
                }
                Some(_) => {}
                None => matches.push(tokens.token(Position::new(start), valid_sets[0]).0),
            }
            return (skip_end, None);
        }
    }

    /// Takes `front` past a skip, and gives the steps for that. Readings pile up in a long run of skips that are also
    /// tokens, so the dominated ones are dropped here too.
    fn skip(
        &mut self,
        stacks: &mut Stacks,
        (table, tokens): (&ParseTable<'_>, &mut TokenStream<'_>),
        front: &[Placed],
        end: usize,
        decision: Log,
    ) -> usize {
        let last_end = front.iter().map(|placed| placed.last_end).max().unwrap_or(0);
        let mut candidates = Vec::from_iter(front.iter().copied().map(|mut placed| {
            placed.skip_to(end, tokens);
            let Reading { point, valid_set, node, log } = placed.reading;
            Candidate { key: (point, valid_set, placed.skipped), node, logs: [log, decision] }
        }));
        let steps = stacks.prune(table, &mut candidates);
        let moved =
            candidates.into_iter().map(|Candidate { key: (point, valid_set, skipped), node, logs }| {
                let reading = Reading { point, valid_set, node, log: stacks.graph.logs.join(&logs) };
                Placed { reading, offset: end, last_end, skipped }
            });
        self.insert(end, moved);
        steps
    }
}

fn append(logs: &mut Logs, readings: &mut [Reading], log: Log) {
    readings.iter_mut().for_each(|reading| reading.log = logs.concat(reading.log, log));
}

/// Makes a plan of the log of a reading that stands at `count`: its tokens, and its alternatives at open cells.
pub(super) fn write_plan(
    input: &mut GllInput<'_, '_>,
    (logs, log): (&mut Logs, Log),
    mut count: usize,
    alternatives: &mut Vec<u16>,
) {
    let GllInput { table, tokens, .. } = input;
    let mut next = (0, Gap::default());
    logs.visit_backwards(log, |entry| match entry {
        Entry::Token(taken) => {
            tokens.planned.push(Planned {
                token: taken.token,
                count: taken.count,
                after: Cursor { position: Position::new(taken.end), count, gap: taken.gap },
            });
            (next, count) = ((taken.token.kind, taken.gap), taken.count);
        }
        Entry::Decision(production) => {
            if let Cell::Open(row) = table.cell_after(next.1, table.head(production).0, next.0) {
                alternatives.push(production - table.open_cell(row).first_production);
            }
        }
    });
}
