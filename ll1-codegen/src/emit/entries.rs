//! Which parse functions a grammar has.

use super::names;
use crate::descent::Entry;
use crate::model::Model;
use crate::report::Diagnostics;
use crate::resolve::Resolved;
use ll1_core::RuleId;
use proc_macro2::{Ident, Span};
use quote::quote;
use std::collections::BTreeMap;

/// Whether the grammar has a type or an action anywhere. If not, its parse functions give trees.
pub fn is_typed(model: &Model) -> bool {
    let errors = model.rules.iter().filter_map(|rule| rule.error_alternative.as_ref());
    model.context.is_some()
        || model.rules.iter().any(|rule| rule.value_type.is_some())
        || model.terminals.iter().any(|terminal| terminal.value_type.is_some())
        || model.alternatives.values().chain(errors).any(|alternative| alternative.action.is_some())
}

/// `parse`, `parse_<rule>` for each `pub` rule, and `parse_recovering` if there is an `error` alternative.
pub fn entries(resolved: &Resolved<'_>, diagnostics: &mut Diagnostics) -> Vec<Entry> {
    let Resolved { model, docs, .. } = resolved;
    let start = RuleId::new(0);
    let mut entries = vec![entry(model, start, "parse", false)];
    if !docs.is_empty() {
        let header = &mut entries[0].header;
        *header = quote!(#docs #[doc = ""] #header);
    }
    let mut taken = BTreeMap::from([("parse_tree".to_owned(), None)]);
    if model.rules.iter().any(|rule| rule.error_alternative.is_some()) {
        entries.push(entry(model, start, "parse_recovering", true));
        taken.insert("parse_recovering".to_owned(), None);
    }
    for (index, code) in model.rules.iter().enumerate().filter(|(_, code)| code.is_public) {
        let rule = &model.spec.rules[index].name;
        let name = names::parse_function(rule);
        match taken.get(&name) {
            None => {
                entries.push(entry(model, RuleId::new(index), &name, false));
                taken.insert(name, Some(rule));
            }
            Some(other) => {
                let owner =
                    other.map_or("the grammar has anyway".to_owned(), |other| format!("`pub {other}` has"));
                let message =
                    format!("`pub {rule}` needs the name `{name}`, which {owner}\nhelp: rename the rule");
                diagnostics.error(code.span, message);
            }
        }
    }
    entries
}

fn entry(model: &Model, rule: RuleId, name: &str, recovers: bool) -> Entry {
    let subject = super::code_span(&model.spec.rules[rule.index()].name);
    let text = if recovers {
        format!(
            " Parses all of the input as {subject}, going on after errors: `error` alternatives stand for the broken parts."
        )
    } else {
        format!(
            " Parses all of the input as {subject}.\n\n # Errors\n\n The first place where the input does not fit the grammar."
        )
    };
    let name = Ident::new(name, Span::call_site().located_at(model.rules[rule.index()].span));
    Entry { rule, name, header: quote!(#[doc = #text] pub), recovers }
}
