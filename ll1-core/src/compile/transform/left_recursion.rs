//! Left recursion in a scheme: which cycles the left-corner transform can take with their actions in order.

use super::actions::Actions;
use super::{Rewritten, leading_lists};
use crate::compile::{
    Action, ActionKind, MAX_PRECEDENCES, MAX_TABLE_INDEX, RewriteFailure, Role, RoleKind, Scheme, Spec,
};
use crate::rewrite::{
    Budget, Order, RecursionObstacle, RewriteError, SIZE_LIMIT, corner, goals, left_corner_transform,
    recursion_obstacle,
};
use crate::{Grammar, Production, RuleId, Sets, Symbol};
use std::collections::BTreeSet;

/// Above the level of every operator, and of every operand.
const TIGHTEST: u16 = MAX_PRECEDENCES as u16 + 2;

/// Rewrites each cycle that has a marked rule, or notes why not.
pub(super) fn remove(spec: &Spec, result: &mut Rewritten, sets: &Sets) {
    let Rewritten { scheme, marked, cycles_left, left_recursive, .. } = result;
    let owners = |scheme: &Scheme, cycle: &[RuleId]| -> Vec<usize> {
        cycle.iter().map(|&rule| scheme.role(rule).owner.index()).collect()
    };
    let mut cycles = cycles_in_use(&scheme.grammar, sets);
    let mut is_marked = vec![false; scheme.roles.len()];
    for cycle in &cycles {
        let owners = owners(scheme, cycle);
        if owners.iter().any(|&owner| marked[owner]) {
            owners.iter().for_each(|&owner| marked[owner] = true);
            is_marked[cycle[0].index()] = true;
            left_recursive.extend(cycle);
        }
    }
    let (members, new_sets) = (Vec::from_iter(left_recursive.iter().copied()), &mut None);
    let sets = if leading_lists::open_late(scheme, &members) {
        let sets = new_sets.insert(Sets::new(&scheme.grammar));
        cycles = cycles_in_use(&scheme.grammar, sets);
        &*sets
    } else {
        sets
    };
    let obstacles: Vec<_> = cycles.iter().map(|cycle| obstacle(&scheme.grammar, sets, cycle)).collect();
    let goals = goals(&scheme.grammar, &cycles, scheme.grammar.entries());
    let order = if spec.is_general { Order::FromGoal } else { Order::ByRule };
    let mut tails = Vec::new();
    for ((cycle, goals), obstacle) in cycles.iter().zip(goals).zip(obstacles) {
        let has_operators = cycle.iter().any(|&rule| scheme.role(rule).kind == RoleKind::Operand);
        // Whether `a + b ()` calls `b` or the sum is a real ambiguity, which no other attribute may settle.
        let is_ambiguous =
            has_operators && !owners(scheme, cycle).iter().any(|&it| spec.rules[it].any_lookahead);
        let outcome = match obstacle {
            _ if !is_marked[cycle[0].index()] => Err(None),
            Some(obstacle) => Err(Some(obstacle)),
            None if is_ambiguous => Err(Some(RewriteFailure::Operators)),
            None => transform_cycle(scheme, cycle, &goals, order, &mut tails)
                .map_err(|_| Some(RewriteFailure::TooLarge { limit: SIZE_LIMIT })),
        };
        cycles_left.extend(outcome.err().map(|reason| (cycle[0], reason)));
    }
    if !tails.is_empty() {
        add_postfix_steps(scheme, &tails);
    }
}

fn cycles_in_use(grammar: &Grammar, sets: &Sets) -> Vec<Vec<RuleId>> {
    let reachable = grammar.reachable();
    let mut cycles = sets.left_recursive_rules(grammar);
    cycles.retain(|cycle| cycle.iter().any(|rule| reachable[rule.index()]));
    cycles
}

fn obstacle(grammar: &Grammar, sets: &Sets, cycle: &[RuleId]) -> Option<RewriteFailure> {
    // In `A -> N A "x"`, the action of an empty `N` has to run once for each "x" that is yet to come.
    recursion_obstacle(grammar, sets, cycle).map(|obstacle| match obstacle {
        RecursionObstacle::Hidden => RewriteFailure::BehindEmpty,
        RecursionObstacle::Circular => RewriteFailure::Cycle,
    })
}

/// The `Tail` of an operator rule `E`, and the rule for what is left of an operand that starts with `E`.
struct PostfixStep {
    tail: RuleId,
    rest: RuleId,
}

/// An operator rule has to stay `E -> Operand Tail`, so its `Operand` is rewritten in its place.
fn transform_cycle(
    scheme: &mut Scheme,
    cycle: &[RuleId],
    goals: &[RuleId],
    order: Order,
    postfix_steps: &mut Vec<PostfixStep>,
) -> Result<(), RewriteError> {
    let operands: Vec<RuleId> =
        cycle.iter().copied().filter(|&rule| scheme.role(rule).kind == RoleKind::Operand).collect();
    let mut goals = written_goals(scheme, cycle, goals);
    goals.retain(|&goal| operands.iter().all(|&operand| scheme.role(operand).owner != goal));
    goals.extend(&operands);
    if goals.len() * cycle.len() > MAX_TABLE_INDEX {
        return Err(RewriteError::TooLarge);
    }
    let (first_new, budget) = (scheme.roles.len(), &mut Budget::default());
    for goal in left_corner_transform(&mut scheme.grammar, cycle, &goals, order, budget)? {
        let owner = scheme.role(goal).owner;
        scheme.roles.push(Role { owner, kind: RoleKind::LeftRecursionTail, inputs: 1 });
    }
    let grammar = &mut scheme.grammar;
    // With two operator rules, each one's step would hold the other's `Tail`, and helpers cannot nest.
    if let [_] = operands[..] {
        // The first new rule of the last goal is `Operand/Operand -> Tail Operand/E | ε`.
        let step = grammar.alternatives_mut(RuleId::new(scheme.roles.len() - cycle.len())).remove(0);
        if let [Symbol::Rule(tail), Symbol::Rule(rest)] = step.body[..] {
            postfix_steps.push(PostfixStep { tail, rest });
        }
    }
    let tails = (first_new..scheme.roles.len()).map(RuleId::new);
    if tails.clone().flat_map(|rule| grammar.alternatives(rule)).any(|production| production.preferred) {
        for rule in tails {
            let can_stop = grammar.alternatives(rule).iter().any(|production| production.body.is_empty());
            // The recursion is gone by now, so past the limit a `#[prefer]` is merely left where it decides less.
            if can_stop && skip_silent_steps(grammar, rule, first_new, budget).is_err() {
                break;
            }
        }
    }
    Ok(())
}

/// The user's rules among `goals`, and those that the helpers among them start with. A helper itself stays as it
/// is: rewritten, the group in `A -> (A "x" | "y")? ++ ","` would hold the list that holds it.
fn written_goals(scheme: &Scheme, cycle: &[RuleId], goals: &[RuleId]) -> Vec<RuleId> {
    let (mut seen, mut pending) = (BTreeSet::new(), goals.to_vec());
    while let Some(goal) = pending.pop() {
        if seen.insert(goal) && matches!(scheme.role(goal).kind, RoleKind::Item(_)) {
            let corners = scheme.grammar.alternatives(goal).iter().filter_map(|it| corner(cycle, it));
            pending.extend(corners.map(|member| cycle[member]));
        }
    }
    seen.into_iter().filter(|&goal| scheme.role(goal).kind == RoleKind::Written).collect()
}

/// Makes an operand that starts with its own rule into a postfix operator that binds tighter than any other.
/// With `E -> #[left(1)] E "+" E | Call | NAME; Call -> E "(" ")"`, `a + b ()` then calls `b`, and a long sum
/// does not keep a reading open for each place where a call could have begun.
fn add_postfix_steps(scheme: &mut Scheme, steps: &[PostfixStep]) {
    let mut actions = Actions::new(&scheme.actions);
    let guard = actions.symbol(Action { kind: ActionKind::MinPrecedence(TIGHTEST), delay: 0 });
    scheme.actions = actions.list;
    for &PostfixStep { tail, rest } in steps {
        let productions = scheme.grammar.alternatives_mut(tail);
        let step = Production::new(vec![guard, Symbol::Rule(rest), Symbol::Rule(tail)]);
        productions.insert(productions.len() - 1, step);
    }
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
