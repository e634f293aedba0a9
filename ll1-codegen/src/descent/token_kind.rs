//! For the user's own lexer: the function that tells a token's terminal.

use super::Generator;
use super::names::{generated_at, item, local, number};
use crate::parse::unraw;
use crate::resolve::pattern_variables;
use crate::rust::{hygiene, regroup, split_guard};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::quote;

/// Nothing if the lexer is the built-in one.
pub fn function(generator: &Generator) -> TokenStream {
    let Some(token_type) = &generator.signature.token_type else { return TokenStream::new() };
    let (support, name, token) = (&generator.names.support, item("kind"), local("token"));
    let arms = generator.model.terminals.iter().enumerate().filter_map(|(kind, terminal)| {
        // The run time makes a guarded token of the one with the same pattern.
        let variant = terminal.variant.as_ref().filter(|_| terminal.guard.is_none())?;
        let (variant, kind) = (by_reference(variant), number(kind));
        Some(quote!(#variant => #kind,))
    });
    quote! {
        #[doc(hidden)]
        fn #name<'input>(#token: &#token_type) -> #support::u16 {
            match #token { #(#arms)* _ => #support::INVALID }
        }
    }
}

/// A token's pattern and guard, for looking at the token.
fn by_reference(variant: &TokenStream) -> TokenStream {
    let (pattern, guard) = split_guard(variant);
    let adopted = adopt_variables(pattern.clone(), &|word| {
        let name = unraw(word);
        match hygiene::best_mention(&hygiene::mentions(guard.clone(), &name), word.span()) {
            _ if hygiene::mentions(pattern.clone(), &name).len() > 1 => word.span(),
            Some(mention) => word.span().resolved_at(mention),
            None => generated_at(word.span()),
        }
    });
    let aliases = aliases(&adopted, &guard);
    if aliases.is_empty() {
        return quote!(#adopted #guard);
    }
    let condition = guard.into_iter().skip(1);
    quote!(#adopted if { #aliases #(#condition)* })
}

/// Lets a guard name a variable of its pattern both in a `macro_rules!` and in that macro's argument.
fn aliases(pattern: &TokenStream, guard: &TokenStream) -> TokenStream {
    let mut statements = TokenStream::new();
    for variable in pattern_variables(pattern) {
        let name = unraw(&variable);
        // Where the pattern has one of each, they are different variables.
        if hygiene::mentions(pattern.clone(), &name).len() > 1 {
            continue;
        }
        let mentions = hygiene::mentions(guard.clone(), &name);
        for mention in mentions.into_iter().filter(|&mention| !hygiene::is_same(mention, variable.span())) {
            let mut alias = variable.clone();
            alias.set_span(mention);
            statements.extend(quote!(let #alias = #variable; let _ = #alias;));
        }
    }
    statements
}

/// Gives the variables of a pattern new spans: one that only the action needs becomes the macro's own, so that
/// no lint calls it unused. Types stay the user's, so that rustc warns if earlier patterns hide this one.
fn adopt_variables(pattern: TokenStream, span_for: &dyn Fn(&Ident) -> Span) -> TokenStream {
    let adopt = |token| match token {
        TokenTree::Ident(word) if word == "mut" => None,
        TokenTree::Ident(mut word)
            if word != "$crate" && !word.to_string().starts_with(char::is_uppercase) =>
        {
            word.set_span(span_for(&word));
            Some(TokenTree::Ident(word))
        }
        TokenTree::Group(group) => Some(regroup(&group, adopt_variables(group.stream(), span_for))),
        other => Some(other),
    };
    pattern.into_iter().filter_map(adopt).collect()
}
