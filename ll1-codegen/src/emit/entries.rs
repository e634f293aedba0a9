//! The names and docs of the parse functions.

use super::markdown::code_span;
use super::{Parser, delimiting};
use crate::descent::Entry;
use crate::model::Model;
use crate::resolve::{EntryKind, EntryPoint, Resolved};
use proc_macro2::{Ident, Span};
use quote::quote;

/// An `Entry` for each of the grammar's entry points. The grammar's own docs go on `parse`.
pub fn entries(resolved: &Resolved<'_>, parser: Option<&Parser>) -> Vec<Entry> {
    let Resolved { model, docs, entry_points, .. } = resolved;
    let mut entries: Vec<Entry> = entry_points.iter().map(|point| entry(model, parser, point)).collect();
    if !docs.is_empty() {
        let header = &mut entries[0].header;
        *header = quote!(#docs #[doc = ""] #header);
    }
    entries
}

fn entry(model: &Model, parser: Option<&Parser>, &EntryPoint { rule, ref name, kind }: &EntryPoint) -> Entry {
    let subject = code_span(&model.spec.rules[rule.index()].name);
    let text = match kind {
        EntryKind::Recovering => format!(
            " Parses all of the input as {subject}, going on after errors: `error` alternatives stand for the broken parts."
        ),
        EntryKind::Partial => format!(
            " Parses {subject} at the start of an input that may go on, and gives the number of bytes that it took.\n\n \
             # Errors\n\n The first place where the input does not fit the grammar, or an error that `is_incomplete` \
             if more input could give a value, or another value."
        ),
        EntryKind::Next => format!(
            " The next {subject} in a stream of chunks. It is `None` until that is whole, and at the end of the stream.\n\n \
             # Errors\n\n After an action's error, the next call goes on with the next value. An error in the syntax, \
             or a value past the reader's limit, stays until you `consume` it."
        ),
        EntryKind::Whole => format!(
            " Parses all of the input as {subject}.\n\n # Errors\n\n The first place where the input does not fit the grammar."
        ),
    };
    let name = Ident::new(name, Span::call_site().located_at(model.rules[rule.index()].span));
    let parser = parser.filter(|_| kind == EntryKind::Partial && model.is_typed && !model.spec.is_stateful());
    let closing_bytes = parser.and_then(|parser| delimiting::closing_bytes(&model.spec, parser, rule));
    Entry { rule, name, header: quote!(#[doc = #text] pub), kind, closing_bytes }
}
