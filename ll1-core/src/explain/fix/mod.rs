//! Looks for fixes. Each is an edit of the `Spec` that is compiled before it is believed.
//!
//! An edit often moves a conflict, or uncovers the next one. So whatever it leaves is edited in turn, a few
//! times over, and only a grammar with no problem but those of the other causes counts.

mod attributes;
mod candidates;
mod edit;
mod factor;
mod fold;
mod known;
mod lists;
mod precedence;
mod rejects;
mod repetition;
mod unfold;

use super::analysis::Analysis;
use super::causes::{Cause, conflicting};
use super::{Choice, EditKind, Finding, FindingKind, Fix, Loss, examples};
use crate::RuleId;
use crate::compile::{ItemId, ItemKind, Problem, Spec, compile};
use crate::graph;
use candidates::{lookaheads, preferences, rewrites, structural};
use edit::Edit;
use known::KnownProblems;

/// How many edits one fix may be made of.
const MAX_EDITS: usize = 5;

/// How many things one fix may give up.
const MAX_LOSSES: usize = 2;

/// How many changed grammars are compiled for each way to fix one cause.
const MAX_TRIALS: usize = 12;

/// How many items all the changed grammars that are compiled for one compile error may have together.
pub const MAX_CHECKED_ITEMS: usize = 100_000;

/// What a search may do to the problems that its first edit leaves.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Strategy {
    Nothing,
    /// Rewrite rules.
    Structure,
    /// That, or add `#[lookahead]`.
    Lookahead,
    /// Rewrite rules, and then add `#[prefer]`.
    Preference,
}

/// The search for the fixes of one compile error.
pub(super) struct Fixer<'a> {
    analysis: &'a Analysis<'a>,
    problems: &'a [Problem],
    causes: &'a [Cause],
    /// The cost of compiling the grammar once, and what is left to spend.
    size: usize,
    budget: usize,
    /// Ids from this one on are free.
    first_new: usize,
    next_id: usize,
    trials: usize,
    /// Whether a trial was left out for want of budget.
    pub ran_out: bool,
}

/// The edits so far.
#[derive(Clone, Default)]
struct EditHistory {
    edits: Vec<EditKind>,
    losses: Vec<Loss>,
}

impl<'a> Fixer<'a> {
    pub fn new(analysis: &'a Analysis<'a>, problems: &'a [Problem], causes: &'a [Cause]) -> Self {
        let (mut size, mut first_new) = (0, 0);
        for alternative in analysis.spec.rules.iter().flat_map(|rule| &rule.alternatives) {
            size += 1;
            first_new = first_new.max(alternative.id.index() + 1);
            alternative.visit_items(&mut |item| {
                size += 1;
                first_new = first_new.max(item.id.index() + 1);
                if let ItemKind::Group(inner) = &item.kind {
                    first_new = inner.iter().map(|inner| inner.id.index() + 1).fold(first_new, usize::max);
                }
            });
        }
        // However large the grammar, its first problem gets one trial.
        let budget = MAX_CHECKED_ITEMS.max(size);
        Self {
            analysis,
            problems,
            causes,
            size,
            budget,
            first_new,
            next_id: first_new,
            trials: 0,
            ran_out: false,
        }
    }

    /// The fixes for the cause at `index`, the best first.
    pub fn fixes(&mut self, index: usize, finding: &Finding) -> Vec<Fix> {
        if !self.can_afford() {
            return Vec::new();
        }
        let (analysis, problems, cause) = (self.analysis, self.problems, &self.causes[index]);
        let choice = finding.choice.as_ref();
        let others = self.causes.iter().enumerate().filter(|(other, _)| *other != index);
        let known = KnownProblems::new(analysis, others.map(|(_, other)| other), ItemId::new(self.first_new));
        let search = |fixer: &mut Self, strategy, edits: &dyn Fn() -> Vec<Edit>| {
            fixer.trials = 0;
            let edits = if fixer.can_afford() { edits() } else { Vec::new() };
            edits.into_iter().find_map(|edit| fixer.try_edit(&known, edit, EditHistory::default(), strategy))
        };
        let restructured = || structural(analysis, cause, choice);
        let mut fixes: Vec<_> = search(self, Strategy::Structure, &restructured).into_iter().collect();
        let can_restructure = self.trials > 0;
        // No attribute but `#[prefer]` can settle an input that has two trees.
        if finding.ambiguity.is_none() {
            fixes.extend(search(self, Strategy::Nothing, &|| rewrites(analysis, cause, choice)));
            fixes.extend(search(self, Strategy::Nothing, &|| lookaheads(analysis, cause)));
        }
        if fixes.is_empty() && can_restructure {
            fixes.extend(search(self, Strategy::Lookahead, &restructured));
        }
        if fixes.is_empty() || finding.kind == FindingKind::DanglingElse {
            let edits = || {
                let others = if can_restructure { restructured() } else { Vec::new() };
                // `#[prefer]` alone would give every operator the same precedence.
                let choice_to_order = choice.filter(|_| finding.kind != FindingKind::Operators);
                in_order(choice_to_order, preferences(analysis, problems, cause, choice), others)
            };
            fixes.extend(search(self, Strategy::Preference, &edits).filter(|fix| !fix.losses.is_empty()));
        }
        fixes
    }

    /// Compiles an edit, and goes on with whatever it leaves.
    fn try_edit(
        &mut self,
        known: &KnownProblems,
        mut edit: Edit,
        mut history: EditHistory,
        strategy: Strategy,
    ) -> Option<Fix> {
        if self.trials == MAX_TRIALS || !self.can_afford() {
            return None;
        }
        self.trials += 1;
        self.budget -= self.size;
        let changed = changed_rules(self.analysis.spec, &edit.spec);
        edit.number(&changed, &mut self.next_id);
        let Edit { spec, kind, loss } = edit;
        history.edits.push(kind);
        history.losses.extend(loss);
        let outcome = compile(&spec);
        // Reject an edit that changes which rules are nullable. In `A -> A? | "c"`, dropping the `?` because
        // `A` is nullable anyway would remove the very reason why it is.
        let sets = outcome.as_ref().map_or_else(|error| &error.sets, |compiled| &compiled.original_sets);
        let mut rules = (0..self.analysis.spec.rules.len()).map(RuleId::new);
        if rules.any(|rule| sets.nullable(rule) != self.analysis.sets.nullable(rule)) {
            return None;
        }
        let Err(error) = outcome else { return Some(self.finish(spec, history, changed)) };
        let analysis = Analysis::new(&spec, &error);
        let Some(cause) = known.first_unknown(&analysis, &error.problems) else {
            return Some(self.finish(spec, history, changed));
        };
        // Respelling a list either removes the conflict or leaves it as it was.
        if strategy == Strategy::Nothing
            || history.edits.len() == MAX_EDITS
            || history.edits.ends_with(&[EditKind::SeparatedList])
        {
            return None;
        }
        let choice = match &cause.problems[0] {
            problem @ Problem::Conflict { terminals, .. } if !terminals.is_empty() => {
                Some(examples::illustrate(&analysis, &conflicting(problem), terminals))
            }
            _ => None,
        };
        let choice = choice.as_ref();
        // Rewriting a rule drops its marks, and what they were said to give up would no longer hold.
        let is_marked = history.edits.contains(&EditKind::Prefer);
        let rewritten = if is_marked { Vec::new() } else { structural(&analysis, &cause, choice) };
        let edits = match strategy {
            Strategy::Lookahead => lookaheads(&analysis, &cause).into_iter().chain(rewritten).collect(),
            // In a rule that the fix has rewritten, only the familiar mark is offered: a greedy optional part.
            Strategy::Preference
                if choice.is_some_and(Choice::is_optional_part) && history.losses.len() < MAX_LOSSES =>
            {
                in_order(choice, preferences(&analysis, &error.problems, &cause, choice), rewritten)
            }
            _ => rewritten,
        };
        edits.into_iter().find_map(|edit| self.try_edit(known, edit, history.clone(), strategy))
    }

    fn can_afford(&mut self) -> bool {
        self.ran_out |= self.budget < self.size;
        !self.ran_out
    }

    fn finish(&self, spec: Spec, history: EditHistory, mut changed: Vec<RuleId>) -> Fix {
        let mut unused = Vec::new();
        if history.edits.iter().any(EditKind::rewrites_rules) {
            let (before, after) = (reachable(self.analysis.spec), reachable(&spec));
            unused.extend((0..before.len()).filter(|&rule| before[rule] && !after[rule]).map(RuleId::new));
            changed.retain(|rule| after[rule.index()] || before.get(rule.index()) == Some(&false));
        }
        Fix { spec, edits: history.edits, changed, unused, losses: history.losses }
    }
}

/// Alternatives that start alike are factored before one is preferred, which would throw the other away.
fn in_order(choice: Option<&Choice>, preferences: Vec<Edit>, rewritten: Vec<Edit>) -> Vec<Edit> {
    let (first, second) = match choice.is_some_and(Choice::is_optional_part) {
        true => (preferences, rewritten),
        false => (rewritten, preferences),
    };
    first.into_iter().chain(second).collect()
}

fn changed_rules(before: &Spec, after: &Spec) -> Vec<RuleId> {
    let is_changed = |&index: &usize| {
        before.rules.get(index).is_none_or(|old| old.alternatives != after.rules[index].alternatives)
    };
    (0..after.rules.len()).filter(is_changed).map(RuleId::new).collect()
}

fn reachable(spec: &Spec) -> Vec<bool> {
    let mut used = vec![Vec::new(); spec.rules.len()];
    for (index, used) in used.iter_mut().enumerate() {
        spec.visit_rule(RuleId::new(index), &mut |item| {
            if let ItemKind::Rule(rule) = item.kind {
                used.push(rule.index());
            }
        });
    }
    graph::reachable(&used, (0..spec.rules.len()).filter(|&index| spec.rules[index].is_entry))
}
