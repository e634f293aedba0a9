//! Finds the parts of one of the user's rules by their ids.

use crate::RuleId;
use crate::compile::{Alternative, AlternativeId, Item, ItemId, ItemKind, Spec};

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
    /// The items directly in it, to change.
    pub(super) fn parts_mut(&mut self) -> Vec<&mut Item> {
        match &mut self.kind {
            ItemKind::Terminal(_) | ItemKind::Rule(_) => Vec::new(),
            ItemKind::Group(alternatives) => {
                alternatives.iter_mut().flat_map(|inner| &mut inner.items).collect()
            }
            ItemKind::Optional(inner) => vec![inner],
            ItemKind::List(list) => std::iter::once(&mut list.element).chain(&mut list.separator).collect(),
        }
    }

    /// Visits every item in it, then it.
    pub(super) fn visit_mut(&mut self, visit: &mut dyn FnMut(&mut Item)) {
        for part in self.parts_mut() {
            part.visit_mut(visit);
        }
        visit(self);
    }
}
