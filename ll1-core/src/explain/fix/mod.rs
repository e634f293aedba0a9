//! Looks for fixes. Each is an edit of the `Spec` that is compiled before it is believed, and whose parser is
//! compared with the old one to tell what it loses.

mod attributes;
mod candidates;
mod edit;
mod factor;
mod fold;
mod known;
mod lists;
mod non_empty;
mod precedence;
mod repetition;
mod search;
mod templates;
mod unfold;

pub(super) use attributes::{with_attributes_everywhere, with_preference};

use super::analysis::Analysis;
use super::causes::Cause;
use super::parsing::Predictor;
use super::{EditKind, Finding, FindingKind, Fix, Loss};
use crate::compile::CompileError;
use candidates::{lookaheads, preferences, rewrites, structural, unbounded};
use search::{FixSearch, Strategy};

/// How many items all the changed grammars that are compiled for one compile error may have together. Each
/// explained cause has an equal share, and at least one trial.
pub const MAX_CHECKED_ITEMS: usize = 200_000;

/// Finds the fixes of one compile error.
pub(super) struct Fixer<'a> {
    analysis: &'a Analysis<'a>,
    causes: &'a [Cause],
    /// The parser of the grammar as it is.
    before: Predictor<'a>,
    trials_per_cause: usize,
}

impl<'a> Fixer<'a> {
    /// `explained` is how many of the causes will ask for fixes.
    pub fn new(
        analysis: &'a Analysis<'a>,
        error: &'a CompileError,
        causes: &'a [Cause],
        explained: usize,
    ) -> Self {
        let trials_per_cause = (MAX_CHECKED_ITEMS / analysis.spec.cost() / explained.max(1)).max(1);
        Self { analysis, causes, before: Predictor::of_error(analysis.spec, error), trials_per_cause }
    }

    /// The fixes for the cause at `index`, and whether any trial was left out for want of budget.
    ///
    /// Those that lose nothing come first, the cheapest to run first, so `#![general]` is the last of them.
    pub fn fixes(&self, index: usize, finding: &Finding) -> (Vec<Fix>, bool) {
        let (analysis, cause, choice) = (self.analysis, &self.causes[index], finding.choice.as_ref());
        if matches!(finding.kind, FindingKind::Unproductive | FindingKind::TooLarge) {
            return (Vec::new(), false);
        }
        let is_ambiguous = finding.ambiguity.is_some();
        let is_lossless = |fix: &Fix| fix.loss == Loss::None;
        let mut search = FixSearch::new(analysis, &self.before, self.causes, index, self.trials_per_cause);
        // This one is the surest, so it has the first claim on the budget.
        let last_resort = search.run(Strategy::Unbounded, 1, || unbounded(analysis, cause, is_ambiguous));
        let restructured = || structural(analysis, cause, choice);
        let mut fixes = search.run(Strategy::Structure, if is_ambiguous { 2 } else { 3 }, restructured);
        let can_restructure = search.has_tried_an_edit();
        // No bounded lookahead and no rewrite can settle an input that has two trees.
        if !is_ambiguous {
            fixes.extend(search.run(Strategy::Nothing, 2, || rewrites(analysis, cause, choice)));
            fixes.extend(search.run(Strategy::Nothing, 2, || lookaheads(analysis, cause)));
        }
        if fixes.is_empty() && can_restructure {
            fixes.extend(search.run(Strategy::Lookahead, 2, restructured));
        }
        if !fixes.iter().any(is_lossless) || finding.kind == FindingKind::DanglingElse {
            let edits = || {
                let others = if can_restructure { restructured() } else { Vec::new() };
                // `#[prefer]` alone would give every operator the same precedence.
                let choice_to_order = choice.filter(|_| finding.kind != FindingKind::Operators);
                candidates::in_order(choice_to_order, preferences(analysis, cause, choice), others)
            };
            let mut preferring = search.run(Strategy::Preference, 1, edits);
            fixes.extend(preferring.pop());
        }
        // Beside a cheaper fix, it is worth showing only if it keeps the rules and brings no warning.
        let has_cheaper = fixes.iter().any(is_lossless);
        let is_handy = |fix: &Fix| !is_ambiguous && fix.changed.is_empty() && fix.adds_general();
        fixes.extend(
            last_resort.into_iter().filter(|fix| is_lossless(fix) && (!has_cheaper || is_handy(fix))),
        );
        // A fix of unknown cost is a trap, unless it is the usual one or the only one.
        if finding.kind != FindingKind::DanglingElse && fixes.iter().any(is_lossless) {
            fixes.retain(|fix| fix.loss != Loss::Unknown);
        }
        fixes.sort_by_key(|fix| (fix.loss.severity(), fix.adds_general()));
        (fixes, search.ran_out())
    }
}

impl Fix {
    /// Whether it adds `#![general]`.
    pub fn adds_general(&self) -> bool {
        self.edits.contains(&EditKind::General)
    }
}
