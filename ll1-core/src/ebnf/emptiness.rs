//! What can match without taking text. `EOF` takes none, but matches only at the end of the input.

use super::choice::{Count, repeated};
use super::items::{self, Sequence};
use crate::compile::{Alternative, Item, ItemKind};
use crate::{RuleId, TerminalId};
use std::collections::BTreeSet;
use std::slice;

/// A rule that is added later counts as one that always takes text.
#[derive(Default)]
pub(super) struct Emptiness {
    nullable: BTreeSet<RuleId>,
    /// The nullable rules, and those that need only `EOF`.
    empty_at_end: BTreeSet<RuleId>,
    /// The rules that can also take text.
    with_text: BTreeSet<RuleId>,
}

impl Emptiness {
    pub fn new(rules: &[Vec<Alternative>]) -> Self {
        let nullable = least_set(rules, &|found, sequence| is_empty(sequence, found, false));
        let empty_at_end = least_set(rules, &|found, sequence| is_empty(sequence, found, true));
        let mut emptiness = Self { nullable, empty_at_end, ..Self::default() };
        emptiness.with_text = least_set(rules, &|found, sequence| emptiness.takes_text(sequence, found));
        emptiness
    }

    pub fn is_nullable(&self, sequence: &[Item]) -> bool {
        is_empty(sequence, &self.nullable, false)
    }

    pub fn is_empty_at_end(&self, sequence: &[Item]) -> bool {
        is_empty(sequence, &self.empty_at_end, true)
    }

    pub fn can_take_text(&self, rule: RuleId) -> bool {
        self.with_text.contains(&rule)
    }

    /// How a sequence matches without taking text: anywhere, only at the end, or not at all.
    pub fn empty_part(&self, sequence: &[Item]) -> Vec<Sequence> {
        match (self.is_nullable(sequence), self.is_empty_at_end(sequence)) {
            (true, _) => vec![Vec::new()],
            (false, true) => vec![vec![items::item(ItemKind::Terminal(TerminalId::END))]],
            (false, false) => Vec::new(),
        }
    }

    /// Visits each rule that can be entered before the sequence has taken any text.
    pub fn visit_left_corners(&self, sequence: &[Item], visit: &mut dyn FnMut(RuleId)) {
        for item in sequence {
            if let ItemKind::Rule(rule) = item.kind {
                visit(rule);
            }
            parts(item).for_each(|part| self.visit_left_corners(part, visit));
            if !self.is_empty_at_end(slice::from_ref(item)) {
                break;
            }
        }
    }

    /// The rules that can take all the text of a match.
    pub fn units(&self, sequence: &[Item]) -> Vec<RuleId> {
        let mut needed = sequence.iter().filter(|item| !self.is_empty_at_end(slice::from_ref(item)));
        let candidates = match (needed.next(), needed.next()) {
            (None, _) => sequence,
            (Some(only), None) => slice::from_ref(only),
            (Some(_), Some(_)) => &[],
        };
        let of_item = |item: &Item| match item.kind {
            ItemKind::Rule(rule) => vec![rule],
            _ => parts(item).flat_map(|part| self.units(part)).collect(),
        };
        candidates.iter().flat_map(of_item).collect()
    }

    fn takes_text(&self, sequence: &[Item], with_text: &BTreeSet<RuleId>) -> bool {
        let is_end = |item: &Item| !self.is_nullable(slice::from_ref(item));
        let leading = sequence.iter().position(is_end).map_or(sequence, |last| &sequence[..=last]);
        !self.is_empty_at_end(sequence)
            || leading.iter().any(|item| match item.kind {
                ItemKind::Rule(rule) => with_text.contains(&rule),
                _ => parts(item).any(|part| self.takes_text(part, with_text)),
            })
    }
}

/// The alternatives of a group, or the body of an option or a list.
fn parts(item: &Item) -> impl Iterator<Item = &[Item]> {
    let alternatives = if let ItemKind::Group(inner) = &item.kind { inner.as_slice() } else { &[] };
    alternatives.iter().map(|one| one.items.as_slice()).chain(repeated(item).map(|(body, _)| body))
}

fn is_empty(sequence: &[Item], empty_rules: &BTreeSet<RuleId>, at_end: bool) -> bool {
    sequence.iter().all(|item| match item.kind {
        ItemKind::Terminal(terminal) => at_end && terminal == TerminalId::END,
        ItemKind::Rule(rule) => empty_rules.contains(&rule),
        _ if repeated(item).is_some_and(|(_, repetition)| repetition.count != Count::Plus) => true,
        _ => parts(item).any(|part| is_empty(part, empty_rules, at_end)),
    })
}

type Test<'a> = &'a dyn Fn(&BTreeSet<RuleId>, &[Item]) -> bool;

/// The least set that holds each rule with an alternative that passes the test, given the set.
fn least_set(rules: &[Vec<Alternative>], passes: Test) -> BTreeSet<RuleId> {
    let (mut pending, mut users) = (Vec::new(), vec![Vec::new(); rules.len()]);
    for (index, alternatives) in rules.iter().enumerate() {
        for alternative in alternatives {
            let mut used = BTreeSet::new();
            alternative.visit_items(&mut |item| {
                if let ItemKind::Rule(rule) = item.kind
                    && used.insert(rule)
                {
                    users[rule.index()].push((RuleId::new(index), alternative));
                }
            });
            pending.push((RuleId::new(index), alternative));
        }
    }
    let mut found = BTreeSet::new();
    while let Some((rule, alternative)) = pending.pop() {
        if !found.contains(&rule) && passes(&found, &alternative.items) {
            found.insert(rule);
            pending.append(&mut users[rule.index()]);
        }
    }
    found
}
