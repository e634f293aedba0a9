//! The names and docs of the parse functions.

use crate::descent::Entry;
use crate::model::Model;
use crate::resolve::{EntryPoint, Resolved};
use proc_macro2::{Ident, Span};
use quote::quote;

/// One for each of the grammar's entry points. The grammar's own docs go on `parse`.
pub fn entries(resolved: &Resolved<'_>) -> Vec<Entry> {
    let Resolved { model, docs, entry_points, .. } = resolved;
    let mut entries: Vec<Entry> = entry_points.iter().map(|point| entry(model, point)).collect();
    if !docs.is_empty() {
        let header = &mut entries[0].header;
        *header = quote!(#docs #[doc = ""] #header);
    }
    entries
}

fn entry(model: &Model, &EntryPoint { rule, ref name, recovers }: &EntryPoint) -> Entry {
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
