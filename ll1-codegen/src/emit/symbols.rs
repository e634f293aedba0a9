//! The enums `Terminal` and `Nonterminal`.

use super::markdown::code_span;
use super::rustdoc::Docs;
use crate::naming::variant_names;
use crate::resolve::Resolved;
use ll1_core::compile::TerminalKind;
use ll1_core::{RuleId, TerminalId};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;

struct Variant<'a> {
    ident: Ident,
    /// What `name()` gives.
    name: &'a str,
    docs: TokenStream,
}

impl<'a> Variant<'a> {
    fn new(ident: Ident, name: &'a str, docs: &TokenStream, summary: impl Fn() -> String) -> Self {
        let docs = if docs.is_empty() {
            let summary = summary();
            quote!(#[doc = #summary])
        } else {
            docs.clone()
        };
        Self { ident, name, docs }
    }
}

pub fn enums(runtime: &TokenStream, resolved: &Resolved<'_>, docs: Option<&Docs<'_>>) -> TokenStream {
    let Resolved { model, placeholders, .. } = resolved;
    // An editor jumps to the user's token, but lints see a name that a macro made. Only the user's very token
    // can be renamed.
    let ident = |variant: &str, name: &str, span: Span| {
        let is_users = model.is_for_editor && variant == name;
        Ident::new(variant, if is_users { span } else { Span::call_site().located_at(span) })
    };
    let terminals = variant_names::terminals(&model.spec).into_iter().enumerate();
    let terminals = terminals.filter(|&(index, _)| !placeholders.contains(TerminalId::new(index))).map(
        |(index, variant)| {
            let (spec, code) = (&model.spec.terminals[index], &model.terminals[index]);
            Variant::new(ident(&variant, &spec.name, code.span), &spec.name, &code.docs, || match spec.kind {
                TerminalKind::End => "The end of the input.".to_owned(),
                TerminalKind::Literal => format!("The literal {}.", code_span(&format!("{:?}", spec.name))),
                TerminalKind::Token => format!("The token `{}`.", spec.name),
            })
        },
    );
    let rules = variant_names::rules(&model.spec).into_iter().enumerate().map(|(index, variant)| {
        let (name, code) = (&model.spec.rules[index].name, &model.rules[index]);
        let mut variant = Variant::new(ident(&variant, name, code.span), name, &code.docs, || {
            format!("The rule {}.", code_span(name))
        });
        variant.docs.extend(docs.map(|docs| docs.rule(RuleId::new(index))).unwrap_or_default());
        variant
    });
    let mut tokens = symbol_enum(
        runtime,
        &quote!(Terminal),
        [
            "The terminals of the grammar.",
            "A literal's text, a token's name, or `$` for the end of the input.",
        ],
        None,
        &terminals.collect::<Vec<_>>(),
    );
    tokens.extend(symbol_enum(
        runtime,
        &quote!(Nonterminal),
        ["The rules of the grammar.", "The rule's name, as it is written."],
        docs.map(Docs::all_rules).as_ref(),
        &rules.collect::<Vec<_>>(),
    ));
    tokens
}

fn symbol_enum(
    runtime: &TokenStream,
    name: &TokenStream,
    [summary, about_name]: [&str; 2],
    details: Option<&TokenStream>,
    variants: &[Variant<'_>],
) -> TokenStream {
    let idents: Vec<_> = variants.iter().map(|variant| &variant.ident).collect();
    let docs = variants.iter().map(|variant| &variant.docs);
    let names = variants.iter().map(|variant| variant.name);
    // A table compiles several times faster than the `match` of a derived `Debug`.
    let spellings = idents.iter().map(ToString::to_string);
    let count = Literal::usize_unsuffixed(variants.len());
    quote! {
        #[doc = #summary]
        #details
        #[derive(
            ::core::clone::Clone, ::core::marker::Copy, ::core::hash::Hash,
            ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::cmp::PartialOrd, ::core::cmp::Ord,
        )]
        pub enum #name { #(#docs #idents,)* }

        #[automatically_derived]
        impl ::core::fmt::Debug for #name {
            fn fmt(&self, __formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                static __LL1_VARIANTS: [&::core::primitive::str; #count] = [#(#spellings),*];
                __formatter.write_str(__LL1_VARIANTS[*self as ::core::primitive::usize])
            }
        }

        #[automatically_derived]
        impl #runtime::Kind for #name {
            #[inline]
            fn from_index(__index: ::core::primitive::usize) -> Self {
                static __LL1_ALL: [#name; #count] = #name::ALL;
                __LL1_ALL[__index]
            }

            #[inline]
            fn to_index(self) -> ::core::primitive::usize {
                self as ::core::primitive::usize
            }
        }

        impl #name {
            /// Every variant, in order.
            pub const ALL: [Self; #count] = [#(#name::#idents),*];

            #[doc = #about_name]
            #[must_use]
            pub const fn name(self) -> &'static ::core::primitive::str {
                static __LL1_NAMES: [&::core::primitive::str; #count] = [#(#names),*];
                __LL1_NAMES[self as ::core::primitive::usize]
            }

            /// The first variant whose [`name`](Self::name) this is.
            #[must_use]
            pub fn from_name(__name: &::core::primitive::str) -> ::core::option::Option<Self> {
                let mut __all = ::core::iter::IntoIterator::into_iter(Self::ALL);
                ::core::iter::Iterator::find(&mut __all, |__symbol| __symbol.name() == __name)
            }
        }
    }
}
