//! The module `views` of `#![views]`: a type for each rule, with an accessor for each name in it.

mod automaton;
mod fields;
mod hidden;
mod variants;

use super::markdown::code_span;
use crate::model::Model;
use crate::naming::{Names, member};
use crate::report::Diagnostics;
use crate::resolve::Resolved;
use fields::Field;
use hidden::Shown;
use ll1_core::RuleId;
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;
use std::collections::BTreeSet;
use variants::Variants;

/// The enum of all views. The view of a rule of this name gets an underscore.
const ANY: &str = "Any";

/// Nothing unless the grammar has `#![views]`.
pub fn module(runtime: &TokenStream, resolved: &Resolved<'_>, diagnostics: &mut Diagnostics) -> TokenStream {
    if !resolved.has_views {
        return TokenStream::new();
    }
    let (model, spec) = (&resolved.model, &resolved.model.spec);
    let names = Names::new(spec);
    let types = names.rules.iter().zip(&model.rules).map(|(name, code)| {
        let suffix = if name == ANY { "_" } else { "" };
        Ident::new(&format!("{name}{suffix}"), Span::call_site().located_at(code.span))
    });
    let input = model.input_type();
    let [terminal, nonterminal] = [quote!(Terminal), quote!(Nonterminal)]
        .map(|name| quote!(<__Grammar as #runtime::views::Kinds>::#name));
    let arguments = quote!('t, 'input, #terminal, #nonterminal, #input);
    let writer = Writer { runtime, model, names: &names, types: types.collect(), arguments };
    let (mut views, mut enums, mut refusals) = (Vec::new(), Vec::new(), BTreeSet::new());
    for (index, rule) in spec.rules.iter().enumerate() {
        let shown = hidden::shown(resolved, rule, &mut |refusal| _ = refusals.insert(refusal));
        let variants = Variants::of(resolved, RuleId::new(index), &names, diagnostics);
        enums.extend(variants.as_ref().map(|it| it.definition(&writer.types[index], &rule.name)));
        views.push(writer.view(index, &shown, variants));
    }
    for refusal in refusals {
        let rule = refusal.rule().index();
        diagnostics.error(model.rules[rule].span, refusal.message(&spec.rules[rule].name));
    }
    let enums = (!enums.is_empty()).then(|| {
        quote! {
            /// An enum for each rule whose alternatives have names. The view's `variant()` gives it.
            pub mod variants { #(#enums)* }
        }
    });
    let any = writer.any();
    quote! {
        /// A typed view for each rule. `Node::view` gives one, and each dereferences to its node.
        pub mod views {
            #[doc(hidden)]
            #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
            pub enum __Grammar {}
            #(#views)*
            #any
            #enums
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
    names: &'a Names,
    /// By `RuleId`.
    types: Vec<Ident>,
    /// The type arguments of `Node` and `View`.
    arguments: TokenStream,
}

impl Writer<'_> {
    fn derives() -> TokenStream {
        quote!(#[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::cmp::PartialEq, ::core::cmp::Eq)])
    }

    fn view(&self, index: usize, shown: &Shown, variants: Option<Variants>) -> TokenStream {
        let (Self { runtime, arguments, .. }, rule) = (self, &shown.rule);
        let (name, derives, docs) = (&self.types[index], Self::derives(), &self.model.rules[index].docs);
        let summary = format!(" A node of the rule {}.", code_span(&rule.name));
        let mut fields = fields::fields(&self.model.spec, shown, self.names);
        let variant = variants.map(|variants| {
            let namesake = fields.remove("variant");
            fields.extend(namesake.map(|field| ("variant_".to_owned(), field)));
            let method = variants.method(runtime, name);
            quote!(impl #name<'_, '_> { #method })
        });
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
            #variant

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
        let method = member(name, field.label.as_ref().map_or(Span::call_site(), Ident::span));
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
