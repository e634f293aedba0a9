//! Between the import's expressions and the items of a `Spec`, which `ll1_core::ebnf` rewrites.

use crate::import::expr::{Count, Expr, Repetition};
use ll1_core::compile::{Item, ItemId, ItemKind, List};
use ll1_core::ebnf::items::{self, Sequence};
use ll1_core::{RuleId, TerminalId};
use std::collections::BTreeMap;

/// Remembers what items cannot hold, for the way back.
pub struct Converter {
    /// By `RuleId`.
    pub names: Vec<String>,
    rules: BTreeMap<String, RuleId>,
    /// By `TerminalId`: each leaf that is none of the names.
    leaves: Vec<Expr>,
    /// By `ItemId`.
    notes: Vec<Note>,
}

#[derive(Clone, Default)]
struct Note {
    label: Option<String>,
    is_lazy_option: bool,
}

impl Converter {
    pub fn new(names: Vec<String>) -> Self {
        let rules =
            names.iter().enumerate().map(|(index, name)| (name.clone(), RuleId::new(index))).collect();
        Self { names, rules, leaves: vec![Expr::End], notes: Vec::new() }
    }

    pub fn sequence(&mut self, expr: &Expr) -> Sequence {
        expr.items().iter().map(|part| self.item(part)).collect()
    }

    fn item(&mut self, expr: &Expr) -> Item {
        let mut note = Note::default();
        if let Expr::Labelled(label, _) = expr {
            note.label = Some(label.clone());
        }
        let kind = match expr.unlabelled() {
            Expr::End => ItemKind::Terminal(TerminalId::END),
            Expr::Name(name) if self.rules.contains_key(name) => ItemKind::Rule(self.rules[name]),
            Expr::Repeat(body, Repetition { count: Count::Optional, is_lazy }) => {
                note.is_lazy_option = *is_lazy;
                ItemKind::Optional(Box::new(self.item(body)))
            }
            &Expr::Repeat(ref body, Repetition { count, is_lazy: lazy }) => {
                let (element, at_least_one) = (self.item(body), count == Count::Plus);
                ItemKind::List(Box::new(List::new(element, at_least_one, lazy)))
            }
            group @ (Expr::Choice(_) | Expr::Sequence(_)) => ItemKind::Group(
                group.alternatives().iter().map(|it| items::alternative(self.sequence(it))).collect(),
            ),
            leaf => {
                self.leaves.push(leaf.clone());
                ItemKind::Terminal(TerminalId::new(self.leaves.len() - 1))
            }
        };
        if note.label.is_none() && !note.is_lazy_option {
            return items::item(kind);
        }
        self.notes.push(note);
        Item { id: ItemId::new(self.notes.len() - 1), kind }
    }

    pub fn expr(&self, sequence: &[Item]) -> Expr {
        Expr::sequence(sequence.iter().map(|item| self.expr_of_item(item)))
    }

    fn expr_of_item(&self, item: &Item) -> Expr {
        let Note { label, is_lazy_option } = self.notes.get(item.id.index()).cloned().unwrap_or_default();
        let expr = match &item.kind {
            ItemKind::Terminal(terminal) => self.leaves[terminal.index()].clone(),
            ItemKind::Rule(rule) => Expr::Name(self.names[rule.index()].clone()),
            ItemKind::Group(inner) => Expr::choice(inner.iter().map(|one| self.expr(&one.items))),
            ItemKind::Test(_) => unreachable!("no reader makes a test"),
            ItemKind::Optional(inner) => self
                .expr_of_item(inner)
                .repeat(Repetition { count: Count::Optional, is_lazy: is_lazy_option }),
            ItemKind::List(list) => {
                let count = if list.at_least_one { Count::Plus } else { Count::Star };
                self.expr_of_item(&list.element).repeat(Repetition { count, is_lazy: list.lazy })
            }
        };
        label.into_iter().fold(expr, Expr::labelled)
    }
}
