//! Nullable and FIRST for words, and unfolding: replacing an item by the words that it stands for.

use super::edit::MAX_CHANGE;
use crate::compile::{Alternative, Item, ItemKind};
use crate::explain::analysis::Analysis;
use crate::explain::words::{Word, after_element, blank, drop_repeats, join, size, spread};
use crate::{RuleId, TerminalSet};
use std::slice;

impl Analysis<'_> {
    pub(super) fn is_nullable(&self, word: &[Item]) -> bool {
        word.iter().all(|item| item.can_be_empty(self.sets))
    }

    /// Drops the empty word if another can be empty too, and tells whether it did.
    pub(super) fn drop_needless_empty(&self, words: &mut Vec<Word>) -> bool {
        let count = words.len();
        if words.iter().any(|word| !word.is_empty() && self.is_nullable(word)) {
            words.retain(|word| !word.is_empty());
        }
        words.len() < count
    }

    /// Visits each terminal and rule that the word can start with directly.
    fn visit_corners(&self, word: &[Item], visit: &mut dyn FnMut(&ItemKind)) {
        for item in word {
            match &item.kind {
                ItemKind::Terminal(_) | ItemKind::Rule(_) => visit(&item.kind),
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

    /// Whether one of these rules, which are sorted, can stand first in the word.
    pub(super) fn can_start_with(&self, word: &[Item], rules: &[RuleId]) -> bool {
        let mut found = false;
        self.visit_corners(word, &mut |corner| {
            found |= matches!(corner, ItemKind::Rule(corner) if rules.binary_search(corner).is_ok());
        });
        found
    }

    pub(super) fn first(&self, word: &[Item]) -> TerminalSet {
        let mut first = TerminalSet::new();
        self.visit_corners(word, &mut |corner| match *corner {
            ItemKind::Terminal(terminal) => _ = first.insert(terminal),
            ItemKind::Rule(rule) => first.insert_all(self.sets.first(rule)),
            _ => {}
        });
        first
    }

    /// Words that together match what a blank item does, each one step further spelt out. Terminals have
    /// none, and nor have operator rules, whose marks hold only in the rule itself.
    pub(super) fn unfold(&self, folded: &Item) -> Option<Vec<Word>> {
        let words = |alternatives: &[Alternative]| {
            let is_plain = alternatives.iter().all(|alternative| alternative.operator.is_none());
            is_plain.then(|| alternatives.iter().map(|alternative| blank(&alternative.items)).collect())
        };
        let list = match &folded.kind {
            ItemKind::Terminal(_) => return None,
            ItemKind::Rule(rule) => return words(&self.spec.rules[rule.index()].alternatives),
            ItemKind::Group(alternatives) => return words(alternatives),
            ItemKind::Optional(inner) => return Some(vec![spread(inner), Vec::new()]),
            ItemKind::List(list) => list,
        };
        let mut words = vec![join(&spread(&list.element), &after_element(list))];
        words.extend((!list.at_least_one).then(Vec::new));
        Some(words)
    }

    /// Replaces the word at `index` by those that unfolding its first item gives.
    pub(super) fn unfold_at(&self, words: &mut Vec<Word>, index: usize) -> Option<()> {
        let (first, rest) = words[index].split_first()?;
        let unfolded: Vec<Word> = self.unfold(first)?.iter().map(|start| join(start, rest)).collect();
        words.splice(index..=index, unfolded);
        (size(words) <= 2 * MAX_CHANGE).then(|| drop_repeats(words))
    }
}
