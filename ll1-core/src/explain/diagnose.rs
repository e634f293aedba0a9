//! Gathers the facts about each cause of a compile error.

use super::analysis::Analysis;
use super::budget::Budget;
use super::causes::{self, Cause, conflicting, operator_rule};
use super::classify::classify;
use super::counterexample::{self, Goal, MAX_SEARCH_STEPS};
use super::fix::Fixer;
use super::loss::MAX_LOSS_STEPS;
use super::parsing::{Chart, Predictor, groupings};
use super::summary::{Summary, summarise};
use super::{Ambiguity, Choice, EditKind, Effort, Example, Finding, FindingKind, examples};
use crate::compile::{CompileError, Problem};
use crate::{ProductionId, TerminalSet};

/// How many causes get a report each. A grammar with more gets a summary.
pub const MAX_EXPLAINED: usize = 12;

/// How many reports follow a summary.
pub const MAX_SAMPLES: usize = 6;

/// How many causes a summary sorts, times the rules of the grammar: each takes a pass over those.
const MAX_SORTING_STEPS: usize = 2_000_000;

/// How many pairs of conflicting productions are searched for an ambiguity.
const MAX_PAIRS: usize = 3;

/// The findings in the order of the rules, and a summary if there are too many to explain each.
pub(super) fn diagnose(analysis: &Analysis, error: &CompileError) -> (Vec<Finding>, Option<Summary>) {
    let causes = causes::causes(analysis, &error.problems);
    let sorted = (MAX_SORTING_STEPS / analysis.grammar.rules().len()).max(MAX_EXPLAINED);
    let mut findings: Vec<Finding> =
        causes.iter().take(sorted).map(|cause| examine(analysis, cause, Effort::Brief)).collect();
    let summary = (causes.len() > MAX_EXPLAINED).then(|| summarise(analysis, error, &findings, causes.len()));
    let explained =
        summary.as_ref().map_or((0..findings.len()).collect(), |summary| summary.samples(MAX_SAMPLES));
    let fixer = Fixer::new(analysis, error, &causes, explained.len());
    for index in explained {
        let mut finding = examine(analysis, &causes[index], Effort::Full);
        let ran_out;
        (finding.fixes, ran_out) = fixer.fixes(index, &finding);
        if ran_out {
            finding.effort = Effort::OutOfBudget;
        }
        for fix in &finding.fixes {
            if let (FindingKind::HiddenPrefix | FindingKind::OptionalPart, &[EditKind::Lookahead(_, depth)]) =
                (finding.kind, fix.edits.as_slice())
            {
                finding.kind = FindingKind::NeedsTokens(depth);
            }
        }
        findings[index] = finding;
    }
    (findings, summary)
}

/// All but the fixes.
fn examine(analysis: &Analysis, cause: &Cause, effort: Effort) -> Finding {
    let problem = &cause.problems[0];
    let mut cycle = Vec::new();
    let mut conflict = None;
    let kind = match problem {
        Problem::Operator { .. } => FindingKind::OperatorAttribute,
        Problem::Unproductive { .. } => FindingKind::Unproductive,
        Problem::EmptyBody { item, .. } => {
            let helpers =
                analysis.grammar.rules().filter(|&rule| analysis.item_of_helper(rule) == Some(*item));
            conflict = helpers.filter_map(|helper| causes::empty_choice(analysis, helper)).next();
            FindingKind::EmptyBody
        }
        Problem::NeverTaken { .. } => FindingKind::NeverTaken,
        Problem::LookaheadLimit { .. } => FindingKind::LookaheadLimit,
        Problem::EndCycle { .. } | Problem::TooLarge { .. } => FindingKind::TooLarge,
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
        examples::illustrate_first(analysis, &conflicting, &tokens)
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
        let may_be_ambiguous = finding.ambiguity.is_some() || effort == Effort::Brief;
        finding.kind = classify(analysis, &choice, may_be_ambiguous);
    }
    finding.choice = Some(choice);
    finding
}

/// An example in which as many tokens as the rule may look at fit the first two productions.
fn illustrate_deeply(
    analysis: &Analysis,
    conflicting: &[ProductionId],
    tokens: &TerminalSet,
    depth: usize,
) -> Option<Choice> {
    let example = counterexample::search(
        &analysis.index,
        [conflicting[0], conflicting[1]],
        Goal::Tokens(depth),
        MAX_SEARCH_STEPS,
    )
    .example?;
    let token = *example.completions[0].first().filter(|&&token| tokens.contains(token))?;
    Some(Choice { example: Some(example), ..examples::illustrate_on(analysis, conflicting, tokens, token) })
}

fn ambiguity(analysis: &Analysis, choice: &Choice) -> Option<Ambiguity> {
    let two_trees = |example: &Example| {
        let rests = &example.completions;
        let sentence = example.sentence(
            (0..rests.len()).find(|&alternative| rests[..alternative].contains(&rests[alternative]))?,
        );
        let position = example.prefix.len().min(sentence.tokens.len());
        let (scheme, mut budget) = (&analysis.lowered.scheme, Budget::new(MAX_LOSS_STEPS));
        let predictor = Predictor::unrestricted(scheme, analysis.sets);
        let trees = Chart::new(&predictor, &sentence, &mut budget).and_then(|chart| {
            let here =
                chart.two_derivations(|tie| tie.rule == choice.alternatives[0].production.rule, &mut budget);
            let (_, derivations) = here.or_else(|| chart.two_derivations(|_| true, &mut budget))?;
            Some((chart.gaps_for(&derivations)?, groupings(analysis.spec, scheme, &derivations)))
        });
        // The searches look through tests, so with those only the chart can vouch for a sentence.
        let (gaps, groupings) = trees.or(scheme.grammar.tests().is_empty().then(Default::default))?;
        Some(Ambiguity { sentence, position, gaps, groupings })
    };
    let alternatives = &choice.alternatives;
    let pairs = (0..alternatives.len()).flat_map(|late| (0..late).map(move |early| [early, late]));
    let search = |pair: [usize; 2]| {
        counterexample::search(
            &analysis.index,
            pair.map(|alternative| alternatives[alternative].production),
            Goal::Whole,
            MAX_SEARCH_STEPS,
        )
        .example
    };
    choice
        .example
        .as_ref()
        .and_then(two_trees)
        .or_else(|| two_trees(&pairs.take(MAX_PAIRS).find_map(search)?))
}
