//! The edits that are worth trying on a cause, the most telling first.

use super::edit::Edit;
use super::{attributes, factor, lists, precedence, repetition};
use crate::TerminalSet;
use crate::compile::{Notation, Problem};
use crate::explain::Choice;
use crate::explain::analysis::Analysis;
use crate::explain::causes::{Cause, conflicting, cycle_members, is_loose_operand, operator_rule};

/// How many rules of a cycle, or sides of a choice, are each tried as the one to change.
const MAX_TRIED: usize = 4;

/// Edits of the rules themselves.
pub(super) fn structural(analysis: &Analysis, cause: &Cause, choice: Option<&Choice>) -> Vec<Edit> {
    let rule = cause.rule;
    let edits = match (&cause.problems[0], choice) {
        (Problem::EmptyBody { item, .. }, _) => vec![lists::non_empty_body(analysis, rule, *item)],
        (Problem::NeverTaken { winners, .. }, _) => vec![attributes::unprefer(analysis, winners)],
        (Problem::LeftRecursion { .. } | Problem::AfterRewrite { .. }, _) => {
            let members = cycle_members(analysis, cause);
            let mut edits = vec![
                operator_rule(analysis, cause)
                    .and_then(|rule| precedence::add_precedence(analysis.spec, rule)),
            ];
            for &member in members.iter().take(MAX_TRIED) {
                edits.push(repetition::repeat(analysis, member, &members));
            }
            edits
        }
        (problem, _) if is_loose_operand(analysis, problem) => {
            vec![precedence::add_precedence(analysis.spec, rule)]
        }
        (Problem::Conflict { .. }, Some(choice)) if choice.is_optional_part() => {
            let mut tokens = TerminalSet::new();
            for problem in &cause.problems {
                if let Problem::Conflict { terminals, .. } = problem {
                    tokens.insert_all(terminals);
                }
            }
            let item = analysis.item_of_helper(choice.sides[0].production.rule);
            vec![
                item.and_then(|item| lists::separated_list(analysis, rule, item)),
                factor::merge(analysis, choice, tokens),
            ]
        }
        (Problem::Conflict { alternatives, .. }, _) if alternatives.len() <= factor::MAX_FACTORED => {
            let sources =
                cause.problems.iter().flat_map(conflicting).map(|rival| analysis.lowered.source(rival));
            vec![factor::factor(analysis, rule, &sources.collect::<Vec<_>>())]
        }
        _ => Vec::new(),
    };
    edits.into_iter().flatten().collect()
}

/// `#[rewrite]` on the rule, which covers all of its cycle; or on the rule where a token follows it.
pub(super) fn rewrites(analysis: &Analysis, cause: &Cause, choice: Option<&Choice>) -> Vec<Edit> {
    let meeting = choice.and_then(|choice| choice.follow.as_ref()?.endings.last());
    let mut rules = match cause.problems[0] {
        Problem::Conflict { .. } | Problem::LeftRecursion { .. } => vec![cause.rule],
        _ => return Vec::new(),
    };
    if analysis.spec.notation == Notation::Tokens {
        rules.extend(
            meeting
                .map(|occurrence| analysis.owner(occurrence.production.rule))
                .filter(|&rule| rule != cause.rule),
        );
    }
    rules.retain(|rule| !analysis.spec.rules[rule.index()].rewrite);
    rules.into_iter().map(|rule| attributes::rewrite(analysis.spec, rule)).collect()
}

/// `#[lookahead(k)]` with the least k that can work.
pub(super) fn lookaheads(analysis: &Analysis, cause: &Cause) -> Vec<Edit> {
    let depths = match cause.problems[0] {
        // Only compiling tells how many tokens the rewritten rule needs.
        Problem::Conflict { rewrite_failure: Some(_), .. } | Problem::AfterRewrite { .. } => vec![2, 3, 4],
        Problem::Conflict { .. } => attributes::depth_needed(analysis, cause).into_iter().collect(),
        _ => Vec::new(),
    };
    let deeper =
        depths.into_iter().filter(|&depth| depth > analysis.spec.rules[cause.rule.index()].lookahead);
    deeper.map(|depth| attributes::lookahead(analysis.spec, cause.rule, depth)).collect()
}

/// `#[prefer]` on each of the first sides that take the token.
pub(super) fn preferences(
    analysis: &Analysis,
    problems: &[Problem],
    cause: &Cause,
    choice: Option<&Choice>,
) -> Vec<Edit> {
    let Some(choice) = choice.filter(|_| matches!(cause.problems[0], Problem::Conflict { .. })) else {
        return Vec::new();
    };
    let takers = (0..choice.sides.len()).filter(|&index| !choice.sides[index].is_empty).take(MAX_TRIED);
    takers.filter_map(|index| attributes::prefer(analysis, problems, cause, choice, index)).collect()
}
