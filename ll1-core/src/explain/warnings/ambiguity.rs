//! Looks for input with two trees at each open cell.
//!
//! One search starts at the cell and works outwards, and can prove that there is no such input. Where that search
//! gives up, the shortest sentence through each production is parsed: that shows a construct which another
//! swallows whole, however far from the cell the two trees meet again.

use super::tie_breaks::{self, TieBreak};
use crate::compile::{Compiled, Lowered, Spec, compile, lower};
use crate::explain::analysis::Analysis;
use crate::explain::budget::Budget;
use crate::explain::counterexample::{self, Goal, MAX_SEARCH_STEPS};
use crate::explain::index::GrammarIndex;
use crate::explain::loss::MAX_LOSS_STEPS;
use crate::explain::parsing::{Chart, Predictor, Tie, groupings, has_groups};
use crate::explain::{Ambiguity, MAX_EXPLAINED, Sentence};
use crate::{ProductionId, RuleId};
use std::collections::{BTreeSet, HashSet};

/// How many states the searches in one grammar may make together. Each pair of alternatives has an equal share of
/// what is left.
pub const MAX_AMBIGUITY_STEPS: usize = 12_000;

/// The least share, which finds two alternatives that are plainly the same.
const MIN_STEPS: usize = 24;

/// How many steps the shortest sentences through the productions may take to parse.
const MAX_COVERING_STEPS: usize = 50_000;

/// How many items are compiled again to check the attributes that pick one tree, for each of the two trees.
const MAX_RECOMPILED_ITEMS: usize = 10_000;

/// How many alternatives of one cell are paired with each other.
const MAX_PAIRED: usize = 6;

/// An input with two trees, between which no `#[prefer]` decides.
#[derive(Clone, Debug)]
pub struct UnsettledAmbiguity {
    /// The input. Its first grouping is the one that the parser takes.
    pub ambiguity: Ambiguity,
    /// The user's rule in which the derivations part.
    pub rule: RuleId,
    /// The production as written that the parser takes there, or else the one that it passes over.
    pub production: Option<ProductionId>,
    /// For each tree, a change with which the parser takes that tree and gives no warning for this input.
    pub tie_breaks: [Option<TieBreak>; 2],
}

/// What the search for input with two trees came to.
#[derive(Clone, Debug, Default)]
pub struct Ambiguities {
    /// At most one for each decision as written, and [`MAX_EXPLAINED`] in all.
    pub found: Vec<UnsettledAmbiguity>,
    /// The user's other rules with a decision that was shown neither to be ambiguous nor not to be.
    pub undecided: BTreeSet<RuleId>,
}

/// Searches with `effort` times the budgets that suit a macro, which runs at every build.
pub fn ambiguities(spec: &Spec, compiled: &Compiled, effort: usize) -> Ambiguities {
    let predictor = Predictor::of_compiled(spec, compiled);
    let lowered = lower(spec);
    let (pairs, mut open) = unsettled_pairs(spec, &lowered, compiled);
    if pairs.is_empty() && open.is_empty() {
        return Ambiguities::default();
    }
    let (shown, reported, found) = Default::default();
    let mut ties =
        TieFinder { spec, lowered: &lowered, compiled, predictor: &predictor, shown, reported, found };
    let index = GrammarIndex::new(predictor.grammar, predictor.sets);
    let mut steps_left = effort * MAX_AMBIGUITY_STEPS;
    for (done, &pair) in pairs.iter().enumerate() {
        if ties.found.len() == MAX_EXPLAINED || ties.shown.contains(&pair[0].rule) {
            open.insert(pair[0].rule);
            continue;
        }
        let steps = (steps_left / (pairs.len() - done)).clamp(MIN_STEPS, effort * MAX_SEARCH_STEPS);
        let outcome = counterexample::search(&index, pair, Goal::Whole, steps);
        steps_left = steps_left.saturating_sub(outcome.states);
        open.extend((!outcome.is_exhaustive).then_some(pair[0].rule));
        if let Some(example) = outcome.example {
            ties.examine(example.sentence(0), &mut Budget::new(MAX_LOSS_STEPS));
        }
    }
    if !open.is_subset(&ties.shown) {
        let written = GrammarIndex::by_total_length(&lowered.scheme.grammar, &compiled.original_sets);
        let (mut budget, mut seen) = (Budget::new(effort * MAX_COVERING_STEPS), HashSet::new());
        for sentence in written.grammar.productions().filter_map(|(id, _)| written.sentence_through(id)) {
            if ties.found.len() == MAX_EXPLAINED || budget.spend(sentence.tokens.len()).is_none() {
                break;
            } else if seen.insert((sentence.entry, sentence.tokens.clone())) {
                ties.examine(sentence, &mut budget);
            }
        }
    }
    let TieFinder { shown, mut found, .. } = ties;
    if spec.cost() * found.len() <= effort * MAX_RECOMPILED_ITEMS {
        let analysis = Analysis::of_lowered(spec, &lowered, &compiled.original_sets);
        for (unsettled, sides) in &mut found {
            unsettled.tie_breaks = [0, 1].map(|side| {
                let tie_break = tie_breaks::in_favour_of(&analysis, sides[side]?)?;
                takes_tree(&tie_break.spec, &unsettled.ambiguity, side)?.then_some(tie_break)
            });
        }
    }
    let found = Vec::from_iter(found.into_iter().map(|(unsettled, _)| unsettled));
    let undecided = open.difference(&shown).map(|&rule| predictor.owner(rule));
    Ambiguities {
        undecided: undecided.filter(|&rule| found.iter().all(|it| it.rule != rule)).collect(),
        found,
    }
}

/// Parses sentences, and keeps those that show a new tie.
struct TieFinder<'a> {
    spec: &'a Spec,
    lowered: &'a Lowered,
    compiled: &'a Compiled,
    predictor: &'a Predictor<'a>,
    /// The compiled rules with a tie so far, and the rules as written that these stand for.
    shown: BTreeSet<RuleId>,
    reported: BTreeSet<RuleId>,
    /// Each with the productions as written of the winner and the runner-up.
    found: Vec<(UnsettledAmbiguity, [Option<ProductionId>; 2])>,
}

impl TieFinder<'_> {
    /// The parser has to see both trees: an earlier `#[prefer]` may rule one out, or decide between them.
    fn examine(&mut self, sentence: Sentence, budget: &mut Budget) -> Option<()> {
        let Self { spec, lowered, compiled, predictor, .. } = *self;
        let is_wanted = |tie: &Tie| {
            !self.shown.contains(&tie.rule)
                && is_unsettled(spec, lowered, compiled, tie.rule, &tie.alternatives)
        };
        let chart = Chart::new(predictor, &sentence, budget)?;
        let (tie, derivations) = chart.two_derivations(is_wanted, budget)?;
        let gaps = chart.gaps_for(&derivations)?;
        self.shown.insert(tie.rule);
        let sides = as_written(compiled, &tie);
        let production = sides[0].or(sides[1]);
        if self.reported.insert(production.map_or(tie.rule, |production| production.rule)) {
            let groupings = groupings(spec, &compiled.scheme, &derivations);
            let rule = production.map_or(predictor.owner(tie.rule), |it| lowered.scheme.role(it.rule).owner);
            let ambiguity = Ambiguity { sentence, position: tie.position, gaps, groupings };
            self.found
                .push((UnsettledAmbiguity { ambiguity, rule, production, tie_breaks: [None, None] }, sides));
        }
        Some(())
    }
}

/// The pairs of productions that share an open cell, and that the user wants to hear of. Also the rules with a cell
/// that has more such pairs than are searched.
fn unsettled_pairs(
    spec: &Spec,
    lowered: &Lowered,
    compiled: &Compiled,
) -> (BTreeSet<[ProductionId; 2]>, BTreeSet<RuleId>) {
    let (mut pairs, mut crowded) = (BTreeSet::new(), BTreeSet::new());
    for (rule, row) in compiled.open.rows() {
        for cell in row.values().collect::<BTreeSet<_>>() {
            for (rank, &late) in cell.iter().enumerate().take(MAX_PAIRED + 1) {
                let both = cell[..rank].iter().map(|&early| [early, late]);
                for pair in both.filter(|pair| is_unsettled(spec, lowered, compiled, rule, pair)) {
                    match rank {
                        MAX_PAIRED => crowded.insert(rule),
                        _ => pairs.insert(pair.map(|alternative| ProductionId { rule, alternative })),
                    };
                }
            }
        }
    }
    (pairs, crowded)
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

/// Whether a changed grammar takes the input with no tie to warn of, and as the tree at index `side`.
fn takes_tree(spec: &Spec, Ambiguity { sentence, groupings, .. }: &Ambiguity, side: usize) -> Option<bool> {
    let (compiled, lowered) = (compile(spec).ok()?, lower(spec));
    let (predictor, mut budget) = (Predictor::of_compiled(spec, &compiled), Budget::new(MAX_LOSS_STEPS));
    let is_wanted = |tie: &Tie| is_unsettled(spec, &lowered, &compiled, tie.rule, &tie.alternatives);
    let chart = Chart::new(&predictor, sentence, &mut budget)?;
    let winner = chart.derive(&mut budget, |_| 0)?;
    let has = |groups: &[_]| !groups.is_empty() && has_groups(spec, &compiled.scheme, &winner, groups);
    let is_right = groupings
        .as_ref()
        .is_none_or(|both| has(&both[side]) || both[side].is_empty() && !has(&both[1 - side]));
    Some(is_right && chart.two_derivations(is_wanted, &mut budget).is_none())
}
