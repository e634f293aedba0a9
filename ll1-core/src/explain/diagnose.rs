//! Gathers the facts about each cause of a compile error.

use super::analysis::Analysis;
use super::causes::{self, Cause, conflicting, operator_rule};
use super::classify::classify;
use super::counterexample::{self, Goal};
use super::fix::Fixer;
use super::{Ambiguity, Choice, EditKind, Effort, Example, Finding, FindingKind, examples};
use crate::compile::Problem;
use crate::{ProductionId, TerminalSet};

/// How many causes get examples and fixes.
pub const MAX_EXPLAINED: usize = 12;

/// How many causes get a report at all.
pub const MAX_REPORTS: usize = 100;

/// How many pairs of rivals are searched for an ambiguity.
const MAX_PAIRS: usize = 3;

/// The findings, and how many causes are left out.
pub(super) fn diagnose(analysis: &Analysis, problems: &[Problem]) -> (Vec<Finding>, usize) {
    let causes = causes::causes(analysis, problems);
    let mut fixer = Fixer::new(analysis, problems, &causes);
    let mut findings = Vec::new();
    for (index, cause) in causes.iter().enumerate().take(MAX_REPORTS) {
        let mut finding =
            examine(analysis, cause, if index < MAX_EXPLAINED { Effort::Full } else { Effort::Brief });
        if finding.effort == Effort::Full {
            finding.fixes = fixer.fixes(index, &finding);
            if fixer.ran_out {
                finding.effort = Effort::OutOfBudget;
            }
        }
        for fix in &finding.fixes {
            if let (FindingKind::HiddenPrefix | FindingKind::OptionalPart, &[EditKind::Lookahead(_, depth)]) =
                (finding.kind, fix.edits.as_slice())
            {
                finding.kind = FindingKind::NeedsTokens(depth);
            }
        }
        findings.push(finding);
    }
    (findings, causes.len().saturating_sub(MAX_REPORTS))
}

/// All but the fixes.
fn examine(analysis: &Analysis, cause: &Cause, effort: Effort) -> Finding {
    let problem = &cause.problems[0];
    let mut cycle = Vec::new();
    let mut conflict = None;
    let kind = match problem {
        Problem::Operator { .. } => FindingKind::OperatorMark,
        Problem::Unproductive { .. } => FindingKind::Unproductive,
        Problem::EmptyBody { item, .. } => {
            let helpers =
                analysis.grammar.rules().filter(|&rule| analysis.item_of_helper(rule) == Some(*item));
            conflict = helpers.filter_map(|helper| causes::empty_choice(analysis, helper)).next();
            FindingKind::EmptyBody
        }
        Problem::NeverTaken { .. } => FindingKind::NeverTaken,
        Problem::LookaheadLimit { .. } | Problem::TooLarge { .. } => FindingKind::Limit,
        Problem::LeftRecursion { .. } | Problem::AfterRewrite { .. } => {
            cycle = causes::cycle(analysis, cause.rule);
            conflict = causes::choice_on_cycle(analysis, &cycle);
            if operator_rule(analysis, cause).is_some() {
                FindingKind::Operators
            } else {
                FindingKind::LeftRecursion
            }
        }
        Problem::Conflict { terminals, .. } => {
            conflict = (!terminals.is_empty()).then(|| (conflicting(problem), terminals.clone()));
            FindingKind::OptionalPart
        }
    };
    let (problems, rule) = (cause.problems.clone(), cause.rule);
    let mut finding =
        Finding { problems, rule, kind, choice: None, cycle, ambiguity: None, fixes: Vec::new(), effort };
    let Some((conflicting, tokens)) = conflict else { return finding };
    let choice = if effort == Effort::Brief {
        examples::outline(analysis, &conflicting, &tokens)
    } else {
        let depth = analysis.spec.rules[rule.index()].lookahead;
        let deep = (depth > 1).then(|| illustrate_deeply(analysis, &conflicting, &tokens, depth)).flatten();
        let choice = deep.unwrap_or_else(|| examples::illustrate(analysis, &conflicting, &tokens));
        finding.ambiguity = ambiguity(analysis, &choice);
        choice
    };
    if causes::is_loose_operand(analysis, problem) {
        finding.kind = FindingKind::Operators;
    } else if matches!(problem, Problem::Conflict { .. }) {
        finding.kind = classify(analysis, &choice, finding.ambiguity.is_some());
    }
    finding.choice = Some(choice);
    finding
}

/// An example in which as many tokens as the rule may look at fit the first two rivals.
fn illustrate_deeply(
    analysis: &Analysis,
    conflicting: &[ProductionId],
    tokens: &TerminalSet,
    depth: usize,
) -> Option<Choice> {
    let example = counterexample::search(analysis, [conflicting[0], conflicting[1]], Goal::Tokens(depth))?;
    let token = *example.completions[0].first().filter(|&&token| tokens.contains(token))?;
    Some(Choice { example: Some(example), ..examples::illustrate_on(analysis, conflicting, tokens, token) })
}

fn ambiguity(analysis: &Analysis, choice: &Choice) -> Option<Ambiguity> {
    let two_trees = |example: &Example| {
        let rests = &example.completions;
        let rest = rests.iter().enumerate().find(|&(index, rest)| rests[..index].contains(rest))?.1;
        let sentence = [example.prefix.as_slice(), rest].concat();
        Some(Ambiguity { entry: example.entry, sentence, position: example.prefix.len() })
    };
    let sides = &choice.sides;
    let pairs = (0..sides.len()).flat_map(|late| (0..late).map(move |early| [early, late]));
    let search = |pair: [usize; 2]| {
        counterexample::search(analysis, pair.map(|side| sides[side].production), Goal::Whole)
    };
    choice
        .example
        .as_ref()
        .and_then(two_trees)
        .or_else(|| two_trees(&pairs.take(MAX_PAIRS).find_map(search)?))
}
