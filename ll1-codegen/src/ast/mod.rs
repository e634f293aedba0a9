//! `#![ast]`: a type for each rule that has none, and the actions that build it.
//!
//! Once this has run, the `Model` is one that a user could have written, and holds no `marker`.

mod actions;
mod collect;
mod depths;
mod edits;
mod layout;
mod nodes;
mod shape;
mod symbols;

pub use nodes::{Ast, Element, Field, Node, Variant};
pub use shape::Count;

use crate::model::Model;
use crate::parse::Syntax;
use crate::report::Diagnostics;
use crate::resolve::Resolved;
use crate::rust::types::substitute;
use ll1_core::compile::{Alternative, AlternativeId, Item, ItemKind};
use quote::quote;

/// None unless the grammar has `#![ast]`.
pub fn derive(syntax: &Syntax, resolved: &mut Resolved<'_>, diagnostics: &mut Diagnostics) -> Option<Ast> {
    let attribute = syntax.attributes.ast.as_ref()?;
    if syntax.textbook.is_some() {
        let message = "`#![ast]` cannot be used with the textbook string, which has no way to name an alternative\n\
            help: write the rules without a string: `Sum -> NUM \"+\" NUM => Add | NUM;`";
        diagnostics.error(attribute.extent, message);
        return None;
    }
    let (mut ast, edits) = collect::collect(resolved, diagnostics);
    ast.derives.clone_from(&attribute.derives);
    layout::lay_out(&mut ast);
    resolved.model.depths = depths::find(&resolved.model.spec, &ast, &resolved.derived);
    resolved.unknown_types.alternatives.extend(edits.unknown.iter().map(|&id| (id, Vec::new())));
    let model = &mut resolved.model;
    for code in &mut model.rules {
        let written = code.value_type.take();
        code.value_type =
            written.map(|it| substitute(it, &mut |name| Some(ast.path(ast.marked(name)?, quote!(ast::)))));
    }
    let (unknown, mut changed) = (edits.unknown.clone(), edits.apply(model));
    changed.extend(actions::write(&ast, model).into_iter().chain(unknown));
    mark_actions(model, &|id| changed.contains(&id));
    Some(ast)
}

/// Tells the `Spec` which alternatives have been given an action.
fn mark_actions(model: &mut Model, is_given: &dyn Fn(AlternativeId) -> bool) {
    let mut alternatives: Vec<&mut Alternative> =
        model.spec.rules.iter_mut().flat_map(|it| &mut it.alternatives).collect();
    let mut items: Vec<&mut Item> = Vec::new();
    while let Some(alternative) = alternatives.pop() {
        alternative.has_action |= is_given(alternative.id);
        items.extend(&mut alternative.items);
        while let Some(item) = items.pop() {
            match &mut item.kind {
                ItemKind::Group(inner) => alternatives.extend(inner),
                ItemKind::Optional(inner) => items.push(inner),
                ItemKind::List(list) => {
                    items.extend([&mut list.element].into_iter().chain(&mut list.separator))
                }
                _ => {}
            }
        }
    }
}
