//! The public functions.

use super::names::{Names, item, local};
use super::plan::Plan;
use super::reader::TokenReader;
use super::{Generator, function, state};
use crate::resolve::EntryKind;
use ll1_core::RuleId;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

/// A public parse function to generate.
pub struct Entry {
    pub rule: RuleId,
    /// Such as `parse` or `parse_expr`.
    pub name: Ident,
    /// Its attributes and its visibility.
    pub header: TokenStream,
    pub kind: EntryKind,
    /// For the `parse_partial` of a self-delimiting rule: 1 for each byte after which its last token cannot go on.
    pub closing_bytes: Option<Box<[u8; 256]>>,
}

pub fn function(generator: &Generator, entry: &Entry, body: TokenStream) -> TokenStream {
    let Generator { names, signature, values, .. } = generator;
    let (Entry { name, header, .. }, support) = (entry, &names.support);
    let value = generator.type_tokens(values.rule(entry.rule));
    let error = generator.error_type();
    let result = match entry.kind {
        EntryKind::Partial => quote!(#support::Result<(#value, #support::usize), #error>),
        EntryKind::Next => quote!(#support::Result<#support::Option<#value>, #error>),
        EntryKind::Recovering => quote!((#support::Option<#value>, #support::Vec<#error>)),
        EntryKind::Whole => quote!(#support::Result<#value, #error>),
    };
    let (Names { input, input_type, .. }, parsed, reader) =
        (names, generator.model.input_type(), local("reader"));
    let first = match entry.kind {
        EntryKind::Next => quote!(#reader: &'input mut #support::ChunkReader<#parsed>),
        _ => quote!(#input: #input_type),
    };
    let (generics, parameters) = (signature.public_generics(), signature.public_parameters(names));
    let (predicates, adopt) = (&signature.predicates, signature.adopt_context(names));
    let body = match entry.kind {
        // Its actions are closures that name the context's type, which `impl Trait` hides.
        _ if signature.has_anonymous_context()
            && (entry.kind == EntryKind::Recovering || generator.model.needs_table_for_values()) =>
        {
            let (inner, generics, turbofish) =
                (item("recover"), signature.inner_generics(), signature.turbofish());
            let (tokens, context) =
                (signature.tokens_parameter(names).into_iter(), signature.context_parameter(names));
            let own_tokens = signature.token_type.iter().map(|_| local("tokens"));
            let (state, own_state) = (state::parameter(generator.model), state::argument(generator.model));
            let own_context = signature.context_argument(names);
            quote! {
                fn #inner #generics(#first, #(#tokens,)* #state #context) -> #result #predicates { #body }
                #inner #turbofish(#input, #(#own_tokens,)* #own_state #own_context)
            }
        }
        _ => body,
    };
    quote!(#header fn #name #generics(#first, #parameters) -> #result #predicates { #adopt #body })
}

pub fn parse_body(generator: &Generator, reader: &TokenReader, plan: &Plan, rule: RuleId) -> TokenStream {
    let Names { support, input, .. } = &generator.names;
    let ([.., diagnose], state) = (reader.entry_parts(rule), local("state"));
    let attempt = attempt(generator, reader, plan, rule, |value| quote!(#support::Ok(#value)));
    let error = match super::error_conversion(generator.model, support) {
        Some(convert) => quote!(#state.into_own_error(#input, #diagnose, #convert)),
        None => quote!(#state.into_error(#input, #diagnose)),
    };
    quote!(#attempt #support::Err(#error))
}

/// Statements that parse all of the input and return what `result` makes of its value. If the parse fails,
/// they leave its cursor in the local `state`.
pub fn attempt(
    generator: &Generator,
    reader: &TokenReader,
    plan: &Plan,
    rule: RuleId,
    result: impl Fn(TokenStream) -> TokenStream,
) -> TokenStream {
    let Names { support, cursor, input, at, .. } = &generator.names;
    let [source, first, _] = reader.entry_parts(rule);
    let (call, max_depth) = (function::call(generator, plan, rule, quote!(0)), generator.max_depth());
    let (state, value) = (local("state"), local("value"));
    let (decisions, guard) = reader.decisions(&quote!(#support::Source::new(#support::Input::raw(#input))));
    let result = result(quote!(#value));
    quote! {
        let mut #state = #support::Cursor::new(#source, #decisions, #max_depth);
        let #cursor = &mut #state;
        let #at = #first;
        match #call {
            #support::Some((#value, #support::NextToken { kind: 0, .. })) #guard => return #result,
            _ => {}
        }
    }
}
