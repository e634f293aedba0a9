//! What the pass adds to the `Model` inside alternatives: bindings, and the actions of groups.

use crate::model::{Binding, Model};
use ll1_core::compile::{AlternativeId, ItemId};
use proc_macro2::{Delimiter, Group, Ident, TokenStream};
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

#[derive(Default)]
pub struct Edits {
    pub bindings: BTreeMap<ItemId, Ident>,
    pub span_bindings: BTreeMap<ItemId, Ident>,
    pub actions: BTreeMap<AlternativeId, TokenStream>,
    pub value_forms: HashMap<ItemId, String>,
    pub separated_lists: BTreeSet<ItemId>,
    /// The alternatives that a mistake leaves with no value.
    pub unknown: Vec<AlternativeId>,
}

impl Edits {
    /// Gives the alternatives that now have an action.
    pub fn apply(self, model: &mut Model) -> HashSet<AlternativeId> {
        for (item, name) in self.bindings {
            model.items.entry(item).and_modify(|it| it.binding = Some(Binding { name, mutability: None }));
        }
        model.span_bindings.extend(self.span_bindings);
        model.separated_lists = self.separated_lists;
        model.spec.value_forms = self.value_forms;
        let changed = self.actions.keys().copied().collect();
        for (id, body) in self.actions {
            model
                .alternatives
                .entry(id)
                .and_modify(|it| it.action = Some(Group::new(Delimiter::Brace, body)));
        }
        changed
    }
}
