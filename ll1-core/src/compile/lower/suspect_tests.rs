//! Finds the tests that stand where they cannot do what they say.

use super::Lowered;
use crate::compile::{ItemId, Spec};
use crate::{Production, ProductionId, Sets, Symbol};
use std::collections::{BTreeMap, BTreeSet};

impl Lowered {
    /// The tests that can come after the last token of a sentence.
    pub fn final_tests(&self, sets: &Sets) -> BTreeSet<ItemId> {
        let grammar = &self.scheme.grammar;
        let (mut tests, mut seen, mut pending) =
            (BTreeSet::new(), BTreeSet::new(), grammar.entries().to_vec());
        while let Some(rule) = pending.pop() {
            for (alternative, Production { body, .. }) in grammar.alternatives(rule).iter().enumerate() {
                let last = body.iter().rposition(|&symbol| !sets.nullable_word(&[symbol])).unwrap_or(0);
                for (position, &symbol) in body.iter().enumerate().skip(last) {
                    match symbol {
                        Symbol::Rule(inner) => pending.extend(seen.insert(inner).then_some(inner)),
                        _ => tests.extend(
                            grammar.test(symbol).and(self.item(ProductionId { rule, alternative }, position)),
                        ),
                    }
                }
            }
        }
        tests
    }

    /// The tests that refuse all that can come after them, leaving aside rules with parameters.
    pub fn hopeless_tests(&self, spec: &Spec, sets: &Sets) -> Vec<ItemId> {
        let (grammar, mut is_hopeless) = (&self.scheme.grammar, BTreeMap::new());
        for (id, Production { body, .. }) in grammar.productions() {
            let is_written = spec.rules[self.scheme.role(id.rule).owner.index()].instance.is_none();
            for position in
                (0..body.len()).filter(|&position| is_written && grammar.test(body[position]).is_some())
            {
                let Some(item) = self.item(id, position) else { continue };
                let is_dead = |start: usize| sets.predict_set(id.rule, &body[start..]).is_empty();
                // A count has its element several times over.
                *is_hopeless.entry(item).or_insert(true) &= is_dead(position) && !is_dead(position + 1);
            }
        }
        is_hopeless.into_iter().filter_map(|(item, is_hopeless)| is_hopeless.then_some(item)).collect()
    }
}
