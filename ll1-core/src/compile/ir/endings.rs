//! The tokens with which an entry rule ends in the middle of a line, under `#![indentation]`.

use super::{Alternative, Item, ItemKind, Spec};
use crate::{RuleId, TerminalId};
use ll1_runtime::__private::{DEDENT, NEWLINE};
use std::collections::BTreeSet;

/// Each entry rule with each terminal that can end one of its sentences, and never stands before a last `NEWLINE`.
pub(super) fn mid_line_endings(spec: &Spec) -> Vec<(RuleId, TerminalId)> {
    let mut rules = vec![Suffixes::default(); spec.rules.len()];
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        for (index, rule) in spec.rules.iter().enumerate().rev() {
            let suffixes = Suffixes::of_choice(&rule.alternatives, spec, &rules);
            has_grown |= suffixes != rules[index];
            rules[index] = suffixes;
        }
    }
    let entries = rules.iter().enumerate().filter(|&(index, _)| spec.rules[index].is_entry);
    entries
        .flat_map(|(index, Suffixes { last, before_newline, .. })| {
            let endings = last.difference(before_newline).filter(|last| last.index() > DEDENT.into());
            endings.map(move |&last| (RuleId::new(index), last))
        })
        .collect()
}

/// How the sentences of a part of the grammar end. The default is that of no sentence.
#[derive(Clone, Default, PartialEq)]
struct Suffixes {
    is_nullable: bool,
    /// Whether one sentence is a `NEWLINE` alone.
    has_lone_newline: bool,
    last: BTreeSet<TerminalId>,
    /// The terminals that can stand right before a last `NEWLINE`.
    before_newline: BTreeSet<TerminalId>,
}

impl Suffixes {
    fn empty() -> Self {
        Self { is_nullable: true, ..Self::default() }
    }

    fn of_choice(alternatives: &[Alternative], spec: &Spec, rules: &[Self]) -> Self {
        let of_sequence = |alternative: &Alternative| {
            alternative.items.iter().fold(Self::empty(), |all, item| all.then(&Self::of(item, spec, rules)))
        };
        alternatives.iter().map(of_sequence).fold(Self::default(), Self::or)
    }

    fn of(item: &Item, spec: &Spec, rules: &[Self]) -> Self {
        match &item.kind {
            ItemKind::Terminal(TerminalId::END) | ItemKind::Test(_) => Self::empty(),
            &ItemKind::Terminal(id) => Self {
                has_lone_newline: id.index() == NEWLINE.into(),
                last: spec.terminals[id.index()].soft_keywords.iter().copied().chain([id]).collect(),
                ..Self::default()
            },
            ItemKind::Rule(rule) => rules[rule.index()].clone(),
            ItemKind::Group(alternatives) => Self::of_choice(alternatives, spec, rules),
            ItemKind::Optional(item) => Self::of(item, spec, rules).or(Self::empty()),
            ItemKind::List(list) => {
                let element = Self::of(&list.element, spec, rules);
                let separator = list.separator.as_ref().map_or(Self::empty(), |it| Self::of(it, spec, rules));
                // Only the last two tokens count, so two more rounds stand for any number.
                let more = separator.then(&element).or(Self::empty());
                let tail = if list.trailing { separator.or(Self::empty()) } else { Self::empty() };
                let some = element.then(&more).then(&more).then(&tail);
                if list.at_least_one { some } else { some.or(Self::empty()) }
            }
        }
    }

    fn or(mut self, other: Self) -> Self {
        self.is_nullable |= other.is_nullable;
        self.has_lone_newline |= other.has_lone_newline;
        self.last.extend(other.last);
        self.before_newline.extend(other.before_newline);
        self
    }

    fn then(&self, next: &Self) -> Self {
        let mut both = Self {
            is_nullable: false,
            has_lone_newline: self.is_nullable && next.has_lone_newline,
            ..next.clone()
        };
        if next.has_lone_newline {
            both.before_newline.extend(&self.last);
        }
        if next.is_nullable { both.or(self.clone()) } else { both }
    }
}
