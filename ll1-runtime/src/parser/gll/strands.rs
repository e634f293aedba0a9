//! Readings whose user's states differ, so that they may read different tokens.
//!
//! They still take one token each in a turn, but each from its own position. Those that read the same token at the same
//! position are a *strand*, and take it together. To the graph, a `do` is like a token: the readings that take it
//! stand after it. They then form a strand in the new state, in the same turn.

use super::dominance::Candidate;
use super::expansion::Lookahead;
use super::graph::Reading;
use super::log::Log;
use super::step::StepResult;
use super::turn::Turn;
use crate::Token;
use crate::format::Op;
use crate::parser::machine::Outcome;
use crate::parser::open_cells::GllInput;
use crate::parser::token_stream::Cursor;
use crate::source::Position;
use alloc::vec::Vec;
use core::cmp::Reverse;

/// States cannot be compared, so ambiguous input could double the strands again and again. Once they have taken this
/// many tokens beyond one in a turn, a reading is dropped for a dominant one of any state.
const FREE_TOKENS: usize = 256;

#[derive(Clone, Default)]
pub(super) struct Strands {
    /// The furthest is first.
    placed: Vec<(Position, Reading)>,
    /// How many tokens they have taken since they split, beyond one in a turn.
    extra: usize,
    // For the current turn only.
    waiting: Vec<(Position, Reading)>,
    moved: Vec<(Position, Reading)>,
}

impl Strands {
    pub fn start(&mut self, reading: Reading, cursor: Cursor) {
        self.placed.clear();
        self.placed.push((cursor.position, reading));
        self.extra = 0;
    }

    /// Moves each reading past its next token. If none can move, they stay as they are.
    pub fn step(&mut self, mut turn: Turn<'_, '_, '_>, sight: usize) -> (Token, Cursor, StepResult) {
        let mut total = StepResult::stuck();
        let (mut furthest, mut finished) = (None::<(Token, Cursor)>, Vec::new());
        self.moved.clear();
        self.waiting.clone_from(&self.placed);
        while !self.waiting.is_empty() && total.outcome != Outcome::TooAmbiguous {
            let (position, token, after) = self.gather(&mut turn);
            let before =
                Vec::from_iter(turn.readings.iter().filter(|_| token.kind == 0).map(|&it| (position, it)));
            let result = self.take(&mut turn, (position, token, after), sight);
            finished.extend(before.into_iter().filter(|_| result.outcome == Outcome::Accepted));
            let is_better = |(best, _): (Token, _)| (token.start, token.end) >= (best.start, best.end);
            if furthest.is_none_or(is_better) {
                furthest = Some((token, after));
            }
            total.combine(result, &mut turn.stacks.graph.logs);
        }
        let (token, mut after) = furthest.unwrap_or((Token::default(), turn.cursor));
        if !self.moved.is_empty() && total.outcome != Outcome::TooAmbiguous {
            // With fewer tokens, a reading can end before the others. It waits for them.
            self.moved.append(&mut finished);
            total.outcome = Outcome::Matched;
            total.steps += self.prune(&mut turn);
            self.moved.sort_by_key(|(position, _)| Reverse(position.offset));
            core::mem::swap(&mut self.placed, &mut self.moved);
            after.position = self.placed[0].0;
        }
        turn.readings.clear();
        turn.readings.extend(self.placed.iter().map(|&(_, reading)| reading));
        (token, after, total)
    }

    /// Makes the readings of `turn` the first waiting strand. Gives its position, its token and the cursor after that.
    fn gather(&mut self, turn: &mut Turn<'_, '_, '_>) -> (Position, Token, Cursor) {
        let Turn { input: GllInput { tokens, patch, .. }, readings, cursor, .. } = turn;
        let (position, Reading { valid_set, .. }) = self.waiting[0];
        let mut read = |valid_set| tokens.read(Cursor { position, ..*cursor }, valid_set, patch);
        let (token, after) = read(valid_set);
        readings.clear();
        self.waiting.retain(|&(own, reading)| {
            let belongs =
                own == position && (reading.valid_set == valid_set || read(reading.valid_set).0 == token);
            readings.extend(belongs.then_some(reading));
            !belongs
        });
        (position, token, after)
    }

    /// Gives the readings of `turn` their token, and places those that take it or a `do`.
    fn take(
        &mut self,
        turn: &mut Turn<'_, '_, '_>,
        (position, token, after): (Position, Token, Cursor),
        sight: usize,
    ) -> StepResult {
        let Turn { stacks, input: GllInput { table, tokens, patch }, listener, readings, allowance, .. } =
            turn;
        let mut result = {
            let (kind, gap, peek) = (token.kind, after.gap, &mut tokens.peeker(after, patch));
            let lookahead =
                &mut Lookahead { table, kind, gap, matches: None, peek, listener: *listener, sight };
            stacks.step(lookahead, readings, *allowance)
        };
        result.steps += self.waiting.len();
        *allowance = allowance.saturating_sub(result.steps);
        if result.outcome != Outcome::Matched {
            return result;
        }
        let known = self.moved.len();
        for &reading in &**readings {
            match table.op(reading.point.address - 1) {
                Op::Do { effect, .. } => self.waiting.push((tokens.run(position, effect, token), reading)),
                _ => self.moved.push((after.position, reading)),
            }
        }
        self.extra += usize::from((1..self.moved.len()).contains(&known));
        StepResult { outcome: result.otherwise, ..result }
    }

    /// Gives the steps that it takes.
    fn prune(&mut self, turn: &mut Turn<'_, '_, '_>) -> usize {
        if self.extra <= FREE_TOKENS {
            return 0;
        }
        let key =
            |&(Position { offset, layout, .. }, Reading { point, valid_set, .. }): &(Position, Reading)| {
                (point, valid_set, offset, layout.modes)
            };
        let candidate = |it: &(Position, Reading)| Candidate {
            key: key(it),
            node: it.1.node,
            logs: [it.1.log, Log::EMPTY],
        };
        let mut kept = Vec::from_iter(self.moved.iter().map(candidate));
        let steps = turn.stacks.prune(turn.input.table, &mut kept) + self.moved.len() * kept.len();
        let is_kept = |it: &(Position, Reading)| {
            kept.iter().any(|other| (other.key, other.node, other.logs[0]) == (key(it), it.1.node, it.1.log))
        };
        self.moved.retain(is_kept);
        steps
    }
}
