//! The edits that are worth trying on a cause, the most telling first.

use super::edit::Edit;
use super::{attributes, factor, lists, non_empty, precedence, repetition};
use crate::TerminalSet;
use crate::compile::{Notation, Problem};
use crate::explain::analysis::Analysis;
use crate::explain::causes::{Cause, conflicting, cycle_members, is_loose_operand, operator_rule};
use crate::explain::{Choice, EditKind};
use crate::rewrite::recursion_obstacle;

/// How many rules of a cycle, or conflicting alternatives, are each tried as the one to change.
const MAX_TRIED: usize = 4;

/// Edits of the rules themselves.
pub(super) fn structural(analysis: &Analysis, cause: &Cause, choice: Option<&Choice>) -> Vec<Edit> {
    let rule = cause.rule;
    let edits = match (&cause.problems[0], choice) {
        (Problem::EmptyBody { item, .. }, _) => vec![lists::unfold_body(analysis, rule, *item)],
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
            let item = analysis.item_of_helper(choice.alternatives[0].production.rule);
            vec![
                item.and_then(|item| lists::separated_list(analysis, rule, item)),
                factor::merge(analysis, choice, tokens),
            ]
        }
        (Problem::Conflict { alternatives, .. }, _) if alternatives.len() <= factor::MAX_FACTORED => {
            let sources = cause.problems.iter().flat_map(conflicting).map(|it| analysis.lowered.source(it));
            vec![factor::factor(analysis, rule, &sources.collect::<Vec<_>>())]
        }
        _ => Vec::new(),
    };
    edits.into_iter().flatten().collect()
}

/// `#[rewrite]` on the rule, which covers all of its cycle; or on the rule where a token follows it.
pub(super) fn rewrites(analysis: &Analysis, cause: &Cause, choice: Option<&Choice>) -> Vec<Edit> {
    let outermost = choice.and_then(|choice| choice.follow.as_ref()?.uses.last());
    let mut rules = match cause.problems[0] {
        Problem::Conflict { .. } => vec![cause.rule],
        Problem::LeftRecursion { .. } if !is_beyond_rewrite(analysis, cause) => vec![cause.rule],
        _ => return Vec::new(),
    };
    if analysis.spec.notation == Notation::Tokens {
        rules.extend(
            outermost
                .map(|occurrence| analysis.owner(occurrence.production.rule))
                .filter(|&rule| rule != cause.rule),
        );
    }
    rules.retain(|rule| !analysis.spec.rules[rule.index()].rewrite);
    rules.into_iter().map(|rule| attributes::add(analysis.spec, &[EditKind::Rewrite(rule)])).collect()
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
    deeper.map(|depth| attributes::add(analysis.spec, &[EditKind::Lookahead(cause.rule, depth)])).collect()
}

/// The next step towards a grammar that `#![general]` can take.
pub(super) fn unbounded(analysis: &Analysis, cause: &Cause, is_ambiguous: bool) -> Vec<Edit> {
    let (spec, rule) = (analysis.spec, cause.rule);
    let written = &spec.rules[rule.index()];
    let edits = match &cause.problems[0] {
        Problem::EmptyBody { item, .. } => {
            vec![lists::unfold_body(analysis, rule, *item), non_empty::non_empty_body(analysis, rule, *item)]
        }
        Problem::LeftRecursion { .. } if is_beyond_rewrite(analysis, cause) => {
            vec![non_empty::expose_recursion(analysis, &cycle_members(analysis, cause))]
        }
        Problem::LeftRecursion { .. } if !written.rewrite && !is_ambiguous => {
            vec![Some(attributes::add(spec, &[EditKind::Rewrite(rule)]))]
        }
        Problem::Unproductive { .. } | Problem::TooLarge { .. } => Vec::new(),
        _ => {
            let is_general = spec.is_general && spec.rules.iter().all(|rule| rule.any_lookahead);
            vec![(!is_general).then(|| attributes::add(spec, &[EditKind::General]))]
        }
    };
    edits.into_iter().flatten().map(|edit| edit.detach_changed_instances(spec)).collect()
}

/// Whether a cause is left recursion behind something that can be empty, or a rule that derives just itself.
fn is_beyond_rewrite(analysis: &Analysis, cause: &Cause) -> bool {
    matches!(&cause.problems[0], Problem::LeftRecursion { rules, .. }
        if recursion_obstacle(analysis.grammar, analysis.sets, rules).is_some())
}

/// Alternatives that start alike are factored before one is preferred, which would throw the other away.
pub(super) fn in_order(choice: Option<&Choice>, preferences: Vec<Edit>, rewritten: Vec<Edit>) -> Vec<Edit> {
    let (first, second) = match choice.is_some_and(Choice::is_optional_part) {
        true => (preferences, rewritten),
        false => (rewritten, preferences),
    };
    first.into_iter().chain(second).collect()
}

/// `#[prefer]` on each of the first conflicting alternatives that take the token.
pub(super) fn preferences(analysis: &Analysis, cause: &Cause, choice: Option<&Choice>) -> Vec<Edit> {
    let Some(choice) = choice.filter(|_| matches!(cause.problems[0], Problem::Conflict { .. })) else {
        return Vec::new();
    };
    let takers = (0..choice.alternatives.len())
        .filter(|&index| !choice.alternatives[index].matches_nothing)
        .take(MAX_TRIED);
    takers.filter_map(|index| attributes::prefer(analysis, cause, choice, index)).collect()
}
