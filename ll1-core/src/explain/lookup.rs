//! Finds and counts the parts of the user's rules.

use super::Place;
use crate::RuleId;
use crate::compile::{Alternative, AlternativeId, Item, ItemId, ItemKind, Source, Spec};

impl Spec {
    pub(super) fn find_item(&self, rule: RuleId, id: ItemId) -> Option<&Item> {
        let mut found = None;
        self.visit_rule(rule, &mut |item| found = found.or((item.id == id).then_some(item)));
        found
    }

    pub(super) fn find_alternative(&self, rule: RuleId, id: AlternativeId) -> Option<&Alternative> {
        let is_it = |alternative: &&Alternative| alternative.id == id;
        let mut found = self.rules[rule.index()].alternatives.iter().find(is_it);
        if found.is_none() {
            self.visit_rule(rule, &mut |item| {
                if let ItemKind::Group(alternatives) = &item.kind {
                    found = found.or(alternatives.iter().find(is_it));
                }
            });
        }
        found
    }

    /// About what it costs to compile: how many alternatives and items its rules have, with a weight on those
    /// that are rewritten.
    pub(super) fn cost(&self) -> usize {
        const REWRITE_WEIGHT: usize = 10;
        let mut cost = 1;
        for rule in &self.rules {
            let weight = if rule.rewrite { REWRITE_WEIGHT } else { 1 };
            for alternative in &rule.alternatives {
                cost += weight;
                alternative.visit_items(&mut |_| cost += weight);
            }
        }
        cost
    }

    /// An index above that of every alternative and item.
    pub(super) fn first_free_id(&self) -> usize {
        let mut free = 0;
        for alternative in self.rules.iter().flat_map(|rule| &rule.alternatives) {
            free = free.max(alternative.id.index() + 1);
            alternative.visit_items(&mut |item| {
                free = free.max(item.id.index() + 1);
                if let ItemKind::Group(inner) = &item.kind {
                    free = inner.iter().map(|inner| inner.id.index() + 1).fold(free, usize::max);
                }
            });
        }
        free
    }

    /// A rule's name, or the symbols of an alternative or an item.
    pub(super) fn print_place(&self, place: Place) -> String {
        let mut rules = (0..self.rules.len()).map(RuleId::new);
        let printed = match place {
            Place::Rule(rule) => Some(self.print_rule_name(rule)),
            Place::Alternative(id) => {
                rules.find_map(|rule| self.find_alternative(rule, id)).map(|one| self.print_alternative(one))
            }
            Place::Item(id) | Place::Operator(id) => {
                rules.find_map(|rule| self.find_item(rule, id)).map(|item| self.print_item(item))
            }
        };
        printed.unwrap_or_default()
    }

    pub(super) fn visit_rule<'spec>(&'spec self, rule: RuleId, visit: &mut dyn FnMut(&'spec Item)) {
        for alternative in &self.rules[rule.index()].alternatives {
            alternative.visit_items(visit);
        }
    }
}

impl Alternative {
    pub(super) fn holds(&self, id: ItemId) -> bool {
        let mut found = false;
        self.visit_items(&mut |item| found |= item.id == id);
        found
    }
}

impl Item {
    /// The sources of the productions by which the parser goes into this option or list.
    pub(super) fn ways_in(&self) -> Vec<Source> {
        let body = match &self.kind {
            ItemKind::Optional(inner) => &**inner,
            ItemKind::List(list) => &list.element,
            _ => return Vec::new(),
        };
        match &body.kind {
            ItemKind::Group(inner) => inner.iter().map(|one| Source::Alternative(one.id)).collect(),
            _ => vec![Source::Enter(self.id)],
        }
    }
}
