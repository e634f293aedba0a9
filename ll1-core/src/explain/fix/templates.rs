//! Edits of a rule with parameters. An attribute there holds for every use; any other change needs a rule
//! of its own.

use super::edit::{Edit, identifier};
use crate::compile::{Alternative, Item, ItemKind, Operator, Spec};
use crate::{RuleId, graph};

/// Whether an alternative has `#[prefer]`, and its operator.
type Attributes = (bool, Option<Operator>);

impl Edit {
    /// Turns each instance that the edit has changed into an ordinary rule, and so each instance that uses one.
    pub fn detach_changed_instances(mut self, before: &Spec) -> Self {
        let is_instance = |index: usize| before.rules[index].instance.is_some();
        let mut users = vec![Vec::new(); self.spec.rules.len()];
        for user in (0..before.rules.len()).filter(|&index| is_instance(index)) {
            self.spec.visit_rule(RuleId::new(user), &mut |item| {
                if let ItemKind::Rule(used) = item.kind {
                    users[used.index()].push(user);
                }
            });
        }
        let is_changed = |&index: &usize| {
            is_instance(index) && before.rules[index].alternatives != self.spec.rules[index].alternatives
        };
        let is_detached = graph::reachable(&users, (0..before.rules.len()).filter(is_changed));
        for index in (0..before.rules.len()).filter(|&index| is_detached[index]) {
            let stem = identifier(&before.rules[index].name);
            let name = self.free_name(vec![stem.clone()], &stem);
            (self.spec.rules[index].name, self.spec.rules[index].instance) = (name, None);
        }
        self
    }

    /// Gives every instance of a template the attributes that some instance has gained or lost since `before`.
    /// False if the edit changes more than attributes in one.
    pub fn spread_over_instances(&mut self, before: &Spec) -> bool {
        for (index, old) in before.rules.iter().enumerate() {
            let (Some(instance), new) = (&old.instance, &self.spec.rules[index]) else { continue };
            if new.instance.is_none() {
                continue;
            }
            let attributes = (new.rewrite, new.lookahead, new.any_lookahead);
            if attributes == (old.rewrite, old.lookahead, old.any_lookahead)
                && new.alternatives == old.alternatives
            {
                continue;
            }
            let [(old_bare, old_attributes), (new_bare, new_attributes)] =
                [old, new].map(|it| split(it.alternatives.clone()));
            if old_bare != new_bare {
                return false;
            }
            let is_sibling = |other: &usize| {
                self.spec.rules[*other].instance.as_ref().is_some_and(|it| it.template == instance.template)
            };
            for sibling in (0..before.rules.len()).filter(is_sibling).collect::<Vec<_>>() {
                let rule = &mut self.spec.rules[sibling];
                rule.rewrite |= attributes.0;
                rule.any_lookahead |= attributes.2;
                rule.lookahead = if rule.any_lookahead { 1 } else { rule.lookahead.max(attributes.1) };
                let mut changes = old_attributes.iter().zip(&new_attributes);
                visit_mut(self.alternatives(RuleId::new(sibling)), &mut |alternative| {
                    if let Some((_, &attributes)) = changes.next().filter(|(old, new)| old != new) {
                        (alternative.preferred, alternative.operator) = attributes;
                    }
                });
            }
        }
        true
    }
}

/// The alternatives without their attributes, and the attributes.
fn split(mut alternatives: Vec<Alternative>) -> (Vec<Alternative>, Vec<Attributes>) {
    let mut attributes = Vec::new();
    visit_mut(&mut alternatives, &mut |it| {
        attributes.push((std::mem::take(&mut it.preferred), it.operator.take()))
    });
    (alternatives, attributes)
}

/// Visits these alternatives and those of their groups.
fn visit_mut(alternatives: &mut [Alternative], visit: &mut dyn FnMut(&mut Alternative)) {
    for alternative in alternatives {
        visit(alternative);
        for item in &mut alternative.items {
            item.visit_mut(&mut |item: &mut Item| {
                if let ItemKind::Group(inner) = &mut item.kind {
                    inner.iter_mut().for_each(&mut *visit);
                }
            });
        }
    }
}
