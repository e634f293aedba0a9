//! Items that make each name in a grammar a Rust name, which the editor can find, rename and complete.
//!
//! ```text
//! Sum -> NUM List<Sum>;    mod all { pub struct NUM; pub struct List; pub struct Sum; }
//! List<X> -> X*;           mod scope_0 { pub use super::all::*; pub struct X; }
//!                          type _ = (all::NUM, all::List, scope_0::X);    let _ = Nonterminal::Sum;
//! ```
//!
//! A name that is spelt like its variant, as `Sum` is, stands for that variant, so that a rename reaches the
//! user's code too. It is in `all` only to be offered.
//!
//! To complete a name, the editor expands the macro again with a marker in the name, and looks up the path
//! before the marker at the same offset of the first expansion. So these items come first, the uses before the
//! definitions, and each list of uses ends with one path more than it needs.

use crate::naming::variant_names;
use crate::parse::{Alternative, ItemKind, Rule, Symbol, Syntax, is_keyword, unraw};
use crate::resolve::Resolved;
use crate::rust::types::free_names;
use ll1_core::TerminalId;
use ll1_core::compile::TerminalKind;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use std::collections::{BTreeMap, HashMap};

const WORDS: [(&str, &str); 3] = [
    ("EOF", "The end of the input."),
    ("epsilon", "Matches nothing."),
    ("error", "As a whole alternative of a rule: broken input, in `parse_recovering`."),
];

struct Definition {
    name: Ident,
    docs: TokenStream,
    /// `Terminal` or `Nonterminal`, if that has a variant of this very name.
    variant_of: Option<TokenStream>,
}

pub fn items(syntax: &Syntax, resolved: &Resolved<'_>) -> TokenStream {
    if syntax.textbook.is_some() {
        return TokenStream::new();
    }
    let definitions = definitions(syntax, resolved);
    let (mut paths, mut variants, mut scopes) = (TokenStream::new(), TokenStream::new(), TokenStream::new());
    let mut add_uses = |scope: &Ident, rules: &[Rule]| {
        for rule in rules {
            let in_type = free_names(rule.value_type.clone().unwrap_or_default());
            let in_type = in_type.iter().filter(|name| rule.parameter(name).is_some());
            for name in rule.items().filter_map(|item| item.name()).chain(in_type) {
                let definition = definitions.get(&unraw(name)).filter(|_| rule.parameter(name).is_none());
                match definition.and_then(|definition| definition.variant_of.as_ref()) {
                    Some(symbols) => variants.extend(quote!(let _ = #symbols::#name;)),
                    None if is_keyword(name) || name == "_" => {}
                    None => paths.extend(quote!(grammar::#scope::#name,)),
                }
            }
        }
        paths.extend(quote!(grammar::#scope::epsilon,));
    };
    add_uses(&format_ident!("all"), &syntax.rules);
    for (index, template) in syntax.templates.iter().enumerate() {
        let (scope, parameters) = (format_ident!("scope_{index}"), &template.parameters);
        add_uses(&scope, std::slice::from_ref(template));
        let docs = format!("A parameter of `{}`.", template.name);
        scopes.extend(
            quote!(pub mod #scope { pub use super::all::*; #(#[doc = #docs] pub struct #parameters;)* }),
        );
    }
    let structs = definitions.values().map(|Definition { name, docs, .. }| quote!(#docs pub struct #name;));
    let is_unused = |rule: &&Rule| {
        let mut instances = resolved.model.spec.rules.iter().filter_map(|it| it.instance.as_ref());
        !instances.any(|instance| instance.template == unraw(&rule.name))
    };
    let actions: TokenStream = syntax.templates.iter().filter(is_unused).map(untyped_actions).collect();
    quote! {
        #[allow(warnings, non_camel_case_types, non_snake_case, unused)]
        const _: () = {
            type Uses = (#paths);
            mod grammar { pub mod all { #(#structs)* } #scopes }
            #variants
        };
        #actions
    }
}

/// By name.
fn definitions(syntax: &Syntax, resolved: &Resolved<'_>) -> BTreeMap<String, Definition> {
    let (model, mut found) = (&resolved.model, BTreeMap::new());
    let mut variants = HashMap::new();
    for (rule, variant) in model.spec.rules.iter().zip(variant_names::rules(&model.spec)) {
        variants.extend((rule.name == variant).then(|| (variant, quote!(Nonterminal))));
    }
    let mut built_in: Vec<(&str, &str)> = WORDS.to_vec();
    for (index, variant) in variant_names::terminals(&model.spec).into_iter().enumerate() {
        let (id, terminal) = (TerminalId::new(index), &model.spec.terminals[index]);
        if model.spec.is_layout(id) {
            built_in.push((&terminal.name, "A token of `#![indentation]`."));
        } else if terminal.kind == TerminalKind::Token && !resolved.placeholders.contains(id) {
            variants.extend((terminal.name == variant).then(|| (variant, quote!(Terminal))));
        }
    }
    let rules = syntax.rules.iter().chain(&syntax.templates).map(|rule| (&rule.name, &rule.attributes));
    let tokens = syntax.tokens.iter().filter_map(|token| match &token.name {
        Symbol::Name(name) => Some((name, &token.attributes)),
        Symbol::Literal(_) => None,
    });
    for (name, attributes) in rules.chain(tokens).filter(|(name, _)| !is_keyword(name) && *name != "_") {
        let (mut name, variant_of) = (name.clone(), variants.remove(&unraw(name)));
        if variant_of.is_some() {
            name.set_span(Span::call_site());
        }
        found.entry(unraw(&name)).or_insert(Definition { name, docs: attributes.docs.clone(), variant_of });
    }
    for (word, text) in built_in {
        let (name, docs) = (Ident::new(word, Span::call_site()), quote!(#[doc = #text]));
        found.entry(word.to_owned()).or_insert(Definition { name, docs, variant_of: None });
    }
    found
}

/// The actions of a rule with parameters that nothing uses yet. Its bindings have no types, but they have names.
fn untyped_actions(rule: &Rule) -> TokenStream {
    let groups = rule.items().flat_map(|item| match &item.kind {
        ItemKind::Group(alternatives) => alternatives.as_slice(),
        _ => &[],
    });
    let closure = |alternative: &Alternative| {
        let bindings = alternative.items.iter().filter_map(|item| item.binding.as_ref());
        let (mutability, names): (Vec<_>, Vec<_>) = bindings.map(|it| (&it.mutability, &it.name)).unzip();
        alternative.action.as_ref().map(|action| quote!(|#(#mutability #names),*| #action;))
    };
    let closures = rule.alternatives.iter().chain(groups).filter_map(closure);
    quote!(#[allow(warnings, unused)] const _: () = { #(#closures)* };)
}
