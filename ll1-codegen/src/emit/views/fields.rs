//! Which accessors a rule's view has.

use super::hidden::Shown;
use crate::naming::{Names, is_literal};
use crate::parse::unraw;
use ll1_core::compile::{Alternative, Item, ItemId, ItemKind, Spec};
use ll1_core::{RuleId, TerminalId};
use proc_macro2::Ident;
use std::collections::{BTreeMap, BTreeSet};

/// The rules and terminals of one rule's alternatives that share a name.
#[derive(Default)]
pub struct Field {
    pub items: BTreeSet<ItemId>,
    /// The rule of each item; none for a terminal.
    rules: BTreeSet<Option<RuleId>>,
    /// The first label that gives it its name.
    pub label: Option<Ident>,
    /// Whether one node can have more than one of them.
    pub is_many: bool,
}

impl Field {
    /// The rule that all its items are.
    pub fn rule(&self) -> Option<RuleId> {
        self.rules.first().copied().filter(|_| self.rules.len() == 1)?
    }
}

/// By name.
pub fn fields(spec: &Spec, Shown { rule, labels }: &Shown, names: &Names) -> BTreeMap<String, Field> {
    let mut collector = Collector { spec, names, labels, fields: BTreeMap::new() };
    for item in rule.alternatives.iter().flat_map(|alternative| &alternative.items) {
        collector.item(item, &[]);
    }
    let mut fields = collector.fields;
    for field in fields.values_mut() {
        field.is_many = most_in_one(&rule.alternatives, &field.items) > 1;
    }
    fields
}

struct Collector<'a> {
    spec: &'a Spec,
    names: &'a Names,
    labels: &'a BTreeMap<ItemId, Ident>,
    fields: BTreeMap<String, Field>,
}

impl<'a> Collector<'a> {
    /// `outer` are the labels around it that name what it gives.
    fn item(&mut self, item: &Item, outer: &[&'a Ident]) {
        let (spec, own) = (self.spec, self.labels.get(&item.id));
        let labels: Vec<&Ident> = outer.iter().copied().chain(own).collect();
        let rule = match &item.kind {
            ItemKind::Terminal(TerminalId::END) | ItemKind::Test(_) => return,
            ItemKind::Terminal(_) => None,
            &ItemKind::Rule(rule) => Some(rule),
            ItemKind::Optional(inner) => return self.item(inner, &labels),
            ItemKind::List(list) => {
                self.item(&list.element, &labels);
                return list.separator.iter().for_each(|separator| self.item(separator, &[]));
            }
            ItemKind::Group(alternatives) => {
                for Alternative { items, .. } in alternatives {
                    // As with values, `b:("else" Stmt)` is the statement, and `op:("+" | "-")` the literal.
                    let has_values = !items.iter().all(|item| is_literal(spec, item));
                    for item in items {
                        self.item(item, if has_values && is_literal(spec, item) { &[] } else { &labels });
                    }
                }
                return;
            }
        };
        let default_name =
            self.names.field(spec, item).filter(|_| labels.is_empty()).map(|name| (name, None));
        for (name, label) in labels.iter().map(|&label| (unraw(label), Some(label))).chain(default_name) {
            let field = self.fields.entry(name).or_default();
            field.items.insert(item.id);
            field.rules.insert(rule);
            field.label = field.label.take().or(label.cloned());
        }
    }
}

/// How often one of `wanted` can stand in one of `alternatives`, with 2 for any repetition.
fn most_in_one(alternatives: &[Alternative], wanted: &BTreeSet<ItemId>) -> usize {
    fn most(item: &Item, wanted: &BTreeSet<ItemId>) -> usize {
        match &item.kind {
            ItemKind::Terminal(_) | ItemKind::Rule(_) | ItemKind::Test(_) => {
                usize::from(wanted.contains(&item.id))
            }
            ItemKind::Group(alternatives) => most_in_one(alternatives, wanted),
            ItemKind::Optional(inner) => most(inner, wanted),
            ItemKind::List(list) => {
                2 * usize::from(
                    list.separator.iter().chain([&list.element]).any(|part| most(part, wanted) > 0),
                )
            }
        }
    }
    let sum = |alternative: &Alternative| alternative.items.iter().map(|item| most(item, wanted)).sum();
    alternatives.iter().map(sum).max().unwrap_or(0)
}
