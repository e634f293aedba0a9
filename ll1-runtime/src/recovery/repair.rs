//! Phrase-level repair: one token inserted, deleted or replaced.
//!
//! A mistake may show only some tokens later, as a lost `if` does at its `then`, so places before the error
//! are tried too. And two repairs may both work until a far-off `end`, so they race until one is left.

use super::Driver;
use crate::Token;
use crate::error::push_quoted;
use crate::parser::{ErrorSite, Failure, Fork, Outcome, Patch};
use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

/// How many tokens before the error a repair may stand.
const LOOK_BACK: usize = 24;

/// A way to go on is believed once it has passed this many tokens, counting the one at fault.
pub(super) const CONVINCING: usize = 3;

/// The same for a repair before the error, where there are many more chances to be right by luck.
const CONVINCING_EARLIER: usize = 6;

/// The first lap of the race, in tokens. Each lap is twice as long as the last.
const FIRST_LAP: usize = 8;

/// Looking back is given up first, when less work than this is allowed.
const LOOK_BACK_ALLOWANCE: usize = super::FREE_WORK / 2;

/// A token at or before the error, and the parser just before it.
struct Place {
    fork: Fork,
    token: Token,
    /// The reader's position after the token.
    after: usize,
}

/// Among repairs that get equally far, the first of these is taken.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Edit {
    /// Of a token that continues or closes what is under way, such as `,` or `)`.
    InsertLink,
    Delete,
    /// Of a token that starts something, such as an operand.
    InsertOpener,
    Replace,
}

struct Candidate {
    /// How far before the error it stands, its edit, how high it leaves the stack, and whether it makes up
    /// a literal. So `;` comes before `+`, and a number with no value before `true`. The least is the best.
    rank: (usize, Edit, usize, bool),
    patch: Patch,
    fork: Fork,
    /// How many tokens it has passed from the error on; `usize::MAX` once it has accepted.
    reach: usize,
    is_running: bool,
    /// Whether it stopped at text that is no token, which no repair can be blamed for.
    is_excused: bool,
}

impl Candidate {
    fn new(rank: (usize, Edit, usize, bool), patch: Patch, fork: Fork) -> Self {
        Self { rank, patch, fork, reach: 0, is_running: true, is_excused: false }
    }

    fn deletes(&self) -> bool {
        matches!(self.rank.1, Edit::Delete | Edit::Replace)
    }

    fn is_convincing(&self) -> bool {
        match self.rank.0 {
            // An insertion matches the token at fault, which is as good a sign as matching a later one.
            0 => self.reach >= CONVINCING - usize::from(self.is_excused || !self.deletes()),
            _ => self.reach >= CONVINCING_EARLIER,
        }
    }

    /// Whether the two will do the same from here on.
    fn has_joined(&self, other: &Self) -> bool {
        fn state(Fork { machine, depth, cursor }: &Fork) -> impl PartialEq {
            (cursor.position, *depth, machine.top, machine.mode, &machine.frames)
        }
        state(&self.fork) == state(&other.fork)
    }
}

impl Driver<'_> {
    /// Takes the parser past the next error, in the default way.
    pub(super) fn repair(&mut self, failure: Failure) {
        let look_back = if self.allowance() > LOOK_BACK_ALLOWANCE { LOOK_BACK } else { 0 };
        self.advance_to(self.parser.unaffected(failure.count).saturating_sub(look_back), &Patch::NONE);
        let mut start = self.parser.fork();
        let earliest = start.clone();
        while start.cursor.count < self.parser.unaffected(failure.count)
            && self.parser.try_next(&mut start, &Patch::NONE).1 == Outcome::Matched
        {}
        let fault = self.parser.locate(&start, failure);
        let error = self.report(&start, &fault);

        let (allowance, work) = (self.allowance(), self.parser.reader.work);
        let places = if allowance > 0 { self.places(earliest, &fault) } else { Vec::new() };
        let candidates = self.candidates(&places);
        let best = self.race(candidates, fault.repair_prefix.at, work + allowance);
        self.spent += self.parser.reader.work - work;

        let assumption = match best {
            Some(best) => {
                self.apply(&best, fault.repair_prefix.at);
                error.map(|_| self.describe(&best, places[places.len() - 1 - best.rank.0].token))
            }
            None => self.resynchronise(&fault, error.is_some()),
        };
        if let (Some(error), Some(assumption)) = (error, assumption) {
            self.errors[error].assume(&assumption);
        }
    }

    /// The places from `fork` up to the error.
    fn places(&mut self, mut fork: Fork, fault: &ErrorSite) -> Vec<Place> {
        let mut places = Vec::new();
        loop {
            let (token, after) = self.parser.reader.token(fork.cursor.position, fork.machine.mode);
            places.push(Place { fork: fork.clone(), token, after });
            if fork.cursor.count >= fault.repair_prefix.at {
                return places;
            }
            if self.parser.try_next(&mut fork, &fault.repair_prefix).1 != Outcome::Matched {
                return Vec::new();
            }
        }
    }

    /// Every repair whose new token fits, the most likely first.
    fn candidates(&mut self, places: &[Place]) -> Vec<Candidate> {
        let mut candidates = Vec::new();
        for (index, Place { fork: here, token, after }) in places.iter().enumerate() {
            let (distance, at) = (places.len() - 1 - index, here.cursor.count);
            let start = &places[self.parser.unaffected(index)].fork;
            if token.kind != 0 {
                let patch = Patch { at, inserted: Vec::new(), resume: Some(*after) };
                candidates.push(Candidate::new((distance, Edit::Delete, 0, false), patch, start.clone()));
            }
            for terminal in 1..self.parser.table.terminal_count() {
                for replaces in [false, true].into_iter().take(if token.kind == 0 { 1 } else { 2 }) {
                    let resume = Some(if replaces { *after } else { here.cursor.position });
                    let (patch, mut fork) = (Patch { at, inserted: vec![terminal], resume }, start.clone());
                    while fork.cursor.count < at
                        && self.parser.try_next(&mut fork, &patch).1 == Outcome::Matched
                    {}
                    // A trial costs something even if it reads no real token.
                    self.parser.reader.work += 1;
                    if fork.cursor.count < at {
                        continue;
                    }
                    let (opened, outcome) = self.parser.try_inserted(&mut fork, &patch);
                    // Text that is no token is more likely junk than a token of another lexer mode.
                    let is_invalid = token.kind >= self.parser.table.terminal_count();
                    let edit = match (replaces, opened.required || is_invalid) {
                        (true, _) => Edit::Replace,
                        (false, true) => Edit::InsertOpener,
                        (false, false) => Edit::InsertLink,
                    };
                    if outcome == Outcome::Matched {
                        let rank =
                            (distance, edit, fork.height(), self.parser.table.names.is_literal(terminal));
                        candidates.push(Candidate::new(rank, patch, fork));
                    }
                }
            }
        }
        candidates.sort_by_key(|candidate| candidate.rank);
        candidates
    }

    /// The convincing candidate that gets furthest past the token at `fault`, reading until `most_work`.
    fn race(&mut self, mut running: Vec<Candidate>, fault: usize, most_work: usize) -> Option<Candidate> {
        let (mut best, mut goal) = (None::<Candidate>, FIRST_LAP);
        loop {
            let mut survivors: Vec<Candidate> = Vec::new();
            for mut candidate in running {
                self.run_lap(&mut candidate, fault, goal);
                if candidate.reach == usize::MAX {
                    // Only one that is preferred to it can still win.
                    best = Some(candidate);
                    break;
                }
                if candidate.is_running {
                    if !survivors.iter().any(|other| other.has_joined(&candidate)) {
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
            let is_too_dear = self.parser.reader.work + survivors.len() * goal > most_work;
            if survivors.is_empty() || has_accepted && is_too_dear {
                return best;
            }
            if !has_accepted && (survivors.len() == 1 || is_too_dear) {
                return survivors.into_iter().next();
            }
            (running, goal) = (survivors, 2 * goal);
        }
    }

    fn run_lap(&mut self, candidate: &mut Candidate, fault: usize, goal: usize) {
        let lag = fault + candidate.patch.inserted.len();
        while candidate.is_running && candidate.reach < goal {
            let (token, outcome) = self.parser.try_next(&mut candidate.fork, &candidate.patch);
            let passed = candidate.fork.cursor.count + usize::from(candidate.deletes());
            candidate.reach =
                if outcome == Outcome::Accepted { usize::MAX } else { passed.saturating_sub(lag) };
            candidate.is_running = outcome == Outcome::Matched;
            candidate.is_excused = token.kind >= self.parser.table.terminal_count();
        }
    }

    /// Makes the repair, and takes the parser past it and past the token at `fault`.
    fn apply(&mut self, repair: &Candidate, fault: usize) {
        let patch = &repair.patch;
        self.advance_to(patch.at, patch);
        if repair.deletes() {
            self.skip();
        }
        if repair.rank.1 == Edit::Delete {
            self.stand_in(repair.reach.saturating_sub(1).saturating_add(repair.rank.0));
        }
        let end = patch.at + patch.inserted.len();
        self.advance_to(
            1 + end.max(fault + patch.inserted.len() - usize::from(repair.deletes() && fault > 0)),
            patch,
        );
    }

    fn describe(&mut self, repair: &Candidate, token: Token) -> String {
        let (input, names) = (self.locator.input, self.parser.table.names);
        let mut old = String::new();
        push_quoted(&mut old, input.slice(token.start..token.end));
        let assumption = match repair.patch.inserted.first() {
            None => format!("ignored {old}"),
            Some(&new) if repair.deletes() => format!("read {old} as {}", names.worded(new)),
            Some(&new) => format!("missing {}", names.worded(new)),
        };
        if repair.rank.0 == 0 {
            return assumption;
        }
        let (line, column) = self.locator.locate(token.start);
        format!("{assumption} at {line}:{column}")
    }
}
