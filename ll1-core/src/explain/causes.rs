//! Groups problems that have one cause, and finds the conflicting alternatives of each.

use super::Occurrence;
use super::analysis::Analysis;
use super::dijkstra::shortest_paths;
use super::operators::{has_loose_operand, lacks_precedence};
use crate::compile::{Problem, Source};
use crate::{ProductionId, RuleId, Symbol, TerminalSet};
use std::collections::BTreeSet;

/// How many rules of a cycle are searched for operators. Each operator may have one of its own.
const MAX_SEARCHED: usize = 64;

/// Problems that one report covers, the main one first.
pub(super) struct Cause {
    pub problems: Vec<Problem>,
    /// The user's rule.
    pub rule: RuleId,
}

/// The causes, in the order of the user's rules.
pub(super) fn causes(analysis: &Analysis, problems: &[Problem]) -> Vec<Cause> {
    let mut problems: Vec<&Problem> = problems.iter().collect();
    // The widest conflict of a rule comes first, and takes in those that it covers.
    problems.sort_by_key(|problem| match problem {
        Problem::Conflict { rule, alternatives, .. } => {
            (analysis.owner(*rule), Some(*rule), usize::MAX - alternatives.len())
        }
        _ => (analysis.owner(rule_of(problem)), None, 0),
    });
    let mut causes: Vec<Cause> = Vec::new();
    for problem in problems {
        let rule = analysis.owner(rule_of(problem));
        let earlier = causes.iter_mut().rev().take_while(|cause| cause.rule == rule);
        match earlier.filter(|cause| covers(analysis, &cause.problems[0], problem)).last() {
            Some(cause) => cause.problems.push(problem.clone()),
            None => causes.push(Cause { problems: vec![problem.clone()], rule }),
        }
    }
    // An infix operator with no attribute is left recursion, and also a loose operand.
    for index in (0..causes.len()).rev() {
        let rule = causes[index].rule;
        let is_cycle = |cause: &Cause| matches!(&cause.problems[0], Problem::LeftRecursion { rules, .. } if rules.contains(&rule));
        if is_loose_operand(analysis, &causes[index].problems[0])
            && let Some(main) = causes.iter().position(is_cycle)
        {
            let same_cause = std::mem::take(&mut causes[index].problems);
            causes[main].problems.extend(same_cause);
            causes.remove(index);
        }
    }
    causes
}

/// Whether the conflict comes from an operator with no precedence among others that have one. In
/// `E -> #[left(1)] E "+" E | "-" E | N`, a "+" can continue the operand of "-", or follow it.
pub(super) fn is_loose_operand(analysis: &Analysis, problem: &Problem) -> bool {
    matches!(conflicting(problem)[..], [_, last] if analysis.lowered.source(last) == Source::NoOperator
        && has_loose_operand(analysis.spec, analysis.owner(last.rule)))
}

/// The rule that a problem is in, which may be a helper.
pub(super) fn rule_of(problem: &Problem) -> RuleId {
    match problem {
        Problem::Operator { rule, .. }
        | Problem::EmptyBody { rule, .. }
        | Problem::Conflict { rule, .. }
        | Problem::AfterRewrite { rule, .. }
        | Problem::TooLarge { rule, .. }
        | Problem::EndCycle { rule }
        | Problem::LookaheadLimit { rule, .. } => *rule,
        Problem::Unproductive { rules } | Problem::LeftRecursion { rules, .. } => rules[0],
        Problem::NeverTaken { production, .. } => production.rule,
    }
}

/// The productions of a conflict; none for other problems.
pub(super) fn conflicting(problem: &Problem) -> Vec<ProductionId> {
    let Problem::Conflict { rule, alternatives, .. } = problem else { return Vec::new() };
    alternatives.iter().map(|&alternative| ProductionId { rule: *rule, alternative }).collect()
}

fn covers(analysis: &Analysis, main: &Problem, other: &Problem) -> bool {
    match (main, other) {
        (Problem::AfterRewrite { .. }, Problem::AfterRewrite { .. }) => true,
        (
            Problem::Conflict { rule, alternatives, .. },
            Problem::Conflict { rule: other_rule, alternatives: others, .. },
        ) => {
            // A rule can have thousands of conflicts, and most pairs have nothing in common.
            if rule == other_rule && !others.iter().any(|alternative| alternatives.contains(alternative)) {
                return false;
            }
            let (wide, narrow) = (conflicting(main), conflicting(other));
            let can_be_empty =
                |alternative: &&ProductionId| analysis.sets.nullable_word(analysis.index.body(**alternative));
            if rule == other_rule {
                // Whatever follows an empty alternative clashes with each alternative that starts so.
                narrow.iter().all(|alternative| wide.contains(alternative))
                    || narrow.iter().filter(|alternative| !can_be_empty(alternative)).count() == 1
                        && narrow.iter().filter(can_be_empty).any(|alternative| wide.contains(alternative))
            } else {
                // A list decides in two helpers whether to end: before an element and after one.
                let is_ending = |conflicting: &[ProductionId]| {
                    conflicting.iter().any(|alternative| can_be_empty(&alternative))
                };
                let item = analysis.item_of_helper(*rule);
                let is_same_choice = is_ending(&wide) == is_ending(&narrow);
                item.is_some() && item == analysis.item_of_helper(*other_rule) && is_same_choice
            }
        }
        _ => false,
    }
}

/// The shortest way for `rule` to start with itself; empty if there is none.
pub(super) fn cycle(analysis: &Analysis, rule: RuleId) -> Vec<Occurrence> {
    let offer = |outer: RuleId, steps: usize, offers: &mut Vec<_>| {
        for production in analysis.index.productions(outer) {
            for (position, symbol) in
                analysis.sets.leading(analysis.index.body(production)).iter().enumerate()
            {
                if let Symbol::Rule(inner) = *symbol {
                    offers.push((steps + 1, inner, Occurrence { production, position }));
                }
            }
        }
    };
    let mut starts = Vec::new();
    offer(rule, 0, &mut starts);
    let reached = shortest_paths(analysis.grammar, starts, offer);
    let mut cycle = Vec::new();
    let mut inner = rule;
    while let Some((_, occurrence)) = reached[inner.index()] {
        cycle.push(occurrence);
        inner = occurrence.production.rule;
        if inner == rule {
            break;
        }
    }
    cycle.reverse();
    cycle
}

/// A choice between going round a cycle again and another production, with the tokens that fit both.
pub(super) fn choice_on_cycle(
    analysis: &Analysis,
    cycle: &[Occurrence],
) -> Option<(Vec<ProductionId>, TerminalSet)> {
    let predict_set = |id: ProductionId| analysis.sets.predict_set(id.rule, analysis.index.body(id));
    let mut offers = Vec::new();
    for &Occurrence { production: again, .. } in cycle {
        let tokens = predict_set(again);
        for other in analysis.index.productions(again.rule) {
            let shared = tokens.intersection(&predict_set(other));
            if other != again && !shared.is_empty() {
                offers.push((vec![again, other], shared));
            }
        }
    }
    // The shortest alternative is the way out of the recursion, and so makes the plainest example.
    offers.into_iter().min_by_key(|(pair, _)| analysis.index.length(analysis.index.body(pair[1])))
}

/// The productions of a rule that can be empty, if there are several, with the tokens that follow it.
pub(super) fn empty_choice(analysis: &Analysis, rule: RuleId) -> Option<(Vec<ProductionId>, TerminalSet)> {
    let empty: Vec<_> = analysis
        .index
        .productions(rule)
        .filter(|&id| analysis.sets.nullable_word(analysis.index.body(id)))
        .collect();
    let follow = analysis.sets.follow(rule);
    (empty.len() > 1 && !follow.is_empty()).then(|| (empty, follow.clone()))
}

/// The rule on the cycle of a cause whose operators lack a precedence.
pub(super) fn operator_rule(analysis: &Analysis, cause: &Cause) -> Option<RuleId> {
    let mut members = cycle_members(analysis, cause).into_iter().take(MAX_SEARCHED);
    members.find(|&member| lacks_precedence(analysis.spec, member))
}

/// The user's rules that can start with the rule of a cause, and it with them.
pub(super) fn cycle_members(analysis: &Analysis, cause: &Cause) -> Vec<RuleId> {
    let members = match &cause.problems[0] {
        Problem::LeftRecursion { rules, .. } => Some(rules.clone()),
        _ => analysis
            .sets
            .left_recursive_rules(analysis.grammar)
            .into_iter()
            .find(|rules| rules.contains(&cause.rule)),
    };
    let owners: BTreeSet<RuleId> = members.into_iter().flatten().map(|rule| analysis.owner(rule)).collect();
    owners.into_iter().collect()
}
