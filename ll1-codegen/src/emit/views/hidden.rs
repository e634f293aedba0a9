//! A rule as its nodes show it: with a group in place of each `#[hidden]` rule that it uses.

use crate::resolve::Resolved;
use ll1_core::RuleId;
use ll1_core::compile::{Alternative, Item, ItemId, ItemKind, RuleSpec};
use proc_macro2::Ident;
use std::collections::BTreeMap;

/// How many hidden rules may stand in one another, and how many items they may add to one rule.
const MAX_DEPTH: usize = 32;
const MAX_ITEMS: usize = 10_000;

/// Its items have ids of their own.
pub struct Shown {
    pub rule: RuleSpec,
    pub labels: BTreeMap<ItemId, Ident>,
}

/// Why a hidden rule cannot be written out.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Refusal {
    Recursive(RuleId),
    TooLarge(RuleId),
}

impl Refusal {
    pub fn rule(self) -> RuleId {
        let (Self::Recursive(rule) | Self::TooLarge(rule)) = self;
        rule
    }

    pub fn message(self, name: &str) -> String {
        let cause = match self {
            Self::Recursive(_) => {
                "it uses itself with no node between, so no accessor can tell its children apart".to_owned()
            }
            Self::TooLarge(_) => {
                format!("hidden rules may nest {MAX_DEPTH} deep, and add {MAX_ITEMS} items to one view")
            }
        };
        format!(
            "`{name}` cannot be `#[hidden]` with `#![views]`: {cause}\nhelp: give it a node, or write it as a list"
        )
    }
}

/// A hidden rule that is refused stays as it is.
pub fn shown(resolved: &Resolved<'_>, rule: &RuleSpec, refuse: &mut dyn FnMut(Refusal)) -> Shown {
    let mut inliner =
        Inliner { resolved, refuse, labels: BTreeMap::new(), open: Vec::new(), count: 0, added: 0 };
    let mut rule = rule.clone();
    inliner.alternatives(&mut rule.alternatives);
    Shown { rule, labels: inliner.labels }
}

struct Inliner<'a, 'locate> {
    resolved: &'a Resolved<'locate>,
    refuse: &'a mut dyn FnMut(Refusal),
    labels: BTreeMap<ItemId, Ident>,
    /// The hidden rules around the item in hand.
    open: Vec<RuleId>,
    /// The items so far, and those of them that hidden rules have added.
    count: usize,
    added: usize,
}

impl Inliner<'_, '_> {
    fn alternatives(&mut self, alternatives: &mut [Alternative]) {
        alternatives.iter_mut().flat_map(|it| &mut it.items).for_each(|item| self.item(item));
    }

    fn item(&mut self, item: &mut Item) {
        let written = std::mem::replace(&mut item.id, ItemId::new(self.count));
        (self.count, self.added) = (self.count + 1, self.added + usize::from(!self.open.is_empty()));
        self.labels.extend(self.resolved.labels.items.get(&written).map(|label| (item.id, label.clone())));
        let rules = &self.resolved.model.spec.rules;
        match &mut item.kind {
            &mut ItemKind::Rule(rule) if rules[rule.index()].is_hidden => {
                if self.open.contains(&rule) {
                    return (self.refuse)(Refusal::Recursive(rule));
                } else if self.open.len() == MAX_DEPTH || self.added > MAX_ITEMS {
                    return (self.refuse)(Refusal::TooLarge(*self.open.first().unwrap_or(&rule)));
                }
                let mut alternatives = rules[rule.index()].alternatives.clone();
                self.open.push(rule);
                self.alternatives(&mut alternatives);
                self.open.pop();
                item.kind = ItemKind::Group(alternatives);
            }
            ItemKind::Group(alternatives) => self.alternatives(alternatives),
            ItemKind::Optional(inner) => self.item(inner),
            ItemKind::List(list) => {
                self.item(&mut list.element);
                list.separator.iter_mut().for_each(|separator| self.item(separator));
            }
            _ => {}
        }
    }
}
