//! Looks for fixes. Each is an edit of the `Spec` that is compiled before it is believed.
//!
//! An edit often moves a conflict, or bares the next one. So whatever it leaves is edited in turn, a few
//! times over, and only a grammar with no problem but those of the other causes counts.

mod candidates;
mod check;
mod edit;
mod factor;
mod fold;
mod inline;
mod lists;
mod marks;
mod operators;
mod recursion;
mod rejects;
mod words;

pub(super) use candidates::operator_rule;
pub(super) use operators::has_loose_operand;

use super::causes::{Cause, rivals};
use super::survey::Survey;
use super::{Choice, Finding, Fix, Kind, Loss, Remedy, examples};
use crate::RuleId;
use crate::compile::{ItemId, ItemKind, Problem, Spec, compile};
use crate::graph;
use candidates::{lookaheads, preferences, rewrites, structural};
use check::Allowance;
use edit::Edit;

/// How many edits one fix may be made of.
const MAX_EDITS: usize = 5;

/// How many things one fix may give up.
const MAX_LOSSES: usize = 2;

/// How many changed grammars are compiled for each way to fix one cause.
const MAX_TRIALS: usize = 12;

/// How many items all the changed grammars that are compiled for one refusal may have together.
pub const MAX_CHECKED_ITEMS: usize = 100_000;

/// What a search may do to the problems that its first edit leaves.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Means {
    Nothing,
    /// Rewrite rules.
    Structure,
    /// That, or add `#[lookahead]`.
    Lookahead,
    /// Rewrite rules, and then add `#[prefer]`.
    Preference,
}

/// The search for the fixes of one refusal.
pub(super) struct Fixer<'a> {
    survey: &'a Survey<'a>,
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
struct Trail {
    remedies: Vec<Remedy>,
    losses: Vec<Loss>,
}

impl<'a> Fixer<'a> {
    pub fn new(survey: &'a Survey<'a>, problems: &'a [Problem], causes: &'a [Cause]) -> Self {
        let (mut size, mut first_new) = (0, 0);
        for alternative in survey.spec.rules.iter().flat_map(|rule| &rule.alternatives) {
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
            survey,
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
        let (survey, problems, cause) = (self.survey, self.problems, &self.causes[index]);
        let choice = finding.choice.as_ref();
        let others = self.causes.iter().enumerate().filter(|(other, _)| *other != index);
        let allowance = Allowance::new(survey, others.map(|(_, other)| other), ItemId::new(self.first_new));
        let search = |fixer: &mut Self, means, edits: &dyn Fn() -> Vec<Edit>| {
            fixer.trials = 0;
            let edits = if fixer.can_afford() { edits() } else { Vec::new() };
            edits.into_iter().find_map(|edit| fixer.pursue(&allowance, edit, Trail::default(), means))
        };
        let restructured = || structural(survey, cause, choice);
        let mut fixes: Vec<_> = search(self, Means::Structure, &restructured).into_iter().collect();
        let can_restructure = self.trials > 0;
        // No attribute but `#[prefer]` can settle an input that has two trees.
        if finding.ambiguity.is_none() {
            fixes.extend(search(self, Means::Nothing, &|| rewrites(survey, cause, choice)));
            fixes.extend(search(self, Means::Nothing, &|| lookaheads(survey, cause)));
        }
        if fixes.is_empty() && can_restructure {
            fixes.extend(search(self, Means::Lookahead, &restructured));
        }
        if fixes.is_empty() || finding.kind == Kind::DanglingElse {
            let edits = || {
                let others = if can_restructure { restructured() } else { Vec::new() };
                // `#[prefer]` alone would give every operator the same precedence.
                let choice_to_order = choice.filter(|_| finding.kind != Kind::Operators);
                in_order(choice_to_order, preferences(survey, problems, cause, choice), others)
            };
            fixes.extend(search(self, Means::Preference, &edits).filter(|fix| !fix.losses.is_empty()));
        }
        fixes
    }

    /// Compiles an edit, and goes on with whatever it leaves.
    fn pursue(
        &mut self,
        allowance: &Allowance,
        mut edit: Edit,
        mut trail: Trail,
        means: Means,
    ) -> Option<Fix> {
        if self.trials == MAX_TRIALS || !self.can_afford() {
            return None;
        }
        self.trials += 1;
        self.budget -= self.size;
        let changed = changed_rules(self.survey.spec, &edit.spec);
        edit.number(&changed, &mut self.next_id);
        let Edit { spec, remedy, loss } = edit;
        trail.remedies.push(remedy);
        trail.losses.extend(loss);
        let outcome = compile(&spec);
        // An edit drops a way to be empty where it sees another, which in a cycle may rest on that very one.
        let sets = outcome.as_ref().map_or_else(|refusal| &refusal.sets, |compiled| &compiled.original_sets);
        let mut rules = (0..self.survey.spec.rules.len()).map(RuleId::new);
        if rules.any(|rule| sets.nullable(rule) != self.survey.sets.nullable(rule)) {
            return None;
        }
        let Err(refusal) = outcome else { return Some(self.finish(spec, trail, changed)) };
        let survey = Survey::new(&spec, &refusal);
        let Some(cause) = allowance.excess(&survey, &refusal.problems) else {
            return Some(self.finish(spec, trail, changed));
        };
        // A list in another spelling is no step towards anything else.
        if means == Means::Nothing
            || trail.remedies.len() == MAX_EDITS
            || trail.remedies.ends_with(&[Remedy::SeparatedList])
        {
            return None;
        }
        let choice = match &cause.problems[0] {
            problem @ Problem::Conflict { terminals, .. } if !terminals.is_empty() => {
                Some(examples::illustrate(&survey, &rivals(problem), terminals))
            }
            _ => None,
        };
        let choice = choice.as_ref();
        // Rewriting a rule drops its marks, and what they were said to give up would no longer hold.
        let is_marked = trail.remedies.contains(&Remedy::Prefer);
        let rewritten = if is_marked { Vec::new() } else { structural(&survey, &cause, choice) };
        let edits = match means {
            Means::Lookahead => lookaheads(&survey, &cause).into_iter().chain(rewritten).collect(),
            // A mark on a part that the user never wrote must be easy to grasp: one that takes all it can.
            Means::Preference
                if choice.is_some_and(Choice::is_optional_part) && trail.losses.len() < MAX_LOSSES =>
            {
                in_order(choice, preferences(&survey, &refusal.problems, &cause, choice), rewritten)
            }
            _ => rewritten,
        };
        edits.into_iter().find_map(|edit| self.pursue(allowance, edit, trail.clone(), means))
    }

    fn can_afford(&mut self) -> bool {
        self.ran_out |= self.budget < self.size;
        !self.ran_out
    }

    fn finish(&self, spec: Spec, trail: Trail, mut changed: Vec<RuleId>) -> Fix {
        let mut unused = Vec::new();
        if trail.remedies.iter().any(Remedy::rewrites_rules) {
            let (before, after) = (reachable(self.survey.spec), reachable(&spec));
            unused.extend((0..before.len()).filter(|&rule| before[rule] && !after[rule]).map(RuleId::new));
            changed.retain(|rule| after[rule.index()] || before.get(rule.index()) == Some(&false));
        }
        Fix { spec, remedies: trail.remedies, changed, unused, losses: trail.losses }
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
