//! The edits that are worth trying on a cause, the most telling first.

use super::edit::Edit;
use super::{factor, lists, marks, operators, recursion};
use crate::compile::{Notation, Problem};
use crate::explain::Choice;
use crate::explain::causes::{Cause, is_loose_operand, rivals};
use crate::explain::survey::Survey;
use crate::{RuleId, TerminalSet};
use std::collections::BTreeSet;

/// How many rules of a cycle, or sides of a choice, are each tried as the one to change.
const MAX_TRIED: usize = 4;

/// How many rules of a cycle are searched for operators. Each operator may have one of its own.
const MAX_SEARCHED: usize = 64;

/// Edits of the rules themselves.
pub(super) fn structural(survey: &Survey, cause: &Cause, choice: Option<&Choice>) -> Vec<Edit> {
    let rule = cause.rule;
    let edits = match (&cause.problems[0], choice) {
        (Problem::EmptyBody { item, .. }, _) => vec![lists::solid_body(survey, rule, *item)],
        (Problem::NeverTaken { winners, .. }, _) => vec![marks::unprefer(survey, winners)],
        (Problem::LeftRecursion { .. } | Problem::AfterRewrite { .. }, _) => {
            let members = cycle_members(survey, cause);
            let mut edits = vec![
                operator_rule(survey, cause).and_then(|rule| operators::add_precedence(survey.spec, rule)),
            ];
            for &member in members.iter().take(MAX_TRIED) {
                edits.push(recursion::repeat(survey, member, &members));
            }
            edits
        }
        (problem, _) if is_loose_operand(survey, problem) => {
            vec![operators::add_precedence(survey.spec, rule)]
        }
        (Problem::Conflict { .. }, Some(choice)) if choice.is_optional_part() => {
            let mut tokens = TerminalSet::new();
            for problem in &cause.problems {
                if let Problem::Conflict { terminals, .. } = problem {
                    tokens.insert_all(terminals);
                }
            }
            let item = survey.item_of_helper(choice.sides[0].production.rule);
            vec![
                item.and_then(|item| lists::separated_list(survey, rule, item)),
                factor::merge(survey, choice, tokens),
            ]
        }
        (Problem::Conflict { alternatives, .. }, _) if alternatives.len() <= factor::MAX_RIVALS => {
            let sources = cause.problems.iter().flat_map(rivals).map(|rival| survey.lowered.source(rival));
            vec![factor::factor(survey, rule, &sources.collect::<Vec<_>>())]
        }
        _ => Vec::new(),
    };
    edits.into_iter().flatten().collect()
}

/// `#[rewrite]` on the rule, which covers all of its cycle; or on the rule where a token follows it.
pub(super) fn rewrites(survey: &Survey, cause: &Cause, choice: Option<&Choice>) -> Vec<Edit> {
    let meeting = choice.and_then(|choice| choice.follow.as_ref()?.endings.last());
    let mut rules = match cause.problems[0] {
        Problem::Conflict { .. } | Problem::LeftRecursion { .. } => vec![cause.rule],
        _ => return Vec::new(),
    };
    if survey.spec.notation == Notation::Tokens {
        rules.extend(
            meeting.map(|spot| survey.owner(spot.production.rule)).filter(|&rule| rule != cause.rule),
        );
    }
    rules.retain(|rule| !survey.spec.rules[rule.index()].rewrite);
    rules.into_iter().map(|rule| marks::rewrite(survey.spec, rule)).collect()
}

/// `#[lookahead(k)]` with the least k that can work.
pub(super) fn lookaheads(survey: &Survey, cause: &Cause) -> Vec<Edit> {
    let depths = match cause.problems[0] {
        // Only compiling tells how many tokens the rewritten rule needs.
        Problem::Conflict { rewrite_failure: Some(_), .. } | Problem::AfterRewrite { .. } => vec![2, 3, 4],
        Problem::Conflict { .. } => marks::depth_needed(survey, cause).into_iter().collect(),
        _ => Vec::new(),
    };
    let deeper = depths.into_iter().filter(|&depth| depth > survey.spec.rules[cause.rule.index()].lookahead);
    deeper.map(|depth| marks::lookahead(survey.spec, cause.rule, depth)).collect()
}

/// `#[prefer]` on each of the first sides that take the token.
pub(super) fn preferences(
    survey: &Survey,
    problems: &[Problem],
    cause: &Cause,
    choice: Option<&Choice>,
) -> Vec<Edit> {
    let Some(choice) = choice.filter(|_| matches!(cause.problems[0], Problem::Conflict { .. })) else {
        return Vec::new();
    };
    let takers = (0..choice.sides.len()).filter(|&index| !choice.sides[index].is_empty).take(MAX_TRIED);
    takers.filter_map(|index| marks::prefer(survey, problems, cause, choice, index)).collect()
}

/// The rule on the cycle of a cause whose operators lack a precedence.
pub(in crate::explain) fn operator_rule(survey: &Survey, cause: &Cause) -> Option<RuleId> {
    let mut members = cycle_members(survey, cause).into_iter().take(MAX_SEARCHED);
    members.find(|&member| operators::lacks_precedence(survey.spec, member))
}

/// The user's rules that can start with the rule of a cause, and it with them.
fn cycle_members(survey: &Survey, cause: &Cause) -> Vec<RuleId> {
    let members = match &cause.problems[0] {
        Problem::LeftRecursion { rules, .. } => Some(rules.clone()),
        _ => survey
            .sets
            .left_recursive_rules(survey.grammar)
            .into_iter()
            .find(|rules| rules.contains(&cause.rule)),
    };
    let owners: BTreeSet<RuleId> = members.into_iter().flatten().map(|rule| survey.owner(rule)).collect();
    owners.into_iter().collect()
}
