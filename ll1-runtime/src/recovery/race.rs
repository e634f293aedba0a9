//! Finds the repair with which parsing gets furthest.
//!
//! Two repairs may both work until a far-off `end`, so each runs until it fails. They enter in the order of preference,
//! and one at a time: the first that gets to the end wins, and one that comes into the state of an earlier one is out.

use crate::parser::{Outcome, Parser, Point, Trial};
use crate::source::Position;
use alloc::collections::BTreeMap;
use core::mem::replace;

/// A way to go on is convincing once it has passed this many tokens, counting the one at fault.
pub(super) const MIN_REACH: usize = 3;

/// A repair that gets this many tokens past the error is as good as one that gets to the end. GLL keeps all that trials
/// have read, so this bounds their memory.
pub(super) const FAR_ENOUGH: usize = 1 << 15;

/// From here on a trial takes the lookahead DFAs, which are faster but may fail a little early.
const ROUGH_REACH: usize = 4;

/// One that then fails before this runs again, with the DFAs kept from that place.
const EXACT_REACH: usize = 256;

/// All trials compare their states after the same tokens, and more rarely at this distance from the error.
fn stride(distance: usize) -> usize {
    (distance / 8).max(2).next_power_of_two()
}

/// A change at the last of `points`.
pub(super) struct Repair<'p> {
    pub points: &'p [Point],
    pub trial: Trial,
    /// How many tokens it has passed from the error on; `usize::MAX` once it has accepted.
    pub reach: usize,
}

pub(super) struct Race<'r, 'a, 'p> {
    pub parser: &'r mut Parser<'a>,
    /// How many tokens come before the one at fault.
    pub error: usize,
    pub best: Option<Repair<'p>>,
    max_work: u64,
    /// States that trials have been in, by the tokens passed and the fingerprint of their stack.
    seen: BTreeMap<(usize, u64), Position>,
}

impl<'r, 'a, 'p> Race<'r, 'a, 'p> {
    pub fn new(parser: &'r mut Parser<'a>, error: usize, budget: u64) -> Self {
        let max_work = parser.tokens.work + budget;
        Self { parser, error, best: None, max_work, seen: BTreeMap::new() }
    }

    pub fn reach(&self) -> usize {
        self.best.as_ref().map_or(0, |best| best.reach)
    }

    /// Whether no further trial can win, or may run.
    pub fn is_over(&self) -> bool {
        self.reach() >= FAR_ENOUGH || self.parser.tokens.work > self.max_work && self.best.is_some()
    }

    /// Runs `trial`, which counts only if it passes `min_reach` tokens from the error on.
    pub fn enter(&mut self, points: &'p [Point], mut trial: Trial, min_reach: usize) {
        let (mut exact, mut dfa_horizon) = (None, usize::MAX);
        let (reach, met_invalid_token) = loop {
            let reach = trial.passed().saturating_sub(self.error);
            if reach >= FAR_ENOUGH || reach >= min_reach && self.parser.tokens.work > self.max_work {
                break (reach, false);
            }
            let is_rough = reach >= ROUGH_REACH && self.parser.caret.is_none();
            if is_rough && trial.speculative.machine.dfa_horizon == 0 && self.parser.table.gll.is_some() {
                exact = Some(trial.speculative.clone());
                trial.speculative.machine.dfa_horizon = dfa_horizon;
            }
            match self.parser.try_next(&mut trial.speculative, &trial.patch) {
                (_, Outcome::Matched) if dfa_horizon == usize::MAX && self.is_known(&trial) => return,
                (_, Outcome::Matched) if reach >= EXACT_REACH && is_rough => {
                    // The general step takes the token after which states are compared.
                    let count = (reach + 2).next_multiple_of(stride(reach + 2)) - (reach + 2);
                    self.parser.hurry(&mut trial.speculative, count);
                }
                (_, Outcome::Matched) => {}
                (_, Outcome::Accepted) => break (usize::MAX, false),
                (token, _) => {
                    let Some(earlier) = exact.take().filter(|_| reach < EXACT_REACH) else {
                        break (reach, token.kind >= self.parser.table.terminal_count());
                    };
                    dfa_horizon = replace(&mut trial.speculative, earlier).cursor.count;
                    trial.speculative.machine.dfa_horizon = dfa_horizon;
                }
            }
        };
        // A bracket that stays open hides the layout of the lines after it, so any of those may fit by luck.
        let open = |position: Position| position.layout.brackets;
        let is_hiding = reach < FAR_ENOUGH
            && trial
                .patch
                .inserted
                .iter()
                .any(|&(it, _)| self.parser.table.names.opened_bracket(it).is_some())
            && trial
                .patch
                .resume
                .is_some_and(|resume| open(trial.speculative.cursor.position) > open(resume));
        let reach = if is_hiding { reach.min(min_reach) } else { reach };
        // No repair can be blamed for text that is no token.
        let is_excused = met_invalid_token && trial.patch.at == self.error && min_reach == MIN_REACH;
        if reach.saturating_add(is_excused.into()) >= min_reach && reach > self.reach() {
            self.best = Some(Repair { points, trial, reach });
        }
    }

    /// Whether an earlier trial was in this state.
    fn is_known(&mut self, trial: &Trial) -> bool {
        let (passed, distance) = (trial.passed(), trial.passed().abs_diff(self.error));
        if !distance.is_multiple_of(stride(distance)) {
            return false;
        }
        let position = trial.speculative.cursor.position;
        let hash = self.parser.fingerprint(&trial.speculative);
        hash.and_then(|hash| self.seen.insert((passed, hash), position)) == Some(position)
    }
}
