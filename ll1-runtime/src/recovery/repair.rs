//! Phrase-level repair: one token inserted, deleted or replaced.
//!
//! A mistake may show only some tokens later, as a lost `if` does at its `then`, so places before the error
//! are tried too. And two repairs may both work until a far-off `end`, so they race until one is left.

use super::driver::Driver;
use crate::Token;
use crate::error::push_quoted;
use crate::parser::{Cursor, ErrorSite, Outcome, Patch, SpeculativeParser, Stop};
use crate::source::Position;
use crate::token::MISINDENTED;
use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

/// How many tokens before the error a repair may stand.
const LOOK_BACK: usize = 24;

/// A way to go on is convincing once it has passed this many tokens, counting the one at fault.
pub(super) const MIN_REACH: usize = 3;

/// The same for a repair before the error, where there are many more chances to be right by luck.
const MIN_REACH_EARLIER: usize = 6;

/// The first lap of the race, in tokens. Each lap is twice as long as the last.
const FIRST_LAP: usize = 8;

/// Looking back is given up first, when less work than this is allowed.
const LOOK_BACK_BUDGET: u64 = super::budget::FREE_WORK / 2;

/// A token at or before the error, and the parser just before it.
struct RepairPoint {
    speculative: SpeculativeParser,
    token: Token,
    /// The end of the token before it, if that is known.
    last_end: Option<usize>,
    /// The token stream's position once the token is skipped.
    after: Position,
}

/// The kinds of repair, the most likely first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Edit {
    /// Of a token that continues or closes what is under way, such as `,` or `)`.
    InsertContinuation,
    Delete,
    /// Of a token that starts something, such as an operand.
    InsertOpener,
    Replace,
}

/// Among repairs that get equally far, the least is taken. The fields are in order of weight.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    /// How many tokens before the error it stands.
    distance: usize,
    edit: Edit,
    /// How high it leaves the stack. So `;` comes before `+`.
    height: usize,
    /// So a missing number, which has no value, comes before `true`, which would make one up.
    is_literal: bool,
}

struct Candidate {
    rank: Rank,
    patch: Patch,
    speculative: SpeculativeParser,
    /// How many tokens it has passed from the error on; `usize::MAX` once it has accepted.
    reach: usize,
    is_running: bool,
    /// Whether it stopped at text that is no token, which no repair can be blamed for.
    met_invalid_token: bool,
}

impl Candidate {
    fn new(rank: Rank, patch: Patch, speculative: SpeculativeParser) -> Self {
        Self { rank, patch, speculative, reach: 0, is_running: true, met_invalid_token: false }
    }

    fn deletes(&self) -> bool {
        matches!(self.rank.edit, Edit::Delete | Edit::Replace)
    }

    fn is_convincing(&self) -> bool {
        match self.rank.distance {
            // An insertion matches the token at fault, which is as good a sign as matching a later one.
            0 => self.reach >= MIN_REACH - usize::from(self.met_invalid_token || !self.deletes()),
            _ => self.reach >= MIN_REACH_EARLIER,
        }
    }

    /// Whether the two will do the same from here on.
    fn has_same_state(&self, other: &Self) -> bool {
        fn state(SpeculativeParser { machine, depth, cursor, .. }: &SpeculativeParser) -> impl PartialEq {
            (cursor.position, *depth, machine.top, machine.valid_set, &machine.frames)
        }
        !self.speculative.is_in_gll()
            && !other.speculative.is_in_gll()
            && state(&self.speculative) == state(&other.speculative)
    }
}

impl Driver<'_> {
    /// Takes the parser past the next error, in the default way.
    pub(super) fn repair(&mut self, failure: Stop) {
        let look_back = if self.budget_left() > LOOK_BACK_BUDGET { LOOK_BACK } else { 0 };
        let unaffected = self.parser.unaffected(failure.count);
        let earliest = self.approach(unaffected.saturating_sub(look_back));
        let mut start = earliest.clone();
        self.parser.speculate_to(&mut start, unaffected, &Patch::NONE);
        let site = self.parser.locate(&start, failure);
        let error = self.report(&start, &site);

        let (budget, work) = (self.budget_left(), self.parser.tokens.work);
        let points = if budget > 0 { self.repair_points(earliest, &site) } else { Vec::new() };
        let candidates = self.candidates(&points);
        let best = self.race(candidates, site.repair_prefix.at, work + budget);

        let assumption = match best {
            Some(best) => {
                let point = &points[points.len() - 1 - best.rank.distance];
                self.apply(&best, point, site.repair_prefix.at);
                error.map(|_| self.describe(&best, point))
            }
            None => self.synchronize(&site, error.is_some()),
        };
        if let (Some(error), Some(assumption)) = (error, assumption) {
            self.errors[error].assume(&assumption);
        }
    }

    /// The points from `speculative parser` up to the error.
    fn repair_points(&mut self, mut speculative: SpeculativeParser, site: &ErrorSite) -> Vec<RepairPoint> {
        let mut points: Vec<RepairPoint> = Vec::new();
        loop {
            let last_end = points.last().map(|point| point.token.end);
            let (token, Cursor { position: after, .. }) = self.parser.next_token(&speculative, &Patch::NONE);
            let after = self.parser.tokens.skipping(speculative.cursor.position, token, after);
            points.push(RepairPoint { speculative: speculative.clone(), token, last_end, after });
            if speculative.cursor.count >= site.repair_prefix.at {
                return points;
            }
            if self.parser.try_next(&mut speculative, &site.repair_prefix).1 != Outcome::Matched {
                return Vec::new();
            }
        }
    }

    /// Every repair whose new token fits, the most likely first.
    fn candidates(&mut self, points: &[RepairPoint]) -> Vec<Candidate> {
        let mut candidates = Vec::new();
        for (index, RepairPoint { speculative: here, token, after, .. }) in points.iter().enumerate() {
            let (distance, at) = (points.len() - 1 - index, here.cursor.count);
            let start = &points[self.parser.unaffected(index)].speculative;
            let can_skip = self.parser.tokens.can_skip(*token);
            if can_skip {
                let patch = Patch { at, inserted: Vec::new(), resume: Some(*after) };
                let rank = Rank { distance, edit: Edit::Delete, height: 0, is_literal: false };
                candidates.push(Candidate::new(rank, patch, start.clone()));
            }
            for inserted @ (terminal, _) in self.insertions(at) {
                for replaces in [false, true].into_iter().take(if can_skip { 2 } else { 1 }) {
                    let resume = Some(if replaces { *after } else { here.cursor.position });
                    let (patch, mut speculative) =
                        (Patch { at, inserted: vec![inserted], resume }, start.clone());
                    self.parser.speculate_to(&mut speculative, at, &patch);
                    // A trial costs something even if it reads no real token.
                    self.parser.tokens.work += 1;
                    if speculative.cursor.count < at {
                        continue;
                    }
                    let (opened, outcome) = self.parser.try_inserted(&mut speculative, &patch);
                    // Text that is no token is more likely junk than a token of another lexer valid-token set.
                    let is_invalid = token.kind >= self.parser.table.terminal_count();
                    let edit = match (replaces, opened.required || is_invalid) {
                        (true, _) => Edit::Replace,
                        (false, true) => Edit::InsertOpener,
                        (false, false) => Edit::InsertContinuation,
                    };
                    if outcome == Outcome::Matched {
                        let is_literal = self.parser.table.names.is_literal(terminal);
                        let rank = Rank { distance, edit, height: speculative.height(), is_literal };
                        candidates.push(Candidate::new(rank, patch, speculative));
                    }
                }
            }
        }
        candidates.sort_by_key(|candidate| candidate.rank);
        candidates
    }

    /// The convincing candidate that gets furthest past the token at `error_index`, reading until `max_work`.
    fn race(&mut self, mut running: Vec<Candidate>, error_index: usize, max_work: u64) -> Option<Candidate> {
        let (mut best, mut goal) = (None::<Candidate>, FIRST_LAP);
        loop {
            let mut survivors: Vec<Candidate> = Vec::new();
            for mut candidate in running {
                self.run_lap(&mut candidate, error_index, goal);
                if candidate.reach == usize::MAX {
                    // Only one that is preferred to it can still win.
                    best = Some(candidate);
                    break;
                }
                if candidate.is_running {
                    if !survivors.iter().any(|other| other.has_same_state(&candidate)) {
                        survivors.push(candidate);
                    }
                } else if candidate.is_convincing()
                    && best
                        .as_ref()
                        .is_none_or(|best| (candidate.reach, best.rank) > (best.reach, candidate.rank))
                {
                    best = Some(candidate);
                }
            }
            let has_accepted = best.as_ref().is_some_and(|best| best.reach == usize::MAX);
            let exceeds_budget = self.parser.tokens.work + survivors.len() as u64 * goal as u64 > max_work;
            if survivors.is_empty() || has_accepted && exceeds_budget {
                return best;
            }
            if !has_accepted && (survivors.len() == 1 || exceeds_budget) {
                return survivors.into_iter().next();
            }
            (running, goal) = (survivors, goal.saturating_mul(2));
        }
    }

    fn run_lap(&mut self, candidate: &mut Candidate, error_index: usize, goal: usize) {
        let lag = error_index + candidate.patch.inserted.len();
        while candidate.is_running && candidate.reach < goal {
            let (token, outcome) = self.parser.try_next(&mut candidate.speculative, &candidate.patch);
            let passed = candidate.speculative.cursor.count + usize::from(candidate.deletes());
            candidate.reach =
                if outcome == Outcome::Accepted { usize::MAX } else { passed.saturating_sub(lag) };
            candidate.is_running = outcome == Outcome::Matched;
            candidate.met_invalid_token = token.kind >= self.parser.table.terminal_count();
        }
    }

    /// Makes the repair, and takes the parser past it and past the token at `error_index`.
    fn apply(&mut self, repair: &Candidate, point: &RepairPoint, error_index: usize) {
        let patch = &repair.patch;
        self.advance_to(patch.at, patch);
        if repair.deletes() {
            self.pass_over(point.token, point.after);
        }
        if repair.rank.edit == Edit::Delete {
            self.match_error_rule(repair.reach.saturating_sub(1).saturating_add(repair.rank.distance));
        }
        let end = patch.at + patch.inserted.len();
        self.advance_to(
            1 + end
                .max(error_index + patch.inserted.len() - usize::from(repair.deletes() && error_index > 0)),
            patch,
        );
    }

    fn describe(&mut self, repair: &Candidate, &RepairPoint { token, last_end, .. }: &RepairPoint) -> String {
        let (input, names) = (self.locator.input, self.parser.table.names);
        let mut old = String::new();
        match input.slice(token.start..token.end) {
            _ if token.kind == MISINDENTED => old.push_str("it"),
            text if text.len() == 0 && token.kind < names.terminal_count() => {
                old.push_str(names.in_message(token.kind))
            }
            text => push_quoted(&mut old, text),
        }
        let assumption = match repair.patch.inserted.first() {
            None => format!("ignored {old}"),
            Some(&(new, _)) if repair.deletes() => format!("read {old} as {}", names.in_message(new)),
            Some(&(new, _)) => format!("missing {}", names.in_message(new)),
        };
        if repair.rank.distance == 0 {
            return assumption;
        }
        // As in the tree: a missing `)` stands after the last token, and a missing `if` where its rule starts.
        let last_end = last_end.filter(|_| repair.rank.edit == Edit::InsertContinuation);
        let (line, column) = self.locator.locate(last_end.unwrap_or(token.start));
        format!("{assumption} at {line}:{column}")
    }
}
