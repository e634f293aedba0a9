//! The module `ast` of `#![ast]`.
//!
//! A type of the user's must mean there what it means beside the grammar, though a rule may be called `String`. So it
//! is named in a module of its own, which imports the user's. No import reaches into a function, but a trait's
//! implementation does, so that is used where it can be: it would make a lifetime invariant, and `cargo doc` obscure.

mod traits;

use super::markdown::{alternative_docs, code_span};
use crate::ast::{Ast, Count, Element, Field, Node, Variant};
use crate::model::Model;
use crate::rust::types::{free_names, has_input_lifetime, substitute};
use crate::rust::{descendants, is_punct, is_word, regroup};
use ll1_core::explain::listed;
use proc_macro2::{Literal, TokenStream, TokenTree};
use quote::{format_ident, quote};
use std::collections::BTreeSet;

/// `is_for_reading` tells whether the module is for an editor or for rustdoc.
pub fn module(root: &TokenStream, ast: &Ast, model: &Model, is_for_reading: bool) -> TokenStream {
    let writer = Writer { support: quote!(#root::__private::support), ast, model, is_for_reading };
    let nodes =
        ast.nodes.iter().flat_map(|node| [writer.node(node), traits::implementations(node, &writer.support)]);
    let fields = ast.nodes.iter().flat_map(|node| &node.variants).flat_map(|variant| &variant.fields);
    let used = fields
        .filter_map(|field| if let Element::Written(index) = field.element { Some(index) } else { None });
    let (mut aliases, mut implementations, support) =
        (TokenStream::new(), TokenStream::new(), &writer.support);
    for index in used.collect::<BTreeSet<usize>>() {
        let written = substitute(ast.written[index].clone(), &mut |name| {
            Some(ast.path(ast.marked(name)?, quote!(ast::)))
        });
        if writer.has_alias(index) {
            let (name, written) = (format_ident!("__Type{index}"), two_modules_down(written));
            aliases.extend(quote!(pub type #name<'input> = #written;));
        } else {
            let index = Literal::usize_unsuffixed(index);
            implementations
                .extend(quote!(impl #support::Written<#index> for ast::__Grammar { type Type = #written; }));
        }
    }
    let grammar = (!implementations.is_empty()).then(|| {
        quote!(
            pub(super) enum __Grammar {}
        )
    });
    let aliases = (!aliases.is_empty()).then(
        || quote!(mod __written { use super::super::*; mod ast { pub use super::super::*; } #aliases }),
    );
    let imports = (!ast.derives.is_empty()).then(|| {
        quote!(
            use super::*;
        )
    });
    quote! {
        /// The syntax tree that the parse functions give.
        pub mod ast { #imports #grammar #aliases #(#nodes)* }
        #implementations
    }
}

/// A type with its relative paths as they are written in `ast::__written`.
fn two_modules_down(written: TokenStream) -> TokenStream {
    let tokens: Vec<TokenTree> = written.into_iter().collect();
    let change = |(index, token): (usize, &TokenTree)| match token {
        TokenTree::Group(group) => regroup(group, two_modules_down(group.stream())).into(),
        _ if is_word(Some(token), "self") => quote!(super::super),
        _ if is_word(Some(token), "super") && !is_punct(tokens[..index].last(), ':') => {
            quote!(super::super::super)
        }
        _ => quote!(#token),
    };
    tokens.iter().enumerate().map(change).collect()
}

struct Writer<'a> {
    support: TokenStream,
    ast: &'a Ast,
    model: &'a Model,
    is_for_reading: bool,
}

impl Writer<'_> {
    fn has_alias(&self, written: usize) -> bool {
        self.is_for_reading || self.borrows(written)
    }

    fn borrows(&self, written: usize) -> bool {
        let (ast, written) = (self.ast, &self.ast.written[written]);
        let names = free_names(written.clone());
        has_input_lifetime(written)
            || names.iter().filter_map(|name| ast.marked(name)).any(|it| ast.nodes[it.0].borrows)
    }

    fn node(&self, node: &Node) -> TokenStream {
        let (Node { name, variants, .. }, support) = (node, &self.support);
        let (docs, derives, lifetime) =
            (self.docs(node), self.derives(node), node.borrows.then(|| quote!(<'input>)));
        if !node.is_enum {
            let fields = variants.iter().map(|only| self.fields(only, &quote!(pub)));
            return quote!(#docs #derives pub struct #name #lifetime { #(#fields)* });
        }
        let definitions = variants.iter().map(|variant| self.variant(variant));
        let (arms, elided) =
            (variants.iter().map(|variant| self.span_arm(variant)), node.borrows.then(|| quote!(<'_>)));
        quote! {
            #docs #derives pub enum #name #lifetime { #(#definitions,)* }

            impl #name #elided {
                /// Where it stands in the input.
                #[must_use]
                pub fn span(&self) -> #support::Span { match *self { #(#arms,)* } }
            }
        }
    }

    fn docs(&self, node: &Node) -> TokenStream {
        let (spec, own) = (&self.model.spec, &self.model.rules[node.rule.index()].docs);
        let rule = code_span(&spec.rules[node.rule.index()].name);
        let summary = match &node.label {
            Some(label) => format!(" The group {} in the rule {rule}.", code_span(label)),
            None => format!(" The rule {rule}."),
        };
        let mut docs =
            if own.is_empty() || node.label.is_some() { quote!(#[doc = #summary]) } else { own.clone() };
        for source in node.variants.iter().filter(|_| !node.is_enum).flat_map(|only| &only.sources) {
            let written = alternative_docs(spec, source.alternative.as_ref(), &source.docs);
            docs.extend(quote!(#[doc = ""] #written));
        }
        docs
    }

    fn derives(&self, node: &Node) -> TokenStream {
        let is_one_of = |path: &TokenStream, names: &[&str]| {
            let last = descendants(path.clone()).last();
            names.iter().any(|name| is_word(last.as_ref(), name))
        };
        let more = Vec::from_iter(self.ast.derives.iter().filter(|path| !is_one_of(path, &traits::NAMES)));
        // serde sees by itself that a field borrows only where its type is spelt `&str`.
        let is_read = node.borrows && self.ast.derives.iter().any(|path| is_one_of(path, &["Deserialize"]));
        let bound = is_read.then(|| quote!(#[serde(bound(deserialize = "'de: 'input"))]));
        if more.is_empty() { TokenStream::new() } else { quote!(#[derive(#(#more),*)] #bound) }
    }

    fn variant(&self, variant: &Variant) -> TokenStream {
        let (name, support) = (&variant.name, &self.support);
        let docs = variant
            .sources
            .iter()
            .map(|it| alternative_docs(&self.model.spec, it.alternative.as_ref(), &it.docs));
        if variant.is_tuple {
            let types = variant.fields.iter().map(|field| self.field_type(field));
            let span = variant.has_span.then(|| quote!(#support::Span));
            return quote!(#(#docs)* #name(#(#types,)* #span));
        }
        let fields = self.fields(variant, &TokenStream::new());
        quote!(#(#docs)* #name { #fields })
    }

    fn fields(&self, variant: &Variant, visibility: &TokenStream) -> TokenStream {
        let fields = variant.fields.iter().map(|field| {
            let (name, its_type, symbol) =
                (&field.name, self.field_type(field), field.symbols.iter().map(|it| code_span(it)));
            let symbol = listed(&Vec::from_iter(symbol), "or");
            let docs = match field.element {
                Element::Span => format!(" Where {symbol} stands."),
                _ => format!(" From {symbol}."),
            };
            quote!(#[doc = #docs] #visibility #name: #its_type)
        });
        let support = &self.support;
        quote! {
            #(#fields,)*
            /// From its first token to its last.
            #visibility span: #support::Span,
        }
    }

    fn field_type(&self, field: &Field) -> TokenStream {
        let (support, input) = (&self.support, self.model.input_type());
        let mut element = match field.element {
            Element::Text => quote!(&'input #input),
            Element::Span => quote!(#support::Span),
            Element::Node(node) => self.ast.path(node, TokenStream::new()),
            Element::Written(index) if self.has_alias(index) => {
                let lifetime = if self.borrows(index) { quote!('input) } else { quote!('static) };
                let name = format_ident!("__Type{index}");
                quote!(__written::#name<#lifetime>)
            }
            Element::Written(index) => {
                let index = Literal::usize_unsuffixed(index);
                quote!(<__Grammar as #support::Written<#index>>::Type)
            }
        };
        if field.is_boxed {
            element = quote!(#support::Box<#element>);
        }
        match field.count {
            Count::One => element,
            Count::Optional => quote!(#support::Option<#element>),
            Count::Many => quote!(#support::Vec<#element>),
        }
    }

    fn span_arm(&self, Variant { name, is_tuple, has_span, fields, .. }: &Variant) -> TokenStream {
        match fields.first().map(|only| only.element) {
            _ if !is_tuple => quote!(Self::#name { span: __span, .. } => __span),
            _ if *has_span => quote!(Self::#name(_, __span) => __span),
            Some(Element::Node(inner)) if self.ast.nodes[inner.0].is_enum => {
                quote!(Self::#name(ref __inner) => __inner.span())
            }
            _ => quote!(Self::#name(ref __inner) => __inner.span),
        }
    }
}
