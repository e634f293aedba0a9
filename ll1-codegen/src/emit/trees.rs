//! The functions that run the table-driven parser: `parse_tree`, `trace`, and for a grammar with no types
//! or actions, all the others too.

use crate::descent::{Entry, error_conversion, state, support};
use crate::model::Model;
use crate::resolve::EntryKind;
use crate::rust::types::with_input_lifetime;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

pub struct Trees<'a> {
    pub runtime: &'a TokenStream,
    pub model: &'a Model,
    /// Whether the grammar has errors, so that only the signatures count.
    pub is_stub: bool,
}

impl Trees<'_> {
    pub fn parse_tree_and_trace(&self) -> TokenStream {
        let runtime = self.runtime;
        let tree = self.function(
            &quote!(parse_tree),
            EntryKind::Whole,
            &self.tree_type(),
            &self.run(&quote!(tree_from), 0, Some(tree_code())),
        );
        let trace_type = quote!(#runtime::Trace<'input, Terminal, Nonterminal>);
        let trace = self.function(
            &quote!(trace),
            EntryKind::Whole,
            &trace_type,
            &self.run(&quote!(trace_from), 0, None),
        );
        quote! {
            /// The lossless tree of any input. It holds the errors, if there are any.
            #[must_use]
            pub #tree

            /// The moves of the table-driven parser on the input.
            #[must_use]
            pub #trace
        }
    }

    /// A parse function that gives a tree.
    pub fn entry(&self, entry: &Entry) -> TokenStream {
        let (runtime, tree) = (self.runtime, self.tree_type());
        let Entry { rule, name, header, kind, .. } = entry;
        let error = self.model.error_type.clone().unwrap_or_else(|| quote!(#runtime::Error));
        let convert = error_conversion(self.model, runtime);
        let (returned, body) = if *kind == EntryKind::Recovering {
            let run = self.run(&quote!(tree_from), rule.index(), Some(tree_code()));
            let errors = match convert {
                Some(convert) => quote! {
                    ::core::iter::Iterator::collect(::core::iter::Iterator::map(
                        ::core::iter::Iterator::cloned(__tree.errors().iter()),
                        #convert,
                    ))
                },
                None => quote!(__tree.errors().to_vec()),
            };
            let body = quote! {
                let __tree = { #run };
                let __errors = #errors;
                (::core::option::Option::Some(__tree), __errors)
            };
            (quote!((::core::option::Option<#tree>, #runtime::alloc::vec::Vec<#error>)), body)
        } else {
            let code = tree_code();
            let means = match self.model.max_depth {
                Some(levels) => quote!(#code, ::core::option::Option::Some(#levels)),
                None => quote!(#code, ::core::option::Option::None),
            };
            let index = Literal::usize_unsuffixed(rule.index());
            let parse = quote!(TABLE.parse_piece(#index, &__piece, #means));
            let (value, body) = match kind {
                EntryKind::Partial => (
                    quote!((#tree, ::core::primitive::usize)),
                    quote! {
                        __LL1_TABLE.first_piece(#index, __input).and_then(|__piece| #parse.map(|__tree| (__tree, __piece.length())))
                    },
                ),
                EntryKind::Next => (
                    quote!(::core::option::Option<#tree>),
                    quote! {
                        __reader.next_piece(&__LL1_TABLE, #index).and_then(|__piece| __piece.map(|__piece| #parse).transpose())
                    },
                ),
                _ => (tree, self.run(&quote!(parse_from), rule.index(), Some(means))),
            };
            let convert = convert.iter();
            (quote!(::core::result::Result<#value, #error>), quote!(#body #(.map_err(#convert))*))
        };
        let function = self.function(&quote!(#name), *kind, &returned, &body);
        quote!(#header #function)
    }

    fn tree_type(&self) -> TokenStream {
        let (runtime, input) = (self.runtime, self.model.input_type());
        quote!(#runtime::Tree<'input, Terminal, Nonterminal, #input>)
    }

    fn function(
        &self,
        name: &TokenStream,
        kind: EntryKind,
        returned: &TokenStream,
        body: &TokenStream,
    ) -> TokenStream {
        let tokens = self.model.token_type.clone().map(with_input_lifetime).map(|token| {
            let error = quote!(impl ::core::fmt::Debug + ::core::marker::Send + ::core::marker::Sync + 'static);
            let span = quote!(::core::ops::Range<::core::primitive::usize>);
            quote!(__tokens: impl ::core::iter::IntoIterator<Item = (::core::result::Result<#token, #error>, #span)>,)
        });
        let body = if self.is_stub { &quote!(::core::unreachable!()) } else { body };
        let input = self.model.input_type();
        let runtime = self.runtime;
        let first = match kind {
            EntryKind::Next => quote!(__reader: &'input mut #runtime::ChunkReader<#input>),
            _ => quote!(__input: &'input #input),
        };
        let state = state::parameter(self.model);
        quote!(fn #name<'input>(#first, #tokens #state) -> #returned { #body })
    }

    /// Calls a method of `TABLE`, and passes on the errors of the user's own lexer.
    fn run(&self, method: &TokenStream, rule: usize, last_arguments: Option<TokenStream>) -> TokenStream {
        let (runtime, rule) = (self.runtime, Literal::usize_unsuffixed(rule));
        if self.model.token_type.is_none() {
            let source = state::attach(self.model, quote!(#runtime::Source::new(__input)), &quote!(__input));
            return quote!(TABLE.#method(#rule, __input, #source, #last_arguments));
        }
        let source = state::attach(self.model, quote!(__collected.source()), &quote!(__input));
        let map = if method.to_string() == "parse_from" { quote!(map_err) } else { quote!(map_errors) };
        quote! {
            let mut __collected = #runtime::own_lexer::collect(__input, __tokens, __ll1_kind);
            let __outcome = TABLE.#method(#rule, __input, #source, #last_arguments);
            __outcome.#map(|__error| __collected.attach(__error))
        }
    }
}

/// The grammar's compiled machine, if it has one.
fn tree_code() -> TokenStream {
    let support = support();
    quote!(#support::machine::TREES)
}
