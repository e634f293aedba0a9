//! Factors each marked rule as far as that succeeds.
//!
//! An attempt on a rule either settles all that it sets out to, or names the decision that it failed on.
//! The next attempt asks less of that decision, so one hopeless conflict does not hold up the others.

use super::actions::Actions;
use super::attempt::factor_rule;
use super::branches::NewProduction;
use super::budget::Budgets;
use super::follow_last::follow_last;
use super::helpers;
use super::input::{FactorInput, heights};
use super::plan::{Factored, Plan, StateCause};
use super::rewritten::{Reason, Rewritten};
use super::sharing::EqualHelpers;
use crate::compile::{RewriteFailure, Role, RoleKind, RuleSpec, Scheme, Spec};
use crate::{ProductionId, RuleId, Sets, Symbol};
use std::collections::BTreeSet;

/// How often the grammar is gone over: factoring a rule can add to its FOLLOWLAST, and so give its users a conflict.
pub const MAX_ROUNDS: usize = 4;

/// Rules that are not `is_wanted` stay as they are.
pub(super) fn factor(
    spec: &Spec,
    result: &mut Rewritten,
    equal: &EqualHelpers,
    is_wanted: &dyn Fn(&RuleSpec) -> bool,
) {
    let mut actions = Actions::new(&result.scheme.actions);
    let mut budgets = Budgets::new(spec, &result.scheme);
    for round in 0..MAX_ROUNDS {
        let scheme = result.scheme.clone();
        let sets = Sets::new(&scheme.grammar);
        let marked = result.marked.clone();
        let is_marked = |rule: RuleId| marked[scheme.role(rule).owner.index()];
        // A conflict is mended if either the rule that has it or the rule that causes it is marked.
        let (all, of_marked) =
            (follow_last(&scheme, &sets, &|_| true), follow_last(&scheme, &sets, &is_marked));
        let heights = heights(&scheme, &sets, equal);
        let reachable = scheme.grammar.reachable();
        let mut has_changed = false;
        for rule in scheme.grammar.rules().filter(|rule| reachable[rule.index()]) {
            if !is_wanted(&spec.rules[scheme.role(rule).owner.index()]) {
                continue;
            }
            let follow_last = if is_marked(rule) { &all } else { &of_marked };
            let input = FactorInput { scheme: &scheme, sets: &sets, follow_last, heights: &heights, equal };
            let takes_conflicts = round == 0 && is_marked(rule);
            if (takes_conflicts && !input.conflicting_tokens(rule).is_empty())
                || input.has_follow_conflict(rule)
            {
                let mut plan = Plan::default();
                if !takes_conflicts {
                    plan.left_alone = input.conflicting_tokens(rule);
                }
                has_changed |= factor_with_retries(result, &input, rule, plan, &mut actions, &mut budgets);
            }
        }
        if !has_changed {
            break;
        }
    }
}

/// Tells whether the rule has changed.
fn factor_with_retries(
    result: &mut Rewritten,
    input: &FactorInput<'_>,
    rule: RuleId,
    mut plan: Plan,
    actions: &mut Actions,
    budgets: &mut Budgets<'_>,
) -> bool {
    let owners = |inlined: &BTreeSet<RuleId>| -> BTreeSet<RuleId> {
        inlined.iter().chain([&rule]).map(|&rule| input.scheme.role(rule).owner).collect()
    };
    let own = owners(&BTreeSet::new());
    let mut budget = budgets.steps(input.scheme, rule);
    loop {
        let mut steps = budget.per_attempt.min(budget.left);
        budget.left -= steps;
        let known_actions = actions.list.len();
        let outcome = factor_rule(input, rule, &plan, actions, &mut steps);
        budget.left += steps;
        let failure = match outcome {
            Ok(None) => return false,
            Ok(Some(factored)) => {
                result.scheme.actions.extend_from_slice(&actions.list[result.scheme.actions.len()..]);
                let (tokens, inlined) = (factored.tokens.clone(), owners(&factored.inlined));
                let is_installed = install(&mut result.scheme, rule, input.scheme.roles.len(), factored);
                if !is_installed {
                    result.give_up(
                        if input.has_follow_conflict(rule) { &inlined } else { &own },
                        &tokens,
                        &Reason { failure: RewriteFailure::InsideItself, suspects: BTreeSet::new() },
                    );
                }
                return is_installed;
            }
            Err(failure) => failure,
        };
        actions.truncate(known_actions);
        let inlined = owners(&failure.inlined);
        result.involved.extend(inlined.iter().copied());
        let is_too_large = matches!(failure.reason, RewriteFailure::TooLarge { .. });
        let mut reason = Reason { failure: failure.reason, suspects: BTreeSet::new() };
        if is_too_large {
            reason.suspects.clone_from(&budget.cut_by);
        }
        match failure.cause {
            // The conflict shows in the inner rule, which cannot tell whether to end.
            StateCause::FirstFollow(tokens) => {
                plan.follow_conflicts_left.insert_all(&tokens);
                result.give_up(&inlined, &tokens, &reason);
            }
            StateCause::FirstFirst(token) => {
                let tokens = if budget.left == 0 {
                    input.conflicting_tokens(rule)
                } else {
                    input.tokens_like(rule, token)
                };
                let may_defer = failure.has_preference && !plan.deferring.contains(token);
                if may_defer { &mut plan.deferring } else { &mut plan.left_alone }.insert_all(&tokens);
                if is_too_large && !failure.has_preference {
                    budgets.note_exhausted(input.scheme.role(rule).owner);
                }
                if failure.is_inner && !is_too_large {
                    reason.suspects.extend(inlined.difference(&own));
                }
                result.give_up(&own, &tokens, &reason);
            }
        }
    }
}

/// Puts the new productions and rules in place, unless the parsers could not run them.
fn install(scheme: &mut Scheme, rule: RuleId, first_state: usize, factored: Factored) -> bool {
    let owner = scheme.role(rule).owner;
    let mut ids = vec![rule; factored.states.last().map_or(0, |state| state.index + 1)];
    for state in &factored.states {
        ids[state.index] = scheme.grammar.add_primed_rule(owner);
        scheme.roles.push(Role { owner, kind: RoleKind::Suffix, inputs: state.inputs });
    }
    let before = scheme.grammar.alternatives(rule).to_vec();
    let states = factored.states.into_iter().map(|state| (ids[state.index], state.productions));
    let mut excluded = Vec::new();
    for (head, productions) in states.chain([(rule, factored.productions)]) {
        scheme.grammar.alternatives_mut(head).clear();
        for NewProduction { mut production, excluded_first } in productions {
            for symbol in &mut production.body {
                if let Symbol::Rule(state) = symbol
                    && let Some(index) = state.index().checked_sub(first_state)
                {
                    *state = ids[index];
                }
            }
            excluded.push((scheme.grammar.add_production(head, production), excluded_first));
        }
    }
    if helpers::has_nested_helpers(scheme, &[rule]) {
        *scheme.grammar.alternatives_mut(rule) = before;
        return false;
    }
    for alternative in 0..before.len() {
        scheme.excluded_first.remove(&ProductionId { rule, alternative });
    }
    scheme.excluded_first.extend(excluded.into_iter().filter(|(_, tokens)| !tokens.is_empty()));
    true
}
