//! Gathers the facts about each cause of a refusal.

use super::causes::{self, Cause, rivals};
use super::classify::classify;
use super::fix::{Fixer, operator_rule};
use super::lockstep::{self, Goal};
use super::survey::Survey;
use super::{Ambiguity, Choice, Effort, Example, Finding, Kind, Remedy, examples};
use crate::compile::Problem;
use crate::{ProductionId, TerminalSet};

/// How many causes get examples and fixes.
pub const MAX_EXPLAINED: usize = 12;

/// How many causes get a report at all.
pub const MAX_REPORTS: usize = 100;

/// How many pairs of rivals are searched for an ambiguity.
const MAX_PAIRS: usize = 3;

/// The findings, and how many causes are left out.
pub(super) fn investigate(survey: &Survey, problems: &[Problem]) -> (Vec<Finding>, usize) {
    let causes = causes::causes(survey, problems);
    let mut fixer = Fixer::new(survey, problems, &causes);
    let mut findings = Vec::new();
    for (index, cause) in causes.iter().enumerate().take(MAX_REPORTS) {
        let mut finding =
            examine(survey, cause, if index < MAX_EXPLAINED { Effort::Full } else { Effort::Brief });
        if finding.effort == Effort::Full {
            finding.fixes = fixer.fixes(index, &finding);
            if fixer.ran_out {
                finding.effort = Effort::OutOfBudget;
            }
        }
        for fix in &finding.fixes {
            if let (Kind::HiddenPrefix | Kind::OptionalPart, &[Remedy::Lookahead(_, depth)]) =
                (finding.kind, fix.remedies.as_slice())
            {
                finding.kind = Kind::NeedsTokens(depth);
            }
        }
        findings.push(finding);
    }
    (findings, causes.len().saturating_sub(MAX_REPORTS))
}

/// All but the fixes.
fn examine(survey: &Survey, cause: &Cause, effort: Effort) -> Finding {
    let problem = &cause.problems[0];
    let mut cycle = Vec::new();
    let mut conflict = None;
    let kind = match problem {
        Problem::Operator { .. } => Kind::OperatorMark,
        Problem::Unproductive { .. } => Kind::Unproductive,
        Problem::EmptyBody { item, .. } => {
            let helpers = survey.grammar.rules().filter(|&rule| survey.item_of_helper(rule) == Some(*item));
            conflict = helpers.filter_map(|helper| causes::empty_choice(survey, helper)).next();
            Kind::EmptyBody
        }
        Problem::NeverTaken { .. } => Kind::NeverTaken,
        Problem::LookaheadLimit { .. } | Problem::TooLarge { .. } => Kind::Limit,
        Problem::LeftRecursion { .. } | Problem::AfterRewrite { .. } => {
            cycle = causes::cycle(survey, cause.rule);
            conflict = causes::choice_on_cycle(survey, &cycle);
            if operator_rule(survey, cause).is_some() { Kind::Operators } else { Kind::LeftRecursion }
        }
        Problem::Conflict { terminals, .. } => {
            conflict = (!terminals.is_empty()).then(|| (rivals(problem), terminals.clone()));
            Kind::OptionalPart
        }
    };
    let (problems, rule) = (cause.problems.clone(), cause.rule);
    let mut finding =
        Finding { problems, rule, kind, choice: None, cycle, ambiguity: None, fixes: Vec::new(), effort };
    let Some((rivals, tokens)) = conflict else { return finding };
    let choice = if effort == Effort::Brief {
        examples::outline(survey, &rivals, &tokens)
    } else {
        let depth = survey.spec.rules[rule.index()].lookahead;
        let deep = (depth > 1).then(|| illustrate_deeply(survey, &rivals, &tokens, depth)).flatten();
        let choice = deep.unwrap_or_else(|| examples::illustrate(survey, &rivals, &tokens));
        finding.ambiguity = ambiguity(survey, &choice);
        choice
    };
    if causes::is_loose_operand(survey, problem) {
        finding.kind = Kind::Operators;
    } else if matches!(problem, Problem::Conflict { .. }) {
        finding.kind = classify(survey, &choice, finding.ambiguity.is_some());
    }
    finding.choice = Some(choice);
    finding
}

/// An example in which as many tokens as the rule may look at fit the first two rivals.
fn illustrate_deeply(
    survey: &Survey,
    rivals: &[ProductionId],
    tokens: &TerminalSet,
    depth: usize,
) -> Option<Choice> {
    let example = lockstep::search(survey, [rivals[0], rivals[1]], Goal::Tokens(depth))?;
    let token = *example.completions[0].first().filter(|&&token| tokens.contains(token))?;
    Some(Choice { example: Some(example), ..examples::illustrate_on(survey, rivals, tokens, token) })
}

fn ambiguity(survey: &Survey, choice: &Choice) -> Option<Ambiguity> {
    let two_trees = |example: &Example| {
        let rests = &example.completions;
        let rest = rests.iter().enumerate().find(|&(index, rest)| rests[..index].contains(rest))?.1;
        let sentence = [example.prefix.as_slice(), rest].concat();
        Some(Ambiguity { entry: example.entry, sentence, position: example.prefix.len() })
    };
    let sides = &choice.sides;
    let pairs = (0..sides.len()).flat_map(|late| (0..late).map(move |early| [early, late]));
    let search =
        |pair: [usize; 2]| lockstep::search(survey, pair.map(|side| sides[side].production), Goal::Whole);
    choice
        .example
        .as_ref()
        .and_then(two_trees)
        .or_else(|| two_trees(&pairs.take(MAX_PAIRS).find_map(search)?))
}
