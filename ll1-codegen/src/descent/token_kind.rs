//! For the user's own lexer: the function that tells a token's terminal.

use super::Generator;
use super::names::{glue, item, local, number};
use proc_macro2::{Group, TokenStream, TokenTree};
use quote::quote;

/// Nothing if the lexer is the built-in one.
pub fn function(generator: &Generator) -> TokenStream {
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
