//! Questions about the items of a `Spec`.

use super::{Alternative, Item, ItemKind, Spec};
use crate::Sets;

impl Spec {
    /// By rule: those that it uses.
    pub fn callees(&self) -> Vec<Vec<usize>> {
        self.rules
            .iter()
            .map(|rule| rule.alternatives.iter().flat_map(Alternative::callees).collect())
            .collect()
    }
}

impl Alternative {
    /// The items that have a slot each: all but the tests.
    pub fn slots(&self) -> impl Iterator<Item = &Item> {
        self.items.iter().filter(|item| !matches!(item.kind, ItemKind::Test(_)))
    }

    /// Visits every item in it, outer ones first.
    pub fn visit_items<'spec>(&'spec self, visit: &mut dyn FnMut(&'spec Item)) {
        for item in &self.items {
            item.visit(visit);
        }
    }

    /// The index of the rule in each item that names one.
    pub fn callees(&self) -> Vec<usize> {
        let mut rules = Vec::new();
        self.visit_items(&mut |item| {
            if let ItemKind::Rule(rule) = item.kind {
                rules.push(rule.index());
            }
        });
        rules
    }
}

impl Item {
    /// Visits it, then every item in it.
    pub fn visit<'spec>(&'spec self, visit: &mut dyn FnMut(&'spec Item)) {
        visit(self);
        match &self.kind {
            ItemKind::Terminal(_) | ItemKind::Rule(_) | ItemKind::Test(_) => {}
            ItemKind::Group(alternatives) => {
                for inner in alternatives {
                    inner.visit_items(visit);
                }
            }
            ItemKind::Optional(inner) => inner.visit(visit),
            ItemKind::List(list) => {
                list.element.visit(visit);
                if let Some(separator) = &list.separator {
                    separator.visit(visit);
                }
            }
        }
    }

    /// The items directly in it, to change.
    pub(crate) fn parts_mut(&mut self) -> Vec<&mut Item> {
        match &mut self.kind {
            ItemKind::Terminal(_) | ItemKind::Rule(_) | ItemKind::Test(_) => Vec::new(),
            ItemKind::Group(alternatives) => {
                alternatives.iter_mut().flat_map(|inner| &mut inner.items).collect()
            }
            ItemKind::Optional(inner) => vec![inner],
            ItemKind::List(list) => std::iter::once(&mut list.element).chain(&mut list.separator).collect(),
        }
    }

    /// Visits every item in it, then it.
    pub(crate) fn visit_mut(&mut self, visit: &mut dyn FnMut(&mut Item)) {
        for part in self.parts_mut() {
            part.visit_mut(visit);
        }
        visit(self);
    }

    /// Whether it can match no token at all, given the sets of the lowered grammar.
    pub fn can_be_empty(&self, sets: &Sets) -> bool {
        match &self.kind {
            ItemKind::Terminal(_) => false,
            ItemKind::Rule(rule) => sets.nullable(*rule),
            ItemKind::Group(alternatives) => {
                alternatives.iter().any(|inner| inner.items.iter().all(|item| item.can_be_empty(sets)))
            }
            ItemKind::Optional(_) | ItemKind::Test(_) => true,
            ItemKind::List(list) => !list.at_least_one || list.element.can_be_empty(sets),
        }
    }

    /// Whether it is a list that can go round without a token. No lookahead ends that.
    pub(crate) fn is_empty_loop(&self, sets: &Sets) -> bool {
        let ItemKind::List(list) = &self.kind else { return false };
        list.count.is_none_or(|count| count.most.is_none())
            && list.element.can_be_empty(sets)
            && list.separator.iter().all(|item| item.can_be_empty(sets))
    }

    /// Whether it is an option or a list whose count the input cannot tell. `X? ++ ","` is none: its
    /// separators count its elements.
    pub(crate) fn has_empty_body(&self, sets: &Sets) -> bool {
        match &self.kind {
            ItemKind::Optional(inner) => inner.can_be_empty(sets),
            ItemKind::List(list) if list.count.is_some_and(|count| count.most == Some(count.least)) => false,
            ItemKind::List(list) => {
                let separated = list.separator.as_ref().is_some_and(|item| !item.can_be_empty(sets));
                list.element.can_be_empty(sets) && !(separated && list.at_least_one && !list.trailing)
            }
            _ => false,
        }
    }
}
