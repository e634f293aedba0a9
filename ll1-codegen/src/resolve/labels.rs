//! Labels, `at @ X` and `=> Name`: where they may stand, and which rules `#![ast]` derives a type for.

use super::resolved::{Caption, marker};
use super::resolver::Resolver;
use crate::parse;
use crate::rust::hygiene;
use ll1_core::RuleId;
use ll1_core::compile::{Item, ItemKind};
use proc_macro2::Ident;
use quote::ToTokens;

impl Resolver<'_, '_> {
    /// A rule with an action in every alternative has nothing to derive, and gives `()` as ever.
    pub(super) fn note_if_derived(&mut self, rule: &parse::Rule, id: RuleId) {
        let has_own_values =
            rule.value_type.is_some() || rule.alternatives.iter().all(|it| it.action.is_some());
        if self.syntax.attributes.ast.is_some() && !has_own_values {
            self.resolved.derived.insert(id);
            self.resolved.model.rules[id.index()].value_type = Some(marker(id).into_token_stream());
        }
    }

    /// Refuses a name that nothing would get. `is_derived` tells whether `#![ast]` builds the value of `written`.
    pub(super) fn caption(
        &mut self,
        written: &parse::Alternative,
        rule: RuleId,
        is_in_group: bool,
        is_derived: bool,
    ) -> Caption {
        let (attributes, spec) = (&self.syntax.attributes, &self.resolved.model.spec.rules[rule.index()]);
        // A part may name its alternatives for those grammars that care.
        let is_ignored = attributes.ast.is_none() && !attributes.views && !spec.has_type;
        let is_used = is_derived || attributes.views && !is_in_group;
        if let Some(name) = written.name.as_ref().filter(|_| !is_used && !is_ignored) {
            let cause = match (is_in_group, spec.has_type) {
                (true, _) => "`#![ast]` derives no type for this group".to_owned(),
                (false, true) => format!("`{}` has a type of its own", spec.name),
                (false, false) => "this alternative has an action".to_owned(),
            };
            let help = match written.action {
                Some(_) => format!("remove `=> {name}`"),
                None => format!("an action needs braces: `=> {{ {name} }}`"),
            };
            self.diagnostics
                .error(name.span(), format!("`=> {name}` names a variant, but {cause}\nhelp: {help}"));
        }
        Caption { name: written.name.clone(), docs: written.attributes.docs.clone(), is_derived }
    }

    /// Notes the label and the span's name of the item at `index`. `is_seen` tells whether anything reads that span.
    pub(super) fn note_labels(
        &mut self,
        written: &parse::Alternative,
        index: usize,
        item: &Item,
        is_seen: bool,
    ) {
        let label = written.items[index].binding.as_ref();
        self.resolved.labels.items.extend(label.map(|label| (item.id, label.name.clone())));
        let Some(name) = written.span_bindings.get(&index) else { return };
        let values = written.items.iter().filter_map(|item| Some(&item.binding.as_ref()?.name));
        let mut others = values.chain(written.span_bindings.range(..index).map(|(_, other)| other));
        let is_same = |other: &Ident| other == name && hygiene::is_same(other.span(), name.span());
        let message = if let ItemKind::Test(_) = item.kind {
            format!("a test takes no text, so it has no span\nhelp: remove `{name} @`")
        } else if others.any(is_same) {
            format!("`{name}` is bound twice in this alternative\nhelp: rename one")
        } else if !is_seen && written.is_valid() {
            format!(
                "no action can see `{name}`, since this alternative has none\nhelp: add `=> {{ … }}`, or remove `{name} @`"
            )
        } else {
            self.resolved.model.span_bindings.insert(item.id, name.clone());
            return;
        };
        self.diagnostics.error(name.span(), message);
    }
}
