//! Groups problems that have one cause, and finds the rivals of each.

use super::Spot;
use super::fix::has_loose_operand;
use super::survey::{Survey, cheapest};
use crate::compile::{Problem, Source};
use crate::{ProductionId, RuleId, Symbol, TerminalSet};

/// Problems that one report covers, the main one first.
pub(super) struct Cause {
    pub problems: Vec<Problem>,
    /// The user's rule.
    pub rule: RuleId,
}

/// The causes, in the order of the user's rules.
pub(super) fn causes(survey: &Survey, problems: &[Problem]) -> Vec<Cause> {
    let mut problems: Vec<&Problem> = problems.iter().collect();
    // The widest conflict of a rule comes first, and takes in those that it covers.
    problems.sort_by_key(|problem| match problem {
        Problem::Conflict { rule, alternatives, .. } => {
            (survey.owner(*rule), Some(*rule), usize::MAX - alternatives.len())
        }
        _ => (survey.owner(rule_of(problem)), None, 0),
    });
    let mut causes: Vec<Cause> = Vec::new();
    for problem in problems {
        let rule = survey.owner(rule_of(problem));
        let earlier = causes.iter_mut().rev().take_while(|cause| cause.rule == rule);
        match earlier.filter(|cause| covers(survey, &cause.problems[0], problem)).last() {
            Some(cause) => cause.problems.push(problem.clone()),
            None => causes.push(Cause { problems: vec![problem.clone()], rule }),
        }
    }
    // An infix operator with no mark is left recursion, and also a loose operand.
    for index in (0..causes.len()).rev() {
        let rule = causes[index].rule;
        let is_cycle = |cause: &Cause| matches!(&cause.problems[0], Problem::LeftRecursion { rules, .. } if rules.contains(&rule));
        if is_loose_operand(survey, &causes[index].problems[0])
            && let Some(main) = causes.iter().position(is_cycle)
        {
            let echoes = std::mem::take(&mut causes[index].problems);
            causes[main].problems.extend(echoes);
            causes.remove(index);
        }
    }
    causes
}

/// Whether an operator can both go on and leave off, because another one has no mark to end its operand.
pub(super) fn is_loose_operand(survey: &Survey, problem: &Problem) -> bool {
    matches!(rivals(problem)[..], [_, last] if survey.lowered.source(last) == Source::NoOperator
        && has_loose_operand(survey.spec, survey.owner(last.rule)))
}

/// The rule that a problem is in, which may be a helper.
pub(super) fn rule_of(problem: &Problem) -> RuleId {
    match problem {
        Problem::Operator { rule, .. }
        | Problem::EmptyBody { rule, .. }
        | Problem::Conflict { rule, .. }
        | Problem::AfterRewrite { rule, .. }
        | Problem::TooLarge { rule, .. }
        | Problem::LookaheadLimit { rule, .. } => *rule,
        Problem::Unproductive { rules } | Problem::LeftRecursion { rules, .. } => rules[0],
        Problem::NeverTaken { production, .. } => production.rule,
    }
}

/// The productions of a conflict; none for other problems.
pub(super) fn rivals(problem: &Problem) -> Vec<ProductionId> {
    let Problem::Conflict { rule, alternatives, .. } = problem else { return Vec::new() };
    alternatives.iter().map(|&alternative| ProductionId { rule: *rule, alternative }).collect()
}

fn covers(survey: &Survey, main: &Problem, other: &Problem) -> bool {
    match (main, other) {
        (Problem::AfterRewrite { .. }, Problem::AfterRewrite { .. }) => true,
        (
            Problem::Conflict { rule, alternatives, .. },
            Problem::Conflict { rule: other_rule, alternatives: others, .. },
        ) => {
            // A rule can have thousands of conflicts, and most pairs have nothing in common.
            if rule == other_rule && !others.iter().any(|rival| alternatives.contains(rival)) {
                return false;
            }
            let (wide, narrow) = (rivals(main), rivals(other));
            let can_be_empty = |rival: &&ProductionId| survey.sets.nullable_word(survey.body(**rival));
            if rule == other_rule {
                // Whatever follows an empty alternative clashes with each alternative that starts so.
                narrow.iter().all(|rival| wide.contains(rival))
                    || narrow.iter().filter(|rival| !can_be_empty(rival)).count() == 1
                        && narrow.iter().filter(can_be_empty).any(|rival| wide.contains(rival))
            } else {
                // A list decides in two helpers whether to end: before an element and after one.
                let is_ending = |rivals: &[ProductionId]| rivals.iter().any(|rival| can_be_empty(&rival));
                let item = survey.item_of_helper(*rule);
                let is_same_choice = is_ending(&wide) == is_ending(&narrow);
                item.is_some() && item == survey.item_of_helper(*other_rule) && is_same_choice
            }
        }
        _ => false,
    }
}

/// The shortest way for `rule` to start with itself; empty if there is none.
pub(super) fn cycle(survey: &Survey, rule: RuleId) -> Vec<Spot> {
    let offer = |outer: RuleId, steps: usize, offers: &mut Vec<_>| {
        for production in survey.productions(outer) {
            for (position, symbol) in survey.sets.leading(survey.body(production)).iter().enumerate() {
                if let Symbol::Rule(inner) = *symbol {
                    offers.push((steps + 1, inner, Spot { production, position }));
                }
            }
        }
    };
    let mut starts = Vec::new();
    offer(rule, 0, &mut starts);
    let reached = cheapest(survey.grammar, starts, offer);
    let mut cycle = Vec::new();
    let mut inner = rule;
    while let Some((_, spot)) = reached[inner.index()] {
        cycle.push(spot);
        inner = spot.production.rule;
        if inner == rule {
            break;
        }
    }
    cycle.reverse();
    cycle
}

/// A choice between going round a cycle again and another production, with the tokens that fit both.
pub(super) fn choice_on_cycle(survey: &Survey, cycle: &[Spot]) -> Option<(Vec<ProductionId>, TerminalSet)> {
    let predict_set = |id: ProductionId| survey.sets.predict_set(id.rule, survey.body(id));
    let mut offers = Vec::new();
    for &Spot { production: again, .. } in cycle {
        let tokens = predict_set(again);
        for other in survey.productions(again.rule) {
            let shared = tokens.intersection(&predict_set(other));
            if other != again && !shared.is_empty() {
                offers.push((vec![again, other], shared));
            }
        }
    }
    // The shortest rival is the way out of the recursion, and so makes the plainest example.
    offers.into_iter().min_by_key(|(pair, _)| survey.length(survey.body(pair[1])))
}

/// The productions of a rule that can be empty, if there are several, with the tokens that follow it.
pub(super) fn empty_choice(survey: &Survey, rule: RuleId) -> Option<(Vec<ProductionId>, TerminalSet)> {
    let empty: Vec<_> =
        survey.productions(rule).filter(|&id| survey.sets.nullable_word(survey.body(id))).collect();
    let follow = survey.sets.follow(rule);
    (empty.len() > 1 && !follow.is_empty()).then(|| (empty, follow.clone()))
}
