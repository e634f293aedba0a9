//! Tries edits on one cause.
//!
//! An edit often moves a conflict, or uncovers the next one. So whatever it leaves is edited in turn, a few
//! times over, and only a grammar with no problem but those of the other causes counts.

use super::candidates::{in_order, lookaheads, preferences, structural, unbounded};
use super::edit::Edit;
use super::known::KnownProblems;
use crate::compile::{CompileError, ItemId, ItemKind, Notation, Problem, Spec, compile};
use crate::explain::analysis::Analysis;
use crate::explain::budget::Budget;
use crate::explain::causes::{Cause, conflicting};
use crate::explain::loss::{Change, MAX_LOSS_STEPS, dead_parts};
use crate::explain::parsing::{Chart, Predictor};
use crate::explain::{Choice, EditKind, Fix, Loss, Sentence, examples};
use crate::{RuleId, graph};
use std::borrow::Cow;
use std::collections::HashSet;

/// How many edits one fix may be made of, unless they lead to `#![general]`.
const MAX_EDITS: usize = 5;

/// How many times one fix may add `#[prefer]`.
const MAX_PREFERENCES: usize = 2;

/// How many changed grammars are compiled for each strategy.
const MAX_TRIALS: usize = 12;

/// What a search may do to the problems that its first edit leaves.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Strategy {
    Nothing,
    /// Rewrite rules.
    Structure,
    /// That, or add `#[lookahead(k)]`.
    Lookahead,
    /// Rewrite rules, and then add `#[prefer]`.
    Preference,
    /// Add `#[rewrite]` or `#![general]`, and rewrite only what these cannot take.
    Unbounded,
}

/// The edits so far.
#[derive(Clone, Default)]
struct EditHistory {
    edits: Vec<EditKind>,
    steps: usize,
    drops_sentences: bool,
    merges_empty: bool,
    must_accept: Vec<Sentence>,
}

pub(super) struct FixSearch<'a> {
    analysis: &'a Analysis<'a>,
    before: &'a Predictor<'a>,
    cause: &'a Cause,
    known: KnownProblems,
    /// The user's rules on the cycles of left recursion that are other causes.
    other_cycles: Vec<RuleId>,
    /// Ids from this one on are free.
    next_id: usize,
    /// The trials that are left for this cause; those that the current strategy may make, and has made.
    trials_left: usize,
    allowed: usize,
    made: usize,
    ran_out: bool,
}

impl<'a> FixSearch<'a> {
    /// The search for the cause at `index`.
    pub fn new(
        analysis: &'a Analysis<'a>,
        before: &'a Predictor<'a>,
        causes: &'a [Cause],
        index: usize,
        trials: usize,
    ) -> Self {
        let next_id = analysis.spec.first_free_id();
        let others = causes[..index].iter().chain(&causes[index + 1..]);
        let cycles = others.clone().flat_map(|other| match &other.problems[0] {
            Problem::LeftRecursion { rules, .. } => rules.as_slice(),
            _ => &[],
        });
        Self {
            analysis,
            before,
            cause: &causes[index],
            known: KnownProblems::new(analysis, others, ItemId::new(next_id)),
            other_cycles: cycles.map(|&rule| analysis.owner(rule)).collect(),
            next_id,
            trials_left: trials,
            allowed: 0,
            made: 0,
            ran_out: false,
        }
    }

    /// The first fix that loses something, if it is found before the first that does not, and then that one.
    /// It may use one `share`-th of the trials that are left.
    pub fn run(&mut self, strategy: Strategy, share: usize, edits: impl Fn() -> Vec<Edit>) -> Vec<Fix> {
        (self.allowed, self.made) = (self.trials_left.div_ceil(share).min(MAX_TRIALS), 0);
        self.ran_out |= self.allowed == 0;
        let mut fixes = Vec::new();
        for edit in if self.allowed > 0 { edits() } else { Vec::new() } {
            let Some(fix) = self.try_edit(edit, EditHistory::default(), strategy) else { continue };
            if strategy == Strategy::Preference && !fix.edits.contains(&EditKind::Prefer) {
                continue;
            }
            let is_lossless = fix.loss == Loss::None;
            if is_lossless || fixes.is_empty() {
                fixes.push(fix);
            }
            if is_lossless {
                break;
            }
        }
        self.trials_left -= self.made;
        fixes
    }

    /// Whether the last run had anything to try.
    pub fn has_tried_an_edit(&self) -> bool {
        self.made > 0
    }

    /// Whether a trial was left out for want of budget.
    pub fn ran_out(&self) -> bool {
        self.ran_out
    }

    /// Compiles an edit, and goes on with whatever it leaves.
    fn try_edit(&mut self, mut edit: Edit, mut history: EditHistory, strategy: Strategy) -> Option<Fix> {
        if self.made == self.allowed {
            self.ran_out |= self.allowed < MAX_TRIALS;
            return None;
        }
        if !edit.spread_over_instances(self.analysis.spec) {
            return None;
        }
        let changed = changed_rules(self.analysis.spec, &edit.spec);
        if edit.reshapes_opaque_rule(self.analysis, &changed) {
            return None;
        }
        self.made += 1;
        edit.number(&changed, &mut self.next_id);
        let Edit { spec, kinds, drops_sentences, merges_empty, must_accept } = edit;
        if kinds.contains(&EditKind::General) {
            history.edits.retain(|edit| !matches!(edit, EditKind::Rewrite(_)));
        }
        history.edits.extend(kinds);
        history.steps += 1;
        history.drops_sentences |= drops_sentences;
        history.merges_empty |= merges_empty;
        history.must_accept.extend(must_accept);
        let trial = self.with_other_cycles_fixed(&spec, &history);
        let outcome = compile(&trial);
        // Reject an edit that changes which rules are nullable. In `A -> A? | "c"`, dropping the `?` because
        // `A` is nullable anyway would remove the very reason why it is.
        let sets = outcome.as_ref().map_or_else(|error| &error.sets, |compiled| &compiled.original_sets);
        let mut rules = (0..self.analysis.spec.rules.len()).map(RuleId::new);
        if rules.any(|rule| sets.nullable(rule) != self.analysis.sets.nullable(rule)) {
            return None;
        }
        let error = match &outcome {
            Ok(compiled) => {
                return self.finish(&spec, history, changed, &Predictor::of_compiled(&trial, compiled));
            }
            Err(error) => error,
        };
        let analysis = Analysis::new(&spec, error);
        let Some(cause) = self.known.first_unknown(&analysis, &error.problems) else {
            let is_checked = !self.is_only_postponed(&spec, error);
            return is_checked
                .then(|| self.finish(&spec, history, changed, &Predictor::of_error(&trial, error)))?;
        };
        let edits = next_edits(&analysis, &cause, &history, strategy);
        edits.into_iter().find_map(|edit| self.try_edit(edit, history.clone(), strategy))
    }

    /// Left recursion anywhere keeps `#[rewrite]` from factoring, so a trial of that attribute takes it as fixed.
    fn with_other_cycles_fixed<'spec>(&self, spec: &'spec Spec, history: &EditHistory) -> Cow<'spec, Spec> {
        let mut trial = Cow::Borrowed(spec);
        let adds_rewrite = history.edits.iter().any(|edit| matches!(edit, EditKind::Rewrite(_)));
        // In the textbook notation the attribute is on every rule anyway. A changed rule may be on another cycle.
        if adds_rewrite
            && spec.notation == Notation::Tokens
            && !history.edits.iter().any(EditKind::rewrites_rules)
        {
            for other in self.other_cycles.iter().filter(|&&other| other != self.cause.rule) {
                let rule = &mut trial.to_mut().rules[other.index()];
                (rule.rewrite, rule.any_lookahead, rule.lookahead) = (true, true, 1);
            }
        }
        trial
    }

    /// Whether the conflict is gone only because it waits for a rewrite that another problem holds up.
    fn is_only_postponed(&self, spec: &Spec, error: &CompileError) -> bool {
        let rule = &spec.rules[self.cause.rule.index()];
        let is_conflict = matches!(self.cause.problems[0], Problem::Conflict { .. });
        is_conflict && rule.rewrite && !rule.any_lookahead && error.rewritten.is_none()
    }

    /// Finds out what the edits cost. None if they reject the very input that they are meant to take.
    fn finish(
        &self,
        spec: &Spec,
        history: EditHistory,
        mut changed: Vec<RuleId>,
        after: &Predictor,
    ) -> Option<Fix> {
        let EditHistory { edits, steps, drops_sentences, merges_empty, must_accept } = history;
        let mut budget = Budget::new(MAX_LOSS_STEPS);
        if must_accept
            .iter()
            .any(|one| Chart::new(after, one, &mut budget).is_some_and(|chart| !chart.accepts()))
        {
            return None;
        }
        let (change, adds_preference) =
            (Change { before: self.before, after }, edits.contains(&EditKind::Prefer));
        let loss = match drops_sentences {
            true => change.loss_in(&changed),
            false => change.loss(|loser| {
                // An earlier step may have dropped a `#[prefer]` where the new one stands.
                adds_preference && steps > 1 && changed.contains(&after.owner(loser.rule))
                    || merges_empty && after.sets.nullable_word(&after.grammar.production(loser).body)
            }),
        };
        let mut dead = if adds_preference { dead_parts(spec, after) } else { Vec::new() };
        if !dead.is_empty() {
            let dead_already = dead_parts(self.analysis.spec, self.before);
            dead.retain(|part| !dead_already.contains(part));
        }
        let mut unused = Vec::new();
        if edits.iter().any(EditKind::rewrites_rules) {
            let entries = self.analysis.grammar.entries().iter().map(|entry| entry.index());
            let before = reachable(self.analysis.spec, entries.collect());
            // Rules that were out of reach all along stay, and so does what they use.
            let roots = (0..before.len()).filter(|&rule| !before[rule] || spec.rules[rule].is_entry);
            let after = reachable(spec, roots.collect());
            unused.extend((0..before.len()).filter(|&rule| !after[rule]).map(RuleId::new));
            changed.retain(|rule| after[rule.index()]);
        }
        let mut templates = HashSet::new();
        changed.retain(|rule| {
            spec.rules[rule.index()].instance.as_ref().is_none_or(|it| templates.insert(&it.template))
        });
        unused.retain(|rule| self.analysis.spec.rules[rule.index()].instance.is_none());
        Some(Fix { spec: spec.clone(), edits, changed, unused, loss, dead })
    }
}

/// What a strategy tries on a cause that the edits so far have left.
fn next_edits(analysis: &Analysis, cause: &Cause, history: &EditHistory, strategy: Strategy) -> Vec<Edit> {
    if strategy == Strategy::Unbounded {
        return unbounded(analysis, cause, false);
    }
    // Respelling a list either removes the conflict or leaves it as it was.
    if strategy == Strategy::Nothing
        || history.steps == MAX_EDITS
        || history.edits.ends_with(&[EditKind::SeparatedList])
    {
        return Vec::new();
    }
    let choice = match &cause.problems[0] {
        problem @ Problem::Conflict { terminals, .. } if !terminals.is_empty() => {
            Some(examples::illustrate(analysis, &conflicting(problem), terminals))
        }
        _ => None,
    };
    let choice = choice.as_ref();
    // Rewriting a rule would drop each `#[prefer]` that was just added.
    let preferred = history.edits.iter().filter(|edit| **edit == EditKind::Prefer).count();
    let rewritten = if preferred > 0 { Vec::new() } else { structural(analysis, cause, choice) };
    match strategy {
        Strategy::Lookahead => lookaheads(analysis, cause).into_iter().chain(rewritten).collect(),
        // In a rule that the fix has rewritten, only the familiar `#[prefer]` is offered: a greedy optional part.
        Strategy::Preference
            if choice.is_some_and(Choice::is_optional_part) && preferred < MAX_PREFERENCES =>
        {
            in_order(choice, preferences(analysis, cause, choice), rewritten)
        }
        _ => rewritten,
    }
}

fn changed_rules(before: &Spec, after: &Spec) -> Vec<RuleId> {
    let is_renamed = |rule: RuleId| {
        before.rules.get(rule.index()).is_some_and(|old| old.name != after.rules[rule.index()].name)
    };
    let is_changed = |&index: &usize| {
        let mut has_new_name = is_renamed(RuleId::new(index));
        after.visit_rule(RuleId::new(index), &mut |item| {
            has_new_name |= matches!(item.kind, ItemKind::Rule(used) if is_renamed(used));
        });
        has_new_name
            || before.rules.get(index).is_none_or(|old| old.alternatives != after.rules[index].alternatives)
    };
    (0..after.rules.len()).filter(is_changed).map(RuleId::new).collect()
}

fn reachable(spec: &Spec, roots: Vec<usize>) -> Vec<bool> {
    let mut used = vec![Vec::new(); spec.rules.len()];
    for (index, used) in used.iter_mut().enumerate() {
        spec.visit_rule(RuleId::new(index), &mut |item| {
            if let ItemKind::Rule(rule) = item.kind {
                used.push(rule.index());
            }
        });
    }
    graph::reachable(&used, roots)
}
