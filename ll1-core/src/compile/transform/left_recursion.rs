//! Left recursion in a scheme: which cycles the left-corner transform can take with their actions in order.

use super::Rewritten;
use crate::compile::{RewriteFailure, Role, RoleKind, Scheme};
use crate::rewrite::{
    Budget, RecursionObstacle, RewriteError, SIZE_LIMIT, goals, left_corner_transform, recursion_obstacle,
};
use crate::{Grammar, Production, RuleId, Sets, Symbol};

/// Rewrites each cycle that has a marked rule, or notes why not.
pub(super) fn remove(result: &mut Rewritten, sets: &Sets) {
    let Rewritten { scheme, marked, cycles_left, left_recursive, .. } = result;
    let reachable = scheme.grammar.reachable();
    let mut cycles = sets.left_recursive_rules(&scheme.grammar);
    cycles.retain(|cycle| reachable[cycle[0].index()]);
    let obstacles: Vec<_> = cycles.iter().map(|cycle| obstacle(scheme, sets, cycle)).collect();
    let goals = goals(&scheme.grammar, &cycles, scheme.grammar.entries());
    let mut budget = Budget::default();
    for ((cycle, goals), obstacle) in cycles.iter().zip(goals).zip(obstacles) {
        let owners: Vec<usize> = cycle.iter().map(|&rule| scheme.role(rule).owner.index()).collect();
        if !owners.iter().any(|&owner| marked[owner]) {
            cycles_left.insert(cycle[0], None);
            continue;
        }
        for &owner in &owners {
            marked[owner] = true;
        }
        let too_large = RewriteFailure::TooLarge { limit: SIZE_LIMIT };
        match obstacle
            .or_else(|| transform_cycle(scheme, cycle, &goals, &mut budget).err().map(|_| too_large))
        {
            Some(reason) => _ = cycles_left.insert(cycle[0], Some(reason)),
            None => left_recursive.extend(cycle.iter().copied()),
        }
    }
}

fn obstacle(scheme: &Scheme, sets: &Sets, cycle: &[RuleId]) -> Option<RewriteFailure> {
    if cycle.iter().any(|&rule| matches!(scheme.role(rule).kind, RoleKind::Operand | RoleKind::Tail)) {
        return Some(RewriteFailure::Operators);
    }
    // In `A -> N A "x"`, the action of an empty `N` has to run once for each "x" that is yet to come.
    recursion_obstacle(&scheme.grammar, sets, cycle).map(|obstacle| match obstacle {
        RecursionObstacle::Hidden => RewriteFailure::BehindEmpty,
        RecursionObstacle::Circular => RewriteFailure::Cycle,
    })
}

fn transform_cycle(
    scheme: &mut Scheme,
    cycle: &[RuleId],
    goals: &[RuleId],
    budget: &mut Budget,
) -> Result<(), RewriteError> {
    let first_new = scheme.roles.len();
    for goal in left_corner_transform(&mut scheme.grammar, cycle, goals, budget)? {
        scheme.roles.push(Role {
            owner: scheme.role(goal).owner,
            kind: RoleKind::LeftRecursionTail,
            inputs: 1,
        });
    }
    let grammar = &mut scheme.grammar;
    let tails = (first_new..scheme.roles.len()).map(RuleId::new);
    if tails.clone().flat_map(|rule| grammar.alternatives(rule)).any(|production| production.preferred) {
        for rule in tails {
            if grammar.alternatives(rule).iter().any(|production| production.body.is_empty()) {
                skip_silent_steps(grammar, rule, first_new, budget)?;
            }
        }
    }
    Ok(())
}

/// Replaces each step that only runs actions, as `Prefix -> Call` does, by the steps that can follow it.
/// A `#[prefer]` on one of those then stands in the rule that decides whether to stop growing.
fn skip_silent_steps(
    grammar: &mut Grammar,
    rule: RuleId,
    first_tail: usize,
    budget: &mut Budget,
) -> Result<(), RewriteError> {
    let mut pending: Vec<Production> = grammar.alternatives(rule).iter().rev().cloned().collect();
    let mut steps = Vec::new();
    while let Some(step) = pending.pop() {
        let first = step.symbols().next();
        match first {
            Some(Symbol::Rule(next)) if next.index() >= first_tail => {
                for following in grammar.alternatives(next).iter().rev() {
                    let mut joined = step.substitute(step.body.len() - 1, following);
                    joined.preferred |= following.preferred;
                    budget.spend(&joined.body)?;
                    pending.push(joined);
                }
            }
            _ => steps.push(step),
        }
    }
    *grammar.alternatives_mut(rule) = steps;
    Ok(())
}
