//! Looks for input with two trees at each decision that `#[lookahead(any)]` leaves open.

use crate::compile::{Compiled, Lowered, Spec, compile, lower};
use crate::explain::analysis::Analysis;
use crate::explain::budget::Budget;
use crate::explain::counterexample::{self, Goal, MAX_SEARCH_STEPS};
use crate::explain::fix::with_preference;
use crate::explain::index::GrammarIndex;
use crate::explain::loss::MAX_LOSS_STEPS;
use crate::explain::parsing::{Chart, Predictor, Tie, groupings};
use crate::explain::{Ambiguity, MAX_EXPLAINED, Sentence};
use crate::{ProductionId, RuleId};
use std::collections::BTreeSet;

/// How many states the searches in one grammar may make together. Each pair of alternatives has an equal share.
pub const MAX_AMBIGUITY_STEPS: usize = 12_000;

/// The least share, which finds two alternatives that are plainly the same.
const MIN_STEPS: usize = 24;

/// How many items are compiled again to check that a `#[prefer]` settles each. A warning comes at every build.
const MAX_RECOMPILED_ITEMS: usize = 10_000;

/// How many alternatives of one cell are paired with each other.
const MAX_PAIRED: usize = 6;

/// An input with two trees, between which no `#[prefer]` decides.
#[derive(Clone, Debug)]
pub struct UnsettledAmbiguity {
    /// The input. Its first grouping is the one that the parser takes.
    pub ambiguity: Ambiguity,
    /// The user's rule in which the readings part.
    pub rule: RuleId,
    /// The production as written that the parser takes there, or else the one that it passes over.
    pub production: Option<ProductionId>,
    /// The grammar with a `#[prefer]` on the winner, if that settles this input.
    pub settled: Option<Spec>,
}

/// At most one for each decision as written, and [`MAX_EXPLAINED`] in all.
pub fn ambiguities(spec: &Spec, compiled: &Compiled) -> Vec<UnsettledAmbiguity> {
    let predictor = Predictor::of_compiled(spec, compiled);
    let lowered = lower(spec);
    let pairs = unsettled_pairs(spec, &lowered, compiled);
    if pairs.is_empty() {
        return Vec::new();
    }
    let index = GrammarIndex::new(predictor.grammar, predictor.sets);
    let steps = (MAX_AMBIGUITY_STEPS / pairs.len()).clamp(MIN_STEPS, MAX_SEARCH_STEPS);
    let (mut found, mut searched, mut reported) = (Vec::new(), BTreeSet::new(), BTreeSet::new());
    for pair in pairs {
        if found.len() == MAX_EXPLAINED || searched.contains(&pair[0].rule) {
            continue;
        }
        let Some(example) = counterexample::search(&index, pair, Goal::Whole, steps) else { continue };
        let sentence = example.sentence(0);
        // The parser has to see both trees: an earlier `#[prefer]` may rule one out, or decide between them.
        let mut budget = Budget::new(MAX_LOSS_STEPS);
        let Some(chart) = Chart::new(&predictor, &sentence, &mut budget) else { continue };
        let is_wanted = |tie: &Tie| is_unsettled(spec, &lowered, compiled, tie.rule, &tie.alternatives);
        let Some((tie, readings)) = chart.two_readings(is_wanted, &mut budget) else { continue };
        searched.insert(tie.rule);
        let [winner, loser] = as_written(compiled, &tie);
        let production = winner.or(loser);
        if reported.insert(production.map_or(tie.rule, |production| production.rule)) {
            let groupings = groupings(spec, &compiled.scheme, &readings);
            let position = example.prefix.len().min(sentence.tokens.len());
            let rule = production.map_or(predictor.owner(tie.rule), |it| lowered.scheme.role(it.rule).owner);
            let ambiguity = Ambiguity { sentence, position, groupings };
            found.push((UnsettledAmbiguity { ambiguity, rule, production, settled: None }, winner));
        }
    }
    if !found.is_empty() && spec.cost() * found.len() <= MAX_RECOMPILED_ITEMS {
        let analysis = Analysis::of_lowered(spec, &lowered, &compiled.original_sets);
        for (unsettled, winner) in &mut found {
            let marked = winner.and_then(|winner| with_preference(&analysis, winner));
            unsettled.settled = marked.filter(|marked| is_settled(marked, &unsettled.ambiguity.sentence));
        }
    }
    found.into_iter().map(|(unsettled, _)| unsettled).collect()
}

/// The pairs of productions that share an open cell, and that the user wants to hear of.
fn unsettled_pairs(spec: &Spec, lowered: &Lowered, compiled: &Compiled) -> BTreeSet<[ProductionId; 2]> {
    let mut pairs = BTreeSet::new();
    for (rule, row) in compiled.open.rows() {
        for cell in row.values().collect::<BTreeSet<_>>() {
            for (rank, &late) in cell.iter().enumerate().take(MAX_PAIRED) {
                let both = cell[..rank].iter().map(|&early| [early, late]);
                let wanted = both.filter(|pair| is_unsettled(spec, lowered, compiled, rule, pair));
                pairs.extend(wanted.map(|pair| pair.map(|alternative| ProductionId { rule, alternative })));
            }
        }
    }
    pairs
}

/// Whether a tie between the first two of these alternatives gets a warning.
fn is_unsettled(
    spec: &Spec,
    lowered: &Lowered,
    compiled: &Compiled,
    rule: RuleId,
    alternatives: &[usize],
) -> bool {
    let (scheme, productions) = (&compiled.scheme, compiled.scheme.grammar.alternatives(rule));
    let [winner, loser] = [0, 1].map(|rank| &productions[alternatives[rank]]);
    // A rewrite can move a decision out of the rule that the user knows it by.
    let written = winner.origins.iter().chain(&loser.origins).map(|origin| lowered.scheme.role(origin.rule));
    let mut owners = written.chain([scheme.role(rule)]).map(|role| &spec.rules[role.owner.index()]);
    winner.preferred == loser.preferred && !owners.any(|owner| owner.allow_ambiguous)
}

/// For the winner and the runner-up: the first production as written that it takes and the other does not.
fn as_written(compiled: &Compiled, tie: &Tie) -> [Option<ProductionId>; 2] {
    let ids = [0, 1].map(|rank| ProductionId { rule: tie.rule, alternative: tie.alternatives[rank] });
    let origins = ids.map(|id| &compiled.scheme.grammar.production(id).origins);
    if compiled.scheme.grammar.productions().all(|(_, production)| production.origins.is_empty()) {
        return ids.map(Some);
    }
    [0, 1].map(|rank| origins[rank].iter().copied().find(|origin| !origins[1 - rank].contains(origin)))
}

fn is_settled(spec: &Spec, sentence: &Sentence) -> bool {
    let Ok(compiled) = compile(spec) else { return false };
    let lowered = lower(spec);
    let (predictor, mut budget) = (Predictor::of_compiled(spec, &compiled), Budget::new(MAX_LOSS_STEPS));
    let is_wanted = |tie: &Tie| is_unsettled(spec, &lowered, &compiled, tie.rule, &tie.alternatives);
    Chart::new(&predictor, sentence, &mut budget)
        .is_some_and(|chart| chart.accepts() && chart.two_readings(is_wanted, &mut budget).is_none())
}
