//! The scheme as written, with the ways from it back to the user's rules.

use super::Occurrence;
use super::index::GrammarIndex;
use crate::compile::{CompileError, ItemId, Lowered, RoleKind, Spec};
use crate::{Grammar, RuleId, Sets};

/// A grammar to explain.
pub(super) struct Analysis<'a> {
    pub spec: &'a Spec,
    pub lowered: &'a Lowered,
    pub grammar: &'a Grammar,
    pub sets: &'a Sets,
    pub index: GrammarIndex<'a>,
}

impl<'a> Analysis<'a> {
    pub fn new(spec: &'a Spec, error: &'a CompileError) -> Self {
        Self::of_lowered(spec, &error.lowered, &error.sets)
    }

    pub fn of_lowered(spec: &'a Spec, lowered: &'a Lowered, sets: &'a Sets) -> Self {
        let grammar = &lowered.scheme.grammar;
        Self { spec, lowered, grammar, sets, index: GrammarIndex::new(grammar, sets) }
    }

    /// The user's rule that `rule` is, or helps.
    pub fn owner(&self, rule: RuleId) -> RuleId {
        self.lowered.scheme.role(rule).owner
    }

    /// The group, option or list that a helper stands for.
    pub fn item_of_helper(&self, rule: RuleId) -> Option<ItemId> {
        match self.lowered.scheme.role(rule).kind {
            RoleKind::Item(item) => Some(item),
            _ => None,
        }
    }

    pub fn item_at(&self, occurrence: Occurrence) -> Option<ItemId> {
        self.lowered.item(occurrence.production, occurrence.position)
    }
}
