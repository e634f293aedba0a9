//! What `#[prefer]` costs: the sentences that the parser no longer takes, and the parts that it never reaches.

mod dead;
mod inclusion;
mod stacks;

pub(super) use dead::dead_parts;

use super::budget::Budget;
use super::index::GrammarIndex;
use super::parsing::{Chart, Predictor};
use super::{Loss, Sentence};
use crate::{ProductionId, RuleId, Symbol, TerminalId, TerminalSet};
use inclusion::{Inclusion, Overruled};
use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap, HashMap, HashSet};

/// How many steps the search for a sentence that one fix loses may take, and as many again to parse its finds.
pub const MAX_LOSS_STEPS: usize = 30_000;

/// How many counterexamples may turn out to parse in another way before the search ends.
const MAX_FALSE_FINDS: usize = 12;

/// The parsers of a grammar before and after a change. The two have the same terminals and entry points.
pub(super) struct Change<'a> {
    pub before: &'a Predictor<'a>,
    pub after: &'a Predictor<'a>,
}

impl Change<'_> {
    /// What is lost, if the change keeps the language of the productions and only `#[prefer]` can lose any.
    /// `is_in_doubt` names the overruled productions that are to be judged even if they were overruled before.
    pub fn loss(&self, is_in_doubt: impl Fn(ProductionId) -> bool) -> Loss {
        let (old_counts, new_counts) = (count_overruled(self.before), count_overruled(self.after));
        let (mut old, mut new) = (Vec::new(), Vec::new());
        for overruled in overruled_productions(self.after) {
            let owner = self.after.owner(overruled.production.rule);
            let has_grown = |token| new_counts.get(&(owner, token)) > old_counts.get(&(owner, token));
            let is_new = is_in_doubt(overruled.production) || overruled.tokens.iter().any(has_grown);
            if is_new { new.push(overruled) } else { old.push(overruled) }
        }
        if new.is_empty() {
            return Loss::None;
        }
        let index = GrammarIndex::by_total_length(self.after.grammar, self.after.sets);
        let mut inclusion = Inclusion::new(self.after, &index, &new, &old, Budget::new(MAX_LOSS_STEPS));
        let mut budget = Budget::new(MAX_LOSS_STEPS);
        let Some(shortest) = inclusion.next() else {
            return if inclusion.is_exhaustive() { Loss::None } else { Loss::Unknown };
        };
        if self.loses(&shortest, &mut budget) == Some(true) {
            return Loss::Sentence(shortest);
        }
        // No lost sentence is shorter than that one, but from here on the search can skip some.
        let mut later = inclusion.take(MAX_FALSE_FINDS);
        let found = later.find(|sentence| self.loses(sentence, &mut budget) == Some(true));
        let bound = found.as_ref().map_or(usize::MAX, |found| found.tokens.len());
        let shorter = self.try_all_sentences(shortest.tokens.len()..bound, &mut Budget::new(MAX_LOSS_STEPS));
        shorter.or(found).map_or(Loss::Unknown, Loss::Sentence)
    }

    /// What is lost by an edit that drops sentences of these rules on purpose.
    pub fn loss_in(&self, rules: &[RuleId]) -> Loss {
        let index = GrammarIndex::by_total_length(self.before.grammar, self.before.sets);
        let productions = self.before.grammar.productions().map(|(id, _)| id);
        let changed = productions.filter(|id| rules.contains(&self.before.owner(id.rule)));
        let mut sentences: Vec<Sentence> = changed.filter_map(|id| index.sentence_through(id)).collect();
        sentences.sort_by_key(|sentence| sentence.tokens.len());
        let mut budget = Budget::new(MAX_LOSS_STEPS);
        let lost = sentences.into_iter().find(|sentence| self.loses(sentence, &mut budget) == Some(true));
        lost.map_or(Loss::Unknown, Loss::Sentence)
    }

    /// Whether the sentence parsed before and no longer does; None if the budget runs out.
    fn loses(&self, sentence: &Sentence, budget: &mut Budget) -> Option<bool> {
        Some(
            !Chart::new(self.after, sentence, budget)?.accepts()
                && Chart::new(self.before, sentence, budget)?.accepts(),
        )
    }

    /// The first lost sentence with one of these lengths, by leftmost derivations in the order of length.
    fn try_all_sentences(&self, lengths: std::ops::Range<usize>, budget: &mut Budget) -> Option<Sentence> {
        let grammar = self.before.grammar;
        let index = GrammarIndex::new(grammar, self.before.sets);
        let start = |&entry| Reverse((0, 1, entry, vec![Symbol::Rule(entry)]));
        let mut forms: BinaryHeap<_> = grammar.entries().iter().map(start).collect();
        let mut seen = HashSet::new();
        while let Some(Reverse((length, _, entry, form))) = forms.pop() {
            let leftmost = form.iter().enumerate().find_map(|(position, symbol)| match *symbol {
                Symbol::Rule(rule) => Some((position, rule)),
                _ => None,
            });
            let Some((position, rule)) = leftmost else {
                let sentence = index.sentence(entry, &form)?;
                if lengths.contains(&length) && self.loses(&sentence, budget)? {
                    return Some(sentence);
                }
                continue;
            };
            for production in grammar.alternatives(rule) {
                budget.spend(1)?;
                let mut next = form.clone();
                next.splice(position..=position, production.symbols());
                let length = index.length(&next);
                if length < lengths.end && seen.insert((entry, next.clone())) {
                    forms.push(Reverse((length, next.len(), entry, next)));
                }
            }
        }
        None
    }
}

/// Each production that `#[prefer]` takes tokens from, once for each set of winners.
fn overruled_productions(predictor: &Predictor) -> Vec<Overruled> {
    let mut all = Vec::new();
    for rule in predictor.overruling_rules() {
        for (alternative, prediction) in predictor.row(rule).iter().enumerate() {
            let mut by_winners = BTreeMap::<Vec<usize>, TerminalSet>::new();
            for token in prediction.overruled.iter() {
                by_winners.entry(predictor.alternatives(rule, token)).or_default().insert(token);
            }
            let production = ProductionId { rule, alternative };
            all.extend(by_winners.into_iter().map(|(winners, tokens)| Overruled {
                production,
                tokens,
                winners,
            }));
        }
    }
    all
}

/// How many productions are overruled, by the user's rule and the token: these outlast a change of the grammar.
fn count_overruled(predictor: &Predictor) -> HashMap<(RuleId, TerminalId), usize> {
    let mut counts = HashMap::new();
    for Overruled { production, tokens, .. } in overruled_productions(predictor) {
        for token in tokens.iter() {
            *counts.entry((predictor.owner(production.rule), token)).or_default() += 1;
        }
    }
    counts
}
