//! The part of a sequence that takes text: `a? b?` gives `a b? | b`.
//!
//! For a rule that can be empty, that part is a new rule, its *ε-free variant*.

use super::choice::{Count, Repetition, branches, concat, repeat, repeated};
use super::emptiness::Emptiness;
use super::items::{self, BLANK_ITEM, Sequence};
use crate::RuleId;
use crate::compile::{Alternative, Item, ItemKind};
use std::collections::HashMap;
use std::slice;

/// The rules after a rewrite. What it copied has kept its ids, and what it made has blank ones.
pub struct Rewritten {
    /// The alternatives by `RuleId`, with the ε-free variants last.
    pub rules: Vec<Vec<Alternative>>,
    /// For each of those variants, the rule that it comes from.
    pub sources: Vec<RuleId>,
    /// One rule of each unit cycle that was removed.
    pub unit_cycles: Vec<RuleId>,
}

/// A rewrite would pass its limit on the items that it copies.
#[derive(Debug)]
pub struct TooLarge;

/// Takes the empty sentence out of the `chosen` rules. A use of one in another rule loses it too.
pub fn remove_empty(
    rules: Vec<Vec<Alternative>>,
    chosen: &[RuleId],
    limit: usize,
) -> Result<Rewritten, TooLarge> {
    let mut grammar = EpsilonFree::new(rules, limit);
    let replacements: Vec<_> = chosen.iter().map(|&rule| grammar.non_empty_alternatives(rule)).collect();
    while grammar.define_next_variant().is_some() {}
    for (rule, alternatives) in chosen.iter().zip(replacements) {
        grammar.rules[rule.index()] = alternatives;
    }
    grammar.finish(Vec::new())
}

/// A grammar that gains ε-free variants as they are asked for.
pub(super) struct EpsilonFree {
    pub rules: Vec<Vec<Alternative>>,
    pub emptiness: Emptiness,
    pub variants: HashMap<RuleId, RuleId>,
    sources: Vec<RuleId>,
    undefined: Vec<RuleId>,
    /// How many more items may be copied. Once it is `None`, results are cut short and `finish` fails.
    budget: Option<usize>,
}

impl EpsilonFree {
    pub fn new(rules: Vec<Vec<Alternative>>, limit: usize) -> Self {
        let (emptiness, variants) = (Emptiness::new(&rules), HashMap::new());
        Self { rules, emptiness, variants, sources: Vec::new(), undefined: Vec::new(), budget: Some(limit) }
    }

    pub fn finish(self, unit_cycles: Vec<RuleId>) -> Result<Rewritten, TooLarge> {
        self.budget.ok_or(TooLarge)?;
        Ok(Rewritten { rules: self.rules, sources: self.sources, unit_cycles })
    }

    /// Pays for a copy of a sequence, and tells whether the budget had enough.
    pub fn spend(&mut self, sequence: &[Item]) -> bool {
        for item in sequence {
            item.visit(&mut |_| self.budget = self.budget.and_then(|left| left.checked_sub(1)));
        }
        self.budget.is_some()
    }

    /// The rule that a new variant comes from; any other rule itself.
    pub fn source(&self, rule: RuleId) -> RuleId {
        let first_variant = self.rules.len() - self.sources.len();
        rule.index().checked_sub(first_variant).map_or(rule, |index| self.sources[index])
    }

    /// Gives one variant that was asked for its alternatives, and returns it.
    pub fn define_next_variant(&mut self) -> Option<RuleId> {
        let variant = self.undefined.pop()?;
        self.rules[variant.index()] = self.non_empty_alternatives(self.source(variant));
        Some(variant)
    }

    fn non_empty_alternatives(&mut self, rule: RuleId) -> Vec<Alternative> {
        let alternatives = self.rules[rule.index()].clone();
        alternatives.iter().flat_map(|one| self.non_empty(&one.items)).map(items::alternative).collect()
    }

    /// A choice that matches all that the sequence does, but always takes text.
    pub fn non_empty(&mut self, sequence: &[Item]) -> Vec<Sequence> {
        if !self.emptiness.is_empty_at_end(sequence) {
            return if self.spend(sequence) { branches(sequence) } else { Vec::new() };
        }
        let mut choice = Vec::new();
        for (position, item) in sequence.iter().enumerate() {
            if !self.spend(&sequence[position..]) {
                break;
            }
            choice.extend(concat(self.non_empty_item(item), vec![sequence[position + 1..].to_vec()]));
            if !self.emptiness.is_nullable(slice::from_ref(item)) {
                break;
            }
        }
        choice
    }

    /// The same for an item that can be empty.
    fn non_empty_item(&mut self, item: &Item) -> Vec<Sequence> {
        match (&item.kind, repeated(item)) {
            (_, Some((body, Repetition { count: Count::Optional, .. }))) => self.non_empty(body),
            (_, Some((body, Repetition { lazy, .. }))) => {
                repeat(self.non_empty(body), Repetition { id: BLANK_ITEM, count: Count::Plus, lazy })
            }
            (ItemKind::Group(inner), _) => inner.iter().flat_map(|one| self.non_empty(&one.items)).collect(),
            (&ItemKind::Rule(rule), _) if self.emptiness.can_take_text(rule) => {
                vec![vec![items::call(self.variant(rule))]]
            }
            _ => Vec::new(),
        }
    }

    fn variant(&mut self, rule: RuleId) -> RuleId {
        *self.variants.entry(rule).or_insert_with(|| {
            let variant = RuleId::new(self.rules.len());
            self.rules.push(Vec::new());
            self.sources.push(rule);
            self.undefined.push(variant);
            variant
        })
    }
}
