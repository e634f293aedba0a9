//! The module `views` of `#![views]`: a type for each rule, with an accessor for each name in it.

mod automaton;
mod fields;

use super::markdown::code_span;
use super::variant_names;
use crate::model::Model;
use crate::parse::is_keyword;
use crate::resolve::Resolved;
use fields::{Field, Names};
use ll1_core::compile::RuleSpec;
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;

/// The enum of all views. The view of a rule of this name gets an underscore.
const ANY: &str = "Any";

/// Nothing unless the grammar has `#![views]`.
pub fn module(runtime: &TokenStream, Resolved { model, view_labels, .. }: &Resolved<'_>) -> TokenStream {
    let Some(labels) = view_labels else { return TokenStream::new() };
    let spec = &model.spec;
    let names =
        Names { labels, terminals: variant_names::terminals(spec), rules: variant_names::rules(spec) };
    let types = names.rules.iter().zip(&model.rules).map(|(name, code)| {
        let suffix = if name == ANY { "_" } else { "" };
        Ident::new(&format!("{name}{suffix}"), Span::call_site().located_at(code.span))
    });
    let input = model.input_type();
    let [terminal, nonterminal] = [quote!(Terminal), quote!(Nonterminal)]
        .map(|name| quote!(<__Grammar as #runtime::views::Kinds>::#name));
    let arguments = quote!('t, 'input, #terminal, #nonterminal, #input);
    let writer = Writer { runtime, model, names: &names, types: types.collect(), arguments };
    let views = spec.rules.iter().enumerate().map(|(index, rule)| writer.view(index, rule));
    let any = writer.any();
    quote! {
        /// A typed view for each rule. `Node::view` gives one, and each dereferences to its node.
        pub mod views {
            #[doc(hidden)]
            #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
            pub enum __Grammar {}
            #(#views)*
            #any
        }

        #[automatically_derived]
        impl #runtime::views::Kinds for views::__Grammar {
            type Terminal = Terminal;
            type Nonterminal = Nonterminal;
        }
    }
}

struct Writer<'a> {
    runtime: &'a TokenStream,
    model: &'a Model,
    names: &'a Names<'a>,
    /// By `RuleId`.
    types: Vec<Ident>,
    /// The type arguments of `Node` and `View`.
    arguments: TokenStream,
}

impl Writer<'_> {
    fn derives() -> TokenStream {
        quote!(#[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::cmp::PartialEq, ::core::cmp::Eq)])
    }

    fn view(&self, index: usize, rule: &RuleSpec) -> TokenStream {
        let Self { runtime, arguments, .. } = self;
        let (name, derives, docs) = (&self.types[index], Self::derives(), &self.model.rules[index].docs);
        let summary = format!(" A node of the rule {}.", code_span(&rule.name));
        let fields = fields::fields(&self.model.spec, rule, self.names);
        let accessors = (!fields.is_empty()).then(|| {
            let numbers = automaton::encode(rule).into_iter().map(Literal::u32_unsuffixed);
            let accessors = fields.iter().map(|(name, field)| self.accessor(name, field));
            quote! {
                impl<'t, 'input> #name<'t, 'input> {
                    const __CHILDREN: #runtime::views::ChildAutomaton = #runtime::views::ChildAutomaton(&[#(#numbers),*]);
                    #(#accessors)*
                }
            }
        });
        quote! {
            #[doc = #summary]
            #[doc = ""]
            #docs
            #derives
            pub struct #name<'t, 'input>(#runtime::views::Node<#arguments>);

            #accessors

            #[automatically_derived]
            impl<'t, 'input> #runtime::views::View<#arguments> for #name<'t, 'input> {
                fn cast(node: #runtime::views::Node<#arguments>) -> ::core::option::Option<Self> {
                    (#runtime::views::rule_index(node)? == #index).then_some(Self(node))
                }
            }

            #[automatically_derived]
            impl<'t, 'input> ::core::ops::Deref for #name<'t, 'input> {
                type Target = #runtime::views::Node<#arguments>;

                fn deref(&self) -> &Self::Target {
                    &self.0
                }
            }
        }
    }

    fn accessor(&self, name: &str, field: &Field) -> TokenStream {
        let Self { runtime, arguments, .. } = self;
        let method = method_name(name, field.label.as_ref().map_or(Span::call_site(), Ident::span));
        let items = field.items.iter().map(|item| Literal::usize_unsuffixed(item.index()));
        let mut nodes = quote!(#runtime::views::Field::new(self.0, Self::__CHILDREN, &[#(#items),*]));
        let mut element = quote!(#runtime::views::Node<#arguments>);
        if let Some(view) = field.rule().map(|rule| &self.types[rule.index()]) {
            (nodes, element) =
                (quote!(::core::iter::Iterator::map(#nodes, #view)), quote!(#view<'t, 'input>));
        }
        if field.is_many {
            let docs = format!(" Each {} in it, in order.", code_span(name));
            let returned =
                quote!(impl ::core::iter::Iterator<Item = #element> + ::core::clone::Clone + use<'t, 'input>);
            quote!(#[doc = #docs] pub fn #method(self) -> #returned { #nodes })
        } else {
            let docs = format!(" Its {}, unless it has none or recovery made that up.", code_span(name));
            let returned = quote!(::core::option::Option<#element>);
            quote!(#[doc = #docs] #[must_use] pub fn #method(self) -> #returned { ::core::iter::Iterator::next(&mut #nodes) })
        }
    }

    fn any(&self) -> TokenStream {
        let Self { runtime, arguments, types, .. } = self;
        let (any, derives, indices) = (Ident::new(ANY, Span::call_site()), Self::derives(), 0..types.len());
        let docs = self.model.spec.rules.iter().map(|rule| format!(" The rule {}.", code_span(&rule.name)));
        quote! {
            /// A node of any rule, to `match` on.
            #derives
            pub enum #any<'t, 'input> { #(#[doc = #docs] #types(#types<'t, 'input>),)* }

            #[automatically_derived]
            impl<'t, 'input> #runtime::views::View<#arguments> for #any<'t, 'input> {
                fn cast(node: #runtime::views::Node<#arguments>) -> ::core::option::Option<Self> {
                    match #runtime::views::rule_index(node)? {
                        #(#indices => ::core::option::Option::Some(Self::#types(#types(node))),)*
                        _ => ::core::option::Option::None,
                    }
                }
            }
        }
    }
}

/// A keyword is written raw. The few that cannot be get an underscore.
fn method_name(name: &str, place: Span) -> Ident {
    let span = Span::call_site().located_at(place);
    match name {
        "self" | "Self" | "super" | "crate" | "_" => Ident::new(&format!("{name}_"), span),
        _ if name == "gen" || is_keyword(&Ident::new(name, span)) => Ident::new_raw(name, span),
        _ => Ident::new(name, span),
    }
}
