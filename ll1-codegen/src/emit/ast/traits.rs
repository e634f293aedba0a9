//! `Clone`, `PartialEq` and `Debug` for a node. They do what the derived ones would, on less stack.
//!
//! Unoptimized, a derived method has room in its frame for the fields of all variants, so a large enum would overflow
//! the stack well within `max_depth`. Here each variant has a closure of its own.

use crate::ast::{Count, Node, Variant};
use crate::descent::local;
use crate::parse::unraw;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};

pub const NAMES: [&str; 3] = ["Clone", "PartialEq", "Debug"];

pub fn implementations(node: &Node, support: &TokenStream) -> TokenStream {
    let (name, lifetime) = (&node.name, node.borrows.then(|| quote!(<'_>)));
    let [other, formatter] = ["other", "formatter"].map(local);
    let for_each_variant = |body: &dyn Fn(&Parts<'_>) -> TokenStream| {
        let arms = node.variants.iter().map(|variant| {
            let parts = Parts::new(node, variant);
            let (path, pattern, body) = (&parts.path, parts.join(&parts.variables("own")), body(&parts));
            match node.is_enum {
                true => quote!(#path { .. } => (|| match self { #pattern => #body, _ => #support::mismatch() })(),),
                false => quote!(#pattern => #body,),
            }
        });
        let rest = node.variants.is_empty().then(|| quote!(_ => #support::mismatch()));
        quote!(match self { #(#arms)* #rest })
    };
    let clone = for_each_variant(&|parts| {
        let counts = parts.variant.fields.iter().map(|field| field.count).chain([Count::One]);
        let clone = |(own, count): (Ident, Count)| match count {
            Count::Many => quote_spanned!(own.span()=> #support::clone_list(#own)),
            _ => quote_spanned!(own.span()=> ::core::clone::Clone::clone(#own)),
        };
        parts.join(&Vec::from_iter(parts.variables("own").into_iter().zip(counts).map(clone)))
    });
    let eq = for_each_variant(&|parts| {
        let (own, others) = (parts.variables("own"), parts.variables("other"));
        let same = own.iter().zip(&others).map(|(own, other)| quote_spanned!(own.span()=> *#own == *#other));
        let pattern = parts.join(&others);
        quote!(match #other { #pattern => #(#same)&&*, _ => false })
    });
    let debug = for_each_variant(&|parts| {
        let (title, is_tuple) = (unraw(&parts.variant.name), parts.variant.is_tuple);
        let start = format_ident!("debug_{}", if is_tuple { "tuple" } else { "struct" });
        let labels = parts.names.iter().map(unraw).map(|label| (!is_tuple).then(|| quote!(#label,)));
        let own = parts.variables("own");
        quote!(#formatter.#start(#title) #(.field(#labels #own))* .finish())
    });
    quote! {
        #[automatically_derived]
        impl ::core::clone::Clone for #name #lifetime {
            fn clone(&self) -> Self { #clone }
        }

        #[automatically_derived]
        impl ::core::cmp::PartialEq for #name #lifetime {
            fn eq(&self, #other: &Self) -> ::core::primitive::bool { #eq }
        }

        #[automatically_derived]
        impl ::core::fmt::Debug for #name #lifetime {
            fn fmt(&self, #formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result { #debug }
        }
    }
}

/// The fields of a variant, with its span.
struct Parts<'a> {
    variant: &'a Variant,
    path: TokenStream,
    names: Vec<Ident>,
}

impl<'a> Parts<'a> {
    fn new(node: &Node, variant: &'a Variant) -> Self {
        let (name, span) = (&variant.name, variant.has_span.then(|| Ident::new("span", Span::call_site())));
        let names = variant.fields.iter().map(|field| field.name.clone()).chain(span).collect();
        Self { variant, path: if node.is_enum { quote!(Self::#name) } else { quote!(Self) }, names }
    }

    /// One for each field, at its place. rustc points there if its type lacks the trait.
    fn variables(&self, stem: &str) -> Vec<Ident> {
        self.names
            .iter()
            .enumerate()
            .map(|(index, name)| format_ident!("__{stem}_{index}", span = name.span()))
            .collect()
    }

    /// The variant with these values, or the pattern for it.
    fn join(&self, values: &[impl quote::ToTokens]) -> TokenStream {
        let Self { path, names, .. } = self;
        if self.variant.is_tuple {
            quote!(#path(#(#values),*))
        } else {
            quote!(#path { #(#names: #values),* })
        }
    }
}
