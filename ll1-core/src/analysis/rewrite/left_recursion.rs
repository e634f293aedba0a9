//! Removes left recursion by the left-corner transform.
//!
//! Take a *cycle*: rules that can start with each other. A parse of its member `A` begins with a *seed*,
//! a production that starts with no member, and then grows what it has, one production at a time, until
//! that is the `A`. With a new rule `A/B` for "what is left of an `A` once a `B` is done":
//!
//! ```text
//! A   -> β A/B    for each seed B -> β
//! A/B -> γ A/C    for each C -> B γ
//! A/A -> ε
//! ```
//!
//! For a rule alone this is the usual `A -> β A'; A' -> γ A' | ε`. Symbols keep their order, so actions do.

use super::hidden_recursion::{corner, expose_hidden_recursion};
use super::limit::{Budget, RewriteError};
use super::useless::{select, without};
use crate::graph;
use crate::{Grammar, Production, RuleId, Sets, Symbol};

/// Removes all left recursion: direct, indirect, behind empty rules and through cycles such as `A -> A`.
///
/// The language stays the same, the empty sentence included. Rules on no cycle stay as they are, and those
/// on one are dropped if nothing uses them any more. If one of them derives nothing, every rule that
/// derives nothing goes first.
///
/// ```
/// use ll1_core::{Grammar, rewrite};
///
/// let grammar: Grammar = "E -> E + T | T; T -> id".parse()?;
/// let expected: Grammar = "E -> T E'; E' -> + T E' | ε; T -> id".parse()?;
/// assert_eq!(rewrite::eliminate_left_recursion(&grammar)?, expected);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If the language is empty, or the result too large: a cycle is written once for each of its rules that
/// is used from elsewhere.
pub fn eliminate_left_recursion(original: &Grammar) -> Result<Grammar, RewriteError> {
    let sets = Sets::new(original);
    let cycles = sets.left_recursive_rules(original);
    let productive = original.productive();
    if !productive[original.start().index()] || cycles.iter().flatten().any(|rule| !productive[rule.index()])
    {
        return eliminate_left_recursion(&without(original, &original.unproductive_rules())?);
    }
    // The rules that must still derive what they did.
    let mut is_root = vec![true; productive.len()];
    let reachable = original.reachable();
    for rule in cycles.iter().flatten() {
        is_root[rule.index()] = !reachable[rule.index()];
    }
    for entry in original.entries() {
        is_root[entry.index()] = true;
    }
    let roots: Vec<RuleId> = original.rules().filter(|rule| is_root[rule.index()]).collect();

    let mut grammar = original.clone();
    let mut budget = Budget::default();
    // For each rule, the original one that it is printed after.
    let mut homes: Vec<RuleId> = original.rules().collect();
    homes.extend(expose_hidden_recursion(&mut grammar, &sets, &cycles, &mut budget)?);
    let cycles = Sets::new(&grammar).left_recursive_rules(&grammar);
    for (cycle, goals) in cycles.iter().zip(goals(&grammar, &cycles, &roots)) {
        for goal in left_corner_transform(&mut grammar, cycle, &goals, Order::ByRule, &mut budget)? {
            homes.push(homes[goal.index()]);
        }
    }

    let mut uses = vec![Vec::new(); homes.len()];
    for (id, production) in grammar.productions() {
        uses[id.rule.index()].extend(production.rules().map(RuleId::index));
    }
    let is_used = graph::reachable(&uses, roots.iter().map(|root| root.index()));
    let mut order: Vec<RuleId> = grammar.rules().filter(|rule| is_used[rule.index()]).collect();
    order.sort_by_key(|rule| homes[rule.index()]);
    Ok(select(&grammar, &order))
}

/// For each cycle, the members that are `roots` or stand anywhere but first in a production of the cycle.
pub(crate) fn goals(grammar: &Grammar, cycles: &[Vec<RuleId>], roots: &[RuleId]) -> Vec<Vec<RuleId>> {
    let mut cycle_of = vec![None; grammar.rules().len()];
    for (index, cycle) in cycles.iter().enumerate() {
        for member in cycle {
            cycle_of[member.index()] = Some(index);
        }
    }
    let mut is_goal = vec![false; cycle_of.len()];
    for root in roots {
        is_goal[root.index()] = true;
    }
    for (id, production) in grammar.productions() {
        for (position, symbol) in production.body.iter().enumerate() {
            if let Symbol::Rule(rule) = symbol {
                is_goal[rule.index()] |= position > 0 || cycle_of[rule.index()] != cycle_of[id.rule.index()];
            }
        }
    }
    cycles.iter().map(|cycle| cycle.iter().copied().filter(|rule| is_goal[rule.index()]).collect()).collect()
}

/// The order of the seeds and of the steps that grow them. It decides ties.
#[derive(Clone, Copy)]
pub(crate) enum Order {
    /// As the rules stand in the grammar.
    ByRule,
    /// As a parser that descends from the goal would complete them: an inner loop goes on before an outer one.
    FromGoal,
}

impl Order {
    /// All productions of a cycle, each with the index of its member.
    fn arrange<'a>(
        self,
        cycle: &[RuleId],
        written: &'a [Vec<Production>],
        goal: RuleId,
    ) -> Vec<(usize, &'a Production)> {
        let of_member = |member: usize| written[member].iter().map(move |production| (member, production));
        let (Self::FromGoal, Ok(goal)) = (self, cycle.binary_search(&goal)) else {
            return (0..cycle.len()).flat_map(of_member).collect();
        };
        let (mut arranged, mut is_entered) = (Vec::new(), vec![false; cycle.len()]);
        let mut pending: Vec<_> = of_member(goal).rev().collect();
        is_entered[goal] = true;
        while let Some(&(_, production)) = pending.last() {
            match corner(cycle, production).filter(|&corner| !is_entered[corner]) {
                Some(corner) => {
                    is_entered[corner] = true;
                    pending.extend(of_member(corner).rev());
                }
                None => arranged.extend(pending.pop()),
            }
        }
        arranged
    }
}

/// Rewrites the `goals` of a sorted cycle that has no [obstacle](super::RecursionObstacle). The other members
/// are then out of use. Gives the goal of each new rule.
pub(crate) fn left_corner_transform(
    grammar: &mut Grammar,
    cycle: &[RuleId],
    goals: &[RuleId],
    order: Order,
    budget: &mut Budget,
) -> Result<Vec<RuleId>, RewriteError> {
    let written: Vec<Vec<Production>> =
        cycle.iter().map(|&rule| grammar.alternatives(rule).to_vec()).collect();
    // Paying first makes a refusal quick.
    for production in goals.iter().flat_map(|_| written.iter().flatten()) {
        budget.spend(&production.body)?;
    }
    let mut new_rules = Vec::new();
    for &goal in goals {
        let complete = grammar.add_primed_rule(goal);
        let after = |&member: &RuleId| if member == goal { complete } else { grammar.add_primed_rule(goal) };
        let after: Vec<RuleId> = cycle.iter().map(after).collect();
        new_rules.extend(after.iter().map(|_| goal));
        grammar.alternatives_mut(goal).clear();
        for (member, production) in order.arrange(cycle, &written, goal) {
            let mut production = production.clone();
            let head = corner(cycle, &production).map_or(goal, |corner| after[corner]);
            if head != goal {
                production.body.remove(0);
            }
            production.body.push(Symbol::Rule(after[member]));
            grammar.add_production(head, production);
        }
        grammar.add_production(complete, Production::default());
    }
    Ok(new_rules)
}
