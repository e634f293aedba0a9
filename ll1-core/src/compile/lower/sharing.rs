//! Lets one item stand for those equal to it, so that a rewrite sees the same symbols in each place.

use crate::compile::{Item, ItemId, ItemKind, Spec};
use crate::{RuleId, Symbol};
use std::collections::{BTreeMap, BTreeSet};

/// The items lowered so far.
pub(super) struct Sharing<'a> {
    rules: &'a BTreeSet<RuleId>,
    /// By lookahead and outline: the first such item.
    known: BTreeMap<(usize, bool, Vec<Part>), Known>,
    /// Each item that another stands for, and that other.
    pub(super) pairs: BTreeMap<ItemId, ItemId>,
}

struct Known {
    /// Its own, then those of the items in it.
    ids: Vec<ItemId>,
    symbols: Vec<Symbol>,
}

/// An item without its id and the items in it. A row of these, outer ones first, tells the whole.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Part {
    Symbol(Symbol),
    /// The length and the mark of each alternative.
    Group(Vec<(usize, bool)>),
    Optional,
    List {
        at_least_one: bool,
        separated: bool,
        trailing: bool,
    },
}

impl<'a> Sharing<'a> {
    pub(super) fn new(rules: &'a BTreeSet<RuleId>) -> Self {
        Self { rules, known: BTreeMap::new(), pairs: BTreeMap::new() }
    }

    /// Overwrites the symbols of an item of `owner` with those of an earlier, equal one.
    pub(super) fn share(&mut self, spec: &Spec, owner: RuleId, item: &Item, symbols: &mut [Symbol]) {
        if !self.rules.contains(&owner) || matches!(item.kind, ItemKind::Terminal(_) | ItemKind::Rule(_)) {
            return;
        }
        let (mut ids, mut outline, mut has_action) = (Vec::new(), Vec::new(), false);
        item.visit(&mut |inner| {
            ids.push(inner.id);
            outline.push(match &inner.kind {
                &ItemKind::Terminal(terminal) => Part::Symbol(Symbol::Terminal(terminal)),
                &ItemKind::Rule(rule) => Part::Symbol(Symbol::Rule(rule)),
                ItemKind::Group(alternatives) => {
                    has_action |= alternatives.iter().any(|alternative| alternative.has_action);
                    Part::Group(alternatives.iter().map(|each| (each.items.len(), each.preferred)).collect())
                }
                ItemKind::Optional(_) => Part::Optional,
                ItemKind::List(list) => Part::List {
                    at_least_one: list.at_least_one,
                    separated: list.separator.is_some(),
                    trailing: list.trailing,
                },
            });
        });
        if has_action {
            return;
        }
        let rule = &spec.rules[owner.index()];
        let key = (rule.lookahead, rule.any_lookahead, outline);
        let known =
            self.known.entry(key).or_insert_with(|| Known { ids: ids.clone(), symbols: symbols.to_vec() });
        if known.ids[0] != item.id {
            symbols.copy_from_slice(&known.symbols);
            for (&id, first) in ids.iter().zip(&known.ids) {
                self.pairs.insert(id, *self.pairs.get(first).unwrap_or(first));
            }
        }
    }
}
