//! The public functions, and the hidden items that belong to no rule.

use super::actions::{Actions, Owner};
use super::names::{self, Names, glue, item, local, number};
use super::plan::Plan;
use super::reading::Reading;
use super::{Entry, Generator, render};
use ll1_core::RuleId;
use ll1_core::compile::{Alternative, Item, ItemKind, TerminalKind};
use proc_macro2::{Group, TokenStream, TokenTree};
use quote::quote;

/// rustc checks many small functions faster than one large one.
const IDLE_ACTIONS_PER_FUNCTION: usize = 100;

/// The module through which generated code names everything that is not the user's.
pub fn support(runtime: &TokenStream, scanner: TokenStream) -> TokenStream {
    let support = names::support();
    quote!(#[doc(hidden)] mod #support { pub use #runtime::support::*; #scanner })
}

pub fn function(generator: &Generator, entry: &Entry, body: TokenStream) -> TokenStream {
    let Generator { names, signature, values, .. } = generator;
    let (Entry { name, header, .. }, support) = (entry, &names.support);
    let value = generator.type_tokens(values.rule(entry.rule));
    let result = match entry.recovers {
        true => quote!((#support::Option<#value>, #support::Vec<#support::Error>)),
        false => quote!(#support::Result<#value, #support::Error>),
    };
    let (generics, parameters) = (signature.public_generics(), signature.public_parameters(names));
    let (predicates, adopt) = (&signature.predicates, signature.adopt_context(names));
    quote!(#header fn #name #generics(#parameters) -> #result #predicates { #adopt #body })
}

pub fn parse_body(generator: &Generator, reading: &Reading, plan: &Plan, rule: RuleId) -> TokenStream {
    let Names { support, cursor, input, at, .. } = &generator.names;
    let [supply, first, diagnose] = reading.opening(rule);
    let (call, max_depth) = (render::call(generator, plan, rule, quote!(0)), generator.max_depth());
    let (state, value) = (local("state"), local("value"));
    quote! {
        let mut #state = #support::Cursor::new(#supply, #max_depth);
        let #cursor = &mut #state;
        let #at = #first;
        if let #support::Some((#value, #support::NextToken { kind: 0, .. })) = #call {
            return #support::Ok(#value);
        }
        #support::Err(#state.into_error(#input, #diagnose))
    }
}

/// For the user's own lexer: the function that tells a token's terminal.
pub fn kind_function(generator: &Generator) -> TokenStream {
    let Some(token_type) = &generator.signature.token_type else { return TokenStream::new() };
    let (support, name, token) = (&generator.names.support, item("kind"), local("token"));
    let arms = generator.model.terminals.iter().enumerate().filter_map(|(kind, terminal)| {
        let (variant, kind) = (by_reference(terminal.variant.clone()?), number(kind));
        Some(quote!(#variant => #kind,))
    });
    quote! {
        #[doc(hidden)]
        fn #name<'input>(#token: &#token_type) -> #support::u16 {
            match #token { #(#arms)* _ => #support::INVALID }
        }
    }
}

/// A token's pattern, for looking at the token. Its variables become the macro's own, so that no lint
/// calls them unused. Its types stay the user's, so that rustc warns if earlier patterns hide it.
fn by_reference(pattern: TokenStream) -> TokenStream {
    let adopt = |token| match token {
        TokenTree::Ident(word) if word == "mut" => None,
        TokenTree::Ident(mut word)
            if word != "$crate" && !word.to_string().starts_with(char::is_uppercase) =>
        {
            word.set_span(glue(word.span()));
            Some(TokenTree::Ident(word))
        }
        TokenTree::Group(group) => {
            let mut inner = Group::new(group.delimiter(), by_reference(group.stream()));
            inner.set_span(group.span());
            Some(inner.into())
        }
        other => Some(other),
    };
    pattern.into_iter().filter_map(adopt).collect()
}

/// Functions that nothing calls, with the actions that no parser runs. They are still checked, and what
/// they name still counts as used.
pub fn unused_actions(generator: &Generator) -> TokenStream {
    let Generator { model, names, signature, .. } = generator;
    let mut owners: Vec<Owner> = generator.code.keys().copied().collect();
    owners.retain(|owner| !generator.emitted.borrow().contains(owner));
    for alternative in model.spec.rules.iter().flat_map(|rule| &rule.alternatives) {
        let mut inside = Vec::new();
        if has_unknown_value(generator, alternative, &mut inside) {
            owners.retain(|owner| !inside.contains(owner));
        }
    }
    let (generics, predicates) = (signature.inner_generics(), &signature.predicates);
    let (support, context) = (&names.support, signature.context_parameter(names));
    let mut functions = TokenStream::new();
    for (index, owners) in owners.chunks(IDLE_ACTIONS_PER_FUNCTION).enumerate() {
        let mut actions = Actions::new(generator);
        for &owner in owners {
            actions.define(owner);
        }
        let (name, prelude) = (item(format_args!("idle_actions_{index}")), actions.prelude);
        functions.extend(quote! {
            #[doc(hidden)]
            #[allow(dead_code)]
            fn #name #generics(_: &'input #support::str, #context) #predicates { #prelude }
        });
    }
    functions
}

/// Whether an action in `alternative` binds a name that is not defined. Its type is anyone's guess, so
/// checking the action would only add errors. `inside` gets the alternative and those of its groups.
fn has_unknown_value(generator: &Generator, alternative: &Alternative, inside: &mut Vec<Owner>) -> bool {
    let model = generator.model;
    let mut is_unknown = false;
    inside.push(Owner::Alternative(alternative.id));
    let is_bound = |item: &Item| !alternative.has_action || model.items[&item.id].binding.is_some();
    let mut pending: Vec<(&Item, bool)> =
        alternative.items.iter().map(|item| (item, is_bound(item))).collect();
    while let Some((item, is_read)) = pending.pop() {
        match &item.kind {
            ItemKind::Terminal(id) => {
                let terminal = &model.spec.terminals[id.index()];
                let is_defined = terminal.pattern.is_some() || model.terminals[id.index()].variant.is_some();
                is_unknown |= is_read && !is_defined && terminal.kind == TerminalKind::Token;
            }
            ItemKind::Rule(_) => {}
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
