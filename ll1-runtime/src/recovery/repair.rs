//! The default recovery: a few tokens are inserted at one place, or one is deleted or replaced.
//!
//! A mistake may show only some tokens later, as a lost `if` does at its `then`, so places before the error are tried
//! too. A lost `}` may show only at the end of the input, and there the indentation tells the place.

use super::budget::FREE_WORK;
use super::candidates::Places;
use super::driver::Driver;
use super::race::{Race, Repair};
use super::resync::list_missing;
use crate::error::{Mistake, Opener, push_quoted};
use crate::parser::{Doubt, ErrorSite, LOOK_BACK, Patch, Point, SpeculativeParser, Stop};
use crate::token::MISINDENTED;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

/// As the budget runs out, the search for longer ways to finish a line is given up first, and then looking back.
const DETOUR_BUDGET: u64 = FREE_WORK / 4 * 3;
const LOOK_BACK_BUDGET: u64 = FREE_WORK / 2;

/// A head that is half written shows within this many tokens of its block.
const BLOCK_REACH: usize = 256;

/// An error, and where it may be repaired.
pub(super) struct Finding {
    pub site: ErrorSite,
    /// Its index, if it is listed.
    error: Option<usize>,
    pub places: Places,
}

impl Driver<'_, '_> {
    /// The doubts that a repair of `failure` may follow up, if the parser stood after `origin` tokens.
    pub(super) fn doubts(&self, origin: usize, failure: Stop) -> Vec<Doubt> {
        let may_look_back = self.budget_left() > LOOK_BACK_BUDGET && self.surveyed.is_some();
        if may_look_back { self.survey.doubts(origin, failure.count) } else { Vec::new() }
    }

    /// Takes the parser past the next error, in the default way.
    pub(super) fn repair(&mut self, failure: Stop, doubts: &[Doubt]) {
        let finding @ Finding { error, .. } = self.examine(failure, doubts, true);
        if let Some(best) = self.race(&finding) {
            self.describe(&best, &finding);
            self.apply(best, finding.site.repair_prefix.at);
        } else if let (Some(assumption), Some(error)) = (self.synchronize(&finding.site, error), error) {
            self.errors[error].assume(&assumption);
        }
    }

    pub(super) fn race<'p>(&mut self, Finding { site, places, .. }: &'p Finding) -> Option<Repair<'p>> {
        let budget = self.budget_left();
        self.parser.valid_rest = self.valid_rest;
        let mut race = Race::new(&mut self.parser, site.repair_prefix.at, budget);
        race.run(places);
        race.best
    }

    /// Reports the error, and leaves the parser before every place that a repair may have. The output hears of those
    /// moves if it `builds`.
    pub(super) fn examine(&mut self, failure: Stop, doubts: &[Doubt], builds: bool) -> Finding {
        let (budget, unaffected) = (self.budget_left(), self.parser.unaffected(failure.count));
        let window = unaffected.saturating_sub(if budget > LOOK_BACK_BUDGET { LOOK_BACK } else { 0 });
        let may_detour = budget > DETOUR_BUDGET;
        let nearby = self.parser.cursor.count.max(failure.count.saturating_sub(BLOCK_REACH))..=failure.count;
        let block_start = self.survey.block_start().filter(|count| may_detour && nearby.contains(count));
        let counts = doubts.iter().map(|doubt| doubt.count).chain(block_start);
        let first = counts.map(|count| self.parser.unaffected(count)).fold(window, usize::min);

        let mut earliest = match builds {
            true => self.approach(first),
            false => self.uncharged(|this| this.parser.approach(&mut (), first)),
        };
        let block_start =
            block_start.map_or(Vec::new(), |count| self.points_at(&mut earliest.clone(), count));
        let mut far = Vec::new();
        for &doubt in doubts {
            let mut start = earliest.clone();
            let points = self.points_at(&mut start, doubt.count);
            if start.cursor.count <= window {
                earliest = start;
            }
            far.push((doubt, points));
        }
        self.uncharged(|this| this.parser.speculate_to(&mut earliest, window, &Patch::NONE));
        let mut start = earliest.clone();
        self.parser.speculate_to(&mut start, unaffected, &Patch::NONE);
        let site = self.parser.locate(&start, failure);
        let (error, count) = (self.report(&start, &site), site.repair_prefix.at);

        let near =
            if budget > 0 { self.parser.points(earliest, count, &site.repair_prefix) } else { Vec::new() };
        far.retain(|(doubt, _)| doubt.count <= count);
        // Those near the error may need its witness to get past decisions that look ahead.
        for (doubt, points) in &mut far {
            if let Some(index) =
                near.iter().position(|point| point.count() == doubt.count && points.is_empty())
            {
                *points = near[self.parser.unaffected(index)..=index].to_vec();
            }
        }
        let mut expected = Vec::from_iter(1..self.parser.table.terminal_count());
        if error.is_some() {
            expected.retain(|&terminal| self.expected.iter().any(|it| it.terminal == terminal));
        }
        // Programs compare a message that is not summarized, and it tells the repair. So that must not depend on more.
        let is_free = error.is_some_and(|error| self.errors[error].is_summarized());
        let frequencies = if is_free { self.survey.frequencies.clone() } else { Vec::new() };
        Finding {
            site,
            error,
            places: Places { near, expected, doubts: far, block_start, may_detour, frequencies },
        }
    }

    /// The points for a change after `count` tokens. `speculative` moves up to the first.
    fn points_at(&mut self, speculative: &mut SpeculativeParser, count: usize) -> Vec<Point> {
        let unaffected = self.parser.unaffected(count);
        self.uncharged(|this| this.parser.speculate_to(speculative, unaffected, &Patch::NONE));
        let points = self.parser.points(speculative.clone(), count, &Patch::NONE);
        if points.last().is_some_and(|last| last.count() == count) { points } else { Vec::new() }
    }

    /// Where the new tokens of `repair` are written. As in the tree, a missing `)` stands after the last token, and a
    /// missing `if` where its rule starts.
    fn offset_of(&self, Repair { points, trial, .. }: &Repair<'_>) -> usize {
        let Point { speculative, token, .. } = &points[points.len() - 1];
        let (position, at) = (speculative.cursor.position, trial.patch.at);
        let starts_rule = match trial.patch.inserted[..] {
            [(only, _)] if trial.opens => match self.parser.table.names.literal(only) {
                b"," | b";" => false,
                // The `{` of a block ends the line before, and so does what that line is short of.
                _ if self.parser.is_line_end(position, *token) => {
                    let is_blank =
                        self.locator.input.slice(token.start..token.end).as_bytes().trim_ascii().is_empty();
                    !is_blank && self.parser.table.names.literal(only) != b"{" && !self.is_doubted(at)
                }
                _ => true,
            },
            _ => false,
        };
        if trial.deletes || starts_rule { token.start } else { self.parser.end_before(position, *token) }
    }

    fn is_doubted(&self, count: usize) -> bool {
        self.survey.doubts(count, count).first().is_some_and(|doubt| doubt.count == count)
    }

    /// Notes what the repair means for the error and its edits. The parser must not have moved since the race.
    pub(super) fn describe(&mut self, repair @ Repair { points, trial, .. }: &Repair<'_>, finding: &Finding) {
        if let Some(error) = finding.error {
            let assumption = self.explain(error, repair, finding);
            self.errors[error].assume(&assumption);
        }
        let SpeculativeParser { machine, cursor, .. } = &points[points.len() - 1].speculative;
        self.change.offset = self.offset_of(repair);
        (self.change.valid_set, self.change.layout) = (machine.valid_set, cursor.position.layout);
        self.reindent(points[self.parser.unaffected(points.len() - 1)].speculative.clone(), &trial.patch);
    }

    /// Makes the repair, and takes the parser past it and past the token at `error_index`.
    pub(super) fn apply(&mut self, Repair { points, trial, reach }: Repair<'_>, error_index: usize) {
        let (patch, point) = (&trial.patch, &points[points.len() - 1]);
        // The trial has shown that these tokens fit, so the lookahead DFAs may see them.
        self.parser.machine.dfa_horizon =
            if self.parser.caret.is_none() { trial.speculative.cursor.count } else { 0 };
        self.advance_to(patch.at, patch);
        if trial.deletes {
            self.pass_over(point.token, point.after);
        }
        let reach = reach.saturating_sub(1).saturating_add(error_index - patch.at);
        if patch.inserted.is_empty() && self.match_error_rule(reach) {
            // The parser has left the way that the trial took.
            self.parser.machine.dfa_horizon = 0;
        }
        self.change.inserted.clone_from(&patch.inserted);
        let end = patch.at + patch.inserted.len();
        let past_error = error_index + patch.inserted.len() - usize::from(trial.deletes && error_index > 0);
        self.advance_to(1 + end.max(past_error), patch);
        self.parser.machine.dfa_horizon = 0;
    }

    /// The innermost at the place of `repair`.
    pub(super) fn opener_at(&self, repair: &Repair<'_>, places: &Places) -> Option<Opener> {
        let doubt = places.doubts.iter().find(|(doubt, _)| doubt.count == repair.trial.patch.at);
        let opener = doubt.map_or_else(|| self.opener(), |(doubt, _)| doubt.opener);
        opener.filter(|opener| opener.token.end <= self.offset_of(repair))
    }

    /// Gives the error its summary, and tells what is assumed.
    fn explain(
        &mut self,
        error: usize,
        repair: &Repair<'_>,
        Finding { site, places, .. }: &Finding,
    ) -> String {
        let (Repair { points, trial, .. }, offset) = (repair, self.offset_of(repair));
        let Point { ref speculative, token, .. } = points[points.len() - 1];
        let (input, names, inserted) =
            (self.locator.input, self.parser.table.names, &trial.patch.inserted[..]);
        let is_at_error = trial.patch.at == site.repair_prefix.at;
        let ends_line =
            offset < token.start || self.parser.end_before(speculative.cursor.position, token) == offset;
        let ends_line = ends_line && self.parser.is_line_end(speculative.cursor.position, token);
        let (removed, opener) = (trial.deletes.then_some(token), self.opener_at(repair, places));
        let mistake = Mistake { removed, inserted, offset, is_at_error, ends_line, opener };
        self.locator.blame(&mut self.errors[error], &names, &self.expected, &mistake);
        self.change.is_explained = true;

        let mut old = String::new();
        match input.slice(token.start..token.end) {
            _ if token.kind == MISINDENTED => old.push_str("it"),
            text if text.len() == 0 && token.kind < names.terminal_count() => {
                old.push_str(names.in_message(token.kind))
            }
            text => push_quoted(&mut old, text),
        }
        let assumption = match inserted.first() {
            None => format!("ignored {old}"),
            Some(&(new, _)) if trial.deletes => format!("read {old} as {}", names.in_message(new)),
            Some(_) => list_missing(inserted.iter().map(|&(new, _)| names.in_message(new))),
        };
        if is_at_error {
            return assumption;
        }
        let (line, column) = self.locator.locate(offset);
        format!("{assumption} at {line}:{column}")
    }
}
