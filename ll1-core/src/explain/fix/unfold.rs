//! Nullable and FIRST for sequences, and unfolding: replacing an item by the sequences that it stands for.

use super::edit::MAX_CHANGE;
use crate::compile::{Alternative, Item, ItemKind};
use crate::ebnf::items::{Sequence, after_element, blank, drop_repeats, join, size, spread};
use crate::explain::analysis::Analysis;
use crate::{RuleId, TerminalSet};
use std::slice;

impl Analysis<'_> {
    pub(super) fn is_nullable(&self, sequence: &[Item]) -> bool {
        sequence.iter().all(|item| item.can_be_empty(self.sets))
    }

    /// Drops the empty sequence if another can be empty too, and tells whether it did.
    pub(super) fn drop_needless_empty(&self, sequences: &mut Vec<Sequence>) -> bool {
        let count = sequences.len();
        if sequences.iter().any(|sequence| !sequence.is_empty() && self.is_nullable(sequence)) {
            sequences.retain(|sequence| !sequence.is_empty());
        }
        sequences.len() < count
    }

    /// Visits each terminal and rule that the sequence can start with directly.
    fn visit_corners(&self, sequence: &[Item], visit: &mut dyn FnMut(&ItemKind)) {
        for item in sequence {
            match &item.kind {
                ItemKind::Terminal(_) | ItemKind::Rule(_) => visit(&item.kind),
                ItemKind::Test(_) => {}
                ItemKind::Group(inner) => {
                    for alternative in inner {
                        self.visit_corners(&alternative.items, visit);
                    }
                }
                ItemKind::Optional(inner) => self.visit_corners(slice::from_ref(inner), visit),
                ItemKind::List(list) => {
                    self.visit_corners(slice::from_ref(&list.element), visit);
                    if list.element.can_be_empty(self.sets) {
                        self.visit_corners(list.separator.as_slice(), visit);
                    }
                }
            }
            if !item.can_be_empty(self.sets) {
                break;
            }
        }
    }

    /// Whether one of these rules, which are sorted, can stand first in the sequence.
    pub(super) fn can_start_with(&self, sequence: &[Item], rules: &[RuleId]) -> bool {
        let mut found = false;
        self.visit_corners(sequence, &mut |corner| {
            found |= matches!(corner, ItemKind::Rule(corner) if rules.binary_search(corner).is_ok());
        });
        found
    }

    pub(super) fn first(&self, sequence: &[Item]) -> TerminalSet {
        let mut first = TerminalSet::new();
        self.visit_corners(sequence, &mut |corner| match *corner {
            ItemKind::Terminal(terminal) => _ = first.insert(terminal),
            ItemKind::Rule(rule) => first.insert_all(self.sets.first(rule)),
            _ => {}
        });
        first
    }

    /// Sequences that together match what a blank item does, each one step further spelt out. Terminals and
    /// tests have none, and nor have operator rules, whose attributes hold only in the rule itself.
    pub(super) fn unfold(&self, folded: &Item) -> Option<Vec<Sequence>> {
        let sequences = |alternatives: &[Alternative]| {
            let is_plain = alternatives.iter().all(|alternative| alternative.operator.is_none());
            is_plain.then(|| alternatives.iter().map(|alternative| blank(&alternative.items)).collect())
        };
        let list = match &folded.kind {
            ItemKind::Terminal(_) | ItemKind::Test(_) => return None,
            ItemKind::Rule(rule) => return sequences(&self.spec.rules[rule.index()].alternatives),
            ItemKind::Group(alternatives) => return sequences(alternatives),
            ItemKind::Optional(inner) => return Some(vec![spread(inner), Vec::new()]),
            ItemKind::List(list) => list,
        };
        let mut sequences = vec![join(&spread(&list.element), &after_element(list))];
        sequences.extend((!list.at_least_one).then(Vec::new));
        Some(sequences)
    }

    /// Replaces the sequence at `index` by those that unfolding its first item gives.
    pub(super) fn unfold_at(&self, sequences: &mut Vec<Sequence>, index: usize) -> Option<()> {
        let (first, rest) = sequences[index].split_first()?;
        let unfolded: Vec<Sequence> = self.unfold(first)?.iter().map(|start| join(start, rest)).collect();
        sequences.splice(index..=index, unfolded);
        (size(sequences) <= 2 * MAX_CHANGE).then(|| drop_repeats(sequences))
    }
}
