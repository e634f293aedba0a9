//! Readings under `#![scannerless]`, where they take different tokens and so stand at different places.
//!
//! The readings at the least offset are the *front*. In a step it takes each token that matches there, and the skip.
//! Every decision is logged, since alternatives that start with different tokens can tie too. So is each token: a
//! parser that follows the log then needs no lexer.

use super::dominance::Candidate;
use super::expansion::Lookahead;
use super::graph::Reading;
use super::log::{Log, Logs, Taken};
use super::step::StepResult;
use super::turn::Turn;
use crate::gap::Gap;
use crate::parser::machine::Outcome;
use crate::parser::open_cells::GllInput;
use crate::parser::token_stream::{Cursor, Patched, TokenStream};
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

/// What the input has at the front, beside the tokens that match.
struct Offer {
    skip_end: Option<usize>,
    /// The gap before the one token, if a patch has inserted it.
    inserted: Option<Gap>,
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

    /// Whether any reading stands beyond the front, or between two skips.
    pub fn is_spread(&self) -> bool {
        self.placed.len() > 1 || self.placed.iter().any(|placed| placed.skipped.is_some())
    }

    /// Moves the front on, and makes `readings` the next one. It fails only if no reading is left anywhere, so an
    /// error stands at the furthest place that any has reached.
    pub fn step(&mut self, mut turn: Turn<'_, '_, '_>) -> (Token, Cursor, StepResult) {
        let Offer { skip_end, inserted } = self.read(turn.input, turn.cursor);
        let mut total = StepResult::stuck();
        let before_skip = if skip_end.is_some() { Log::BEFORE_SKIP } else { Log::EMPTY };
        for (index, gap) in (0..self.matches.len()).flat_map(|index| Gap::ALL.map(|gap| (index, gap))) {
            let (token, tokens) = (self.matches[index], &mut *turn.input.tokens);
            let has_gap = |it: &&Placed| inserted.unwrap_or_else(|| it.gap_before(token, tokens)) == gap;
            turn.readings.clear();
            turn.readings.extend(self.front.iter().filter(has_gap).map(|placed| placed.reading));
            if !turn.readings.is_empty() {
                append(&mut turn.stacks.graph.logs, turn.readings, before_skip);
                let end = if inserted.is_some() { turn.cursor.position.offset } else { token.end };
                let taken = Taken { token, end, gap, count: turn.cursor.count };
                let result = self.take(&mut turn, taken);
                total.combine(result, &mut turn.stacks.graph.logs);
            }
        }
        total.steps += skip_end.map_or(0, |end| self.skip(&mut turn, end));
        if self.placed.is_empty() {
            self.placed.extend(&self.front);
        } else if total.outcome != Outcome::TooAmbiguous {
            total.outcome = Outcome::Matched;
        }
        let next = &self.placed[self.front_start()..];
        turn.readings.clear();
        turn.readings.extend(next.iter().map(|placed| placed.reading));
        let after = Cursor::new(Position::new(last_end(next)), turn.cursor.count + 1);
        (self.matches.first().copied().unwrap_or_default(), after, total)
    }

    /// Gives the readings of `turn` one token, and places those that take it after it.
    fn take(&mut self, turn: &mut Turn<'_, '_, '_>, taken: Taken) -> StepResult {
        let Turn { stacks, input: GllInput { table, .. }, listener, readings, allowance, .. } = turn;
        let Taken { token: Token { kind, .. }, end, gap, .. } = taken;
        let (peek, matches) = (&mut |_, _| gap as u16, Some(&self.matches[..]));
        let lookahead = &mut Lookahead { table, kind, gap, matches, peek, listener: *listener, sight: 0 };
        let mut result = stacks.step(lookahead, readings, *allowance);
        *allowance = allowance.saturating_sub(result.steps);
        if let Outcome::Accepted | Outcome::Matched = result.outcome {
            let (taken, logs) = (stacks.graph.logs.token(taken), &mut stacks.graph.logs);
            if result.outcome == Outcome::Accepted {
                result.complete = logs.concat(result.complete, taken);
            } else {
                append(logs, readings, taken);
                self.insert(end, readings.iter().map(|&reading| Placed::after_token(reading, end)));
            }
        }
        result
    }

    fn front_start(&self) -> usize {
        self.placed.partition_point(|placed| Some(placed.offset) > self.offset())
    }

    fn insert(&mut self, offset: usize, new: impl Iterator<Item = Placed>) {
        let index = self.placed.partition_point(|placed| placed.offset >= offset);
        self.placed.splice(index..index, new);
    }

    /// Takes out the front, and finds the tokens there.
    fn read(&mut self, input: &mut GllInput<'_, '_>, cursor: Cursor) -> Offer {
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
                return Offer { skip_end: None, inserted: Some(after.gap) };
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
            return Offer { skip_end, inserted: None };
        }
    }

    /// Takes the front past a skip, and gives the steps for that. Readings pile up in a long run of skips that are also
    /// tokens, so the dominated ones are dropped here too.
    fn skip(&mut self, turn: &mut Turn<'_, '_, '_>, end: usize) -> usize {
        let Turn { stacks, input: GllInput { table, tokens, .. }, .. } = turn;
        let decision = if self.matches.is_empty() { Log::EMPTY } else { Log::AFTER_SKIP };
        let last_end = last_end(&self.front);
        let mut candidates = Vec::from_iter(self.front.iter().copied().map(|mut placed| {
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

fn last_end(readings: &[Placed]) -> usize {
    readings.iter().map(|placed| placed.last_end).max().unwrap_or(0)
}
