//! The enum `Skip`, in a grammar that names some.
//!
//! Neither the lexer nor a tree keeps which skip has matched, so that names cost nothing until they are asked for. Then a
//! small lexer of only the skips reads the node again.

use crate::model::Model;
use ll1_core::compile::automaton;
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;

pub fn names(runtime: &TokenStream, model: &Model) -> TokenStream {
    // Lints then see a name that a macro made.
    let variant = |name: &Ident| {
        let mut variant = name.clone();
        variant.set_span(Span::call_site().located_at(name.span()));
        variant
    };
    let mut variants: Vec<Ident> = Vec::new();
    for name in model.written_skips.values().filter_map(|(name, _)| name.as_ref()) {
        variants.extend((!variants.contains(name)).then(|| variant(name)));
    }
    if variants.is_empty() {
        return TokenStream::new();
    }
    let docs = variants.iter().map(|name| format!("The skip `{name}`."));
    let matching = model.written_skips.values().filter_map(|(name, pattern)| Some((name, pattern.clone()?)));
    let (names, patterns): (Vec<_>, Vec<_>) = matching.unzip();
    let arms = names.iter().enumerate().filter_map(|(index, name)| {
        let (index, name) = (Literal::usize_unsuffixed(index), variant(name.as_ref()?));
        Some(quote!(#index => ::core::option::Option::Some(Self::#name),))
    });
    // Without a lexer, the grammar has an error.
    let fields = automaton::lexer_of(&model.spec, patterns).map(|table| {
        let [ascii, ranges, rows, starts, program] =
            [&table.ascii[..], &table.ranges, &table.rows, &table.starts, &table.program].map(Literal::byte_string);
        let width = Literal::usize_unsuffixed(table.width);
        let simulator = table.simulator.map(|_| quote!(simulator: ::core::option::Option::Some(#runtime::Simulator::THREADS),));
        quote!(ascii: #ascii, ranges: #ranges, rows: #rows, width: #width, starts: #starts, program: #program, #simulator)
    });
    let input = model.input_type();
    quote! {
        /// The skips of the grammar that have names.
        #[derive(
            ::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::hash::Hash,
            ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::cmp::PartialOrd, ::core::cmp::Ord,
        )]
        pub enum Skip { #(#[doc = #docs] #variants,)* }

        impl Skip {
            /// Which one a node is, if it is skipped text that has a name.
            #[must_use]
            pub fn of(__node: #runtime::views::Node<'_, '_, Terminal, Nonterminal, #input>) -> ::core::option::Option<Self> {
                static __LL1_SKIPS: #runtime::LexerTable<'static> = #runtime::LexerTable { #fields ..#runtime::LexerTable::EMPTY };
                match #runtime::views::skip_index(__node, &__LL1_SKIPS)? {
                    #(#arms)*
                    _ => ::core::option::Option::None,
                }
            }
        }
    }
}
