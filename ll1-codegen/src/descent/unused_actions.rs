//! The actions that no parser runs, such as those of unreachable rules.

use super::actions::Actions;
use super::generator::{ActionSite, Generator};
use super::names::item;
use ll1_core::compile::{Alternative, Item, ItemKind, TerminalKind};
use proc_macro2::TokenStream;
use quote::quote;
use std::collections::HashSet;

/// rustc checks many small functions faster than one large one.
const ACTIONS_PER_FUNCTION: usize = 100;

/// Functions that nothing calls, with the actions outside `used`. They are still checked, and what
/// they name still counts as used.
pub fn functions(generator: &Generator, used: &HashSet<ActionSite>) -> TokenStream {
    let Generator { model, names, signature, .. } = generator;
    let mut sites: Vec<ActionSite> = generator.code.keys().copied().collect();
    sites.retain(|site| !used.contains(site));
    for alternative in model.spec.rules.iter().flat_map(|rule| &rule.alternatives) {
        let mut inside = Vec::new();
        if !model.is_for_editor && has_unknown_value(generator, alternative, &mut inside) {
            sites.retain(|site| !inside.contains(site));
        }
    }
    let (generics, predicates) = (signature.inner_generics(), &signature.predicates);
    let (input_type, context) = (&names.input_type, signature.context_parameter(names));
    let mut functions = TokenStream::new();
    for (index, sites) in sites.chunks(ACTIONS_PER_FUNCTION).enumerate() {
        let mut actions = Actions::new(generator);
        for &site in sites {
            actions.define(site);
        }
        let (name, declarations) = (item(format_args!("unused_actions_{index}")), actions.declarations);
        functions.extend(quote! {
            #[doc(hidden)]
            fn #name #generics(_: #input_type, #context) #predicates { #declarations }
        });
    }
    functions
}

/// Whether an action in `alternative` binds a name that is not defined. Its type is anyone's guess, so
/// checking the action would only add errors. `inside` gets the alternative and those of its groups.
fn has_unknown_value(generator: &Generator, alternative: &Alternative, inside: &mut Vec<ActionSite>) -> bool {
    let model = generator.model;
    let mut is_unknown = false;
    inside.push(ActionSite::Alternative(alternative.id));
    let is_bound = |item: &Item| !alternative.has_action || model.items[&item.id].binding.is_some();
    let mut pending: Vec<(&Item, bool)> =
        alternative.items.iter().map(|item| (item, is_bound(item))).collect();
    while let Some((item, is_read)) = pending.pop() {
        match &item.kind {
            ItemKind::Terminal(id) => {
                let terminal = &model.spec.terminals[id.index()];
                let is_defined = terminal.pattern.is_some()
                    || model.spec.is_layout(*id)
                    || model.terminals[id.index()].variant.is_some();
                is_unknown |= is_read && !is_defined && terminal.kind == TerminalKind::Token;
            }
            ItemKind::Rule(_) | ItemKind::Test(_) => {}
            ItemKind::Group(inner) => {
                for it in inner {
                    is_unknown |= has_unknown_value(generator, it, inside);
                }
            }
            ItemKind::Optional(inner) => pending.push((inner, is_read)),
            ItemKind::List(list) => pending.push((&list.element, is_read)),
        }
    }
    is_unknown
}
