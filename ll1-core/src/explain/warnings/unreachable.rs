//! The parts of a grammar that a `#[prefer]` leaves dead, each with the rule to blame and an input that shows it.

use crate::RuleId;
use crate::compile::{Compiled, Source, Spec, lower};
use crate::explain::budget::Budget;
use crate::explain::index::GrammarIndex;
use crate::explain::loss::{MAX_LOSS_STEPS, dead_parts};
use crate::explain::parsing::{Chart, Predictor};
use crate::explain::{DeadPart, Place, Sentence};
use std::collections::BTreeSet;

/// How many of the rules with a `#[prefer]` are each tried as the one to blame.
const MAX_SUSPECTS: usize = 32;

/// A part that no input reaches.
#[derive(Clone, Debug)]
pub struct Unreachable {
    /// The alternative, option or list.
    pub part: DeadPart,
    /// The user's rule without whose `#[prefer]` it would be reached, if one rule alone is to blame.
    pub culprit: Option<RuleId>,
    /// The shortest sentence that has the part, if the parser rejects it.
    pub rejected: Option<Sentence>,
}

/// In the order of the rules.
pub fn unreachable_parts(spec: &Spec, compiled: &Compiled) -> Vec<Unreachable> {
    let predictor = Predictor::of_compiled(spec, compiled);
    let parts = dead_parts(spec, &predictor);
    if parts.is_empty() {
        return Vec::new();
    }
    let suspects: BTreeSet<RuleId> =
        predictor.overruling_rules().into_iter().map(|rule| predictor.owner(rule)).collect();
    let without = |rule| (rule, dead_parts(spec, &predictor.ignoring_preferences_of(rule)));
    let trials: Vec<(RuleId, Vec<DeadPart>)> = suspects.into_iter().take(MAX_SUSPECTS).map(without).collect();
    let lowered = lower(spec);
    let grammar = &lowered.scheme.grammar;
    let index = GrammarIndex::by_total_length(grammar, &compiled.original_sets);
    let examine = |part: DeadPart| {
        let sources = match part.place {
            Place::Alternative(id) => vec![Source::Alternative(id)],
            Place::Item(id) => spec.find_item(part.rule, id).map_or(Vec::new(), |item| item.ways_in()),
            Place::Rule(_) | Place::Operator(_) => Vec::new(),
        };
        let ways =
            grammar.productions().map(|(id, _)| id).filter(|&id| sources.contains(&lowered.source(id)));
        let shortest = ways.filter_map(|id| index.sentence_through(id)).min_by_key(|one| one.tokens.len());
        let is_rejected = |sentence: &Sentence| {
            Chart::new(&predictor, sentence, &mut Budget::new(MAX_LOSS_STEPS))
                .is_some_and(|chart| !chart.accepts())
        };
        let culprit =
            trials.iter().find(|(_, still_dead)| !still_dead.contains(&part)).map(|&(rule, _)| rule);
        Unreachable { part, culprit, rejected: shortest.filter(is_rejected) }
    };
    parts.into_iter().map(examine).collect()
}
