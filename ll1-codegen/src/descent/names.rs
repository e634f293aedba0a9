//! The names in generated code.
//!
//! Locals have the macro's own hygiene, so that no action can see or hide them. Hygiene does not cover
//! items, nor keep a pattern from meaning the user's constant, so every name also starts with `__`.

use crate::model::Model;
use proc_macro2::{Ident, Literal, Span, TokenStream};
use std::fmt::Display;

/// The hidden module that holds the run time's names and the scanner.
pub fn support() -> Ident {
    Ident::new("__ll1_typed", Span::call_site())
}

/// The module through which generated code names everything that is not the user's.
pub fn support_module(runtime: &TokenStream, model: &Model, scanner: TokenStream) -> TokenStream {
    let support = support();
    // It is imported by name, so that rustc tells which feature of the run time is missing.
    let reader = model.is_partial.then(|| quote::quote!(pub use #runtime::ChunkReader;));
    quote::quote!(#[doc(hidden)] mod #support { pub use #runtime::support::*; #reader #scanner })
}

/// The static that holds the table.
pub fn table() -> Ident {
    Ident::new("__LL1_TABLE", Span::call_site())
}

/// The `cfg` of builds that get code which only saves time. `cargo check` and `cargo build` are spared it, and tests
/// run what is shipped.
pub fn speed_matters() -> TokenStream {
    quote::quote!(any(test, not(debug_assertions)))
}

pub fn item(name: impl Display) -> Ident {
    Ident::new(&format!("__ll1_{name}"), Span::call_site())
}

pub fn local(name: impl Display) -> Ident {
    Ident::new(&format!("__{name}"), Span::mixed_site())
}

/// The local for the span of the item in this slot.
pub fn item_span(slot: usize) -> Ident {
    local(format_args!("span_{slot}"))
}

pub fn label(name: impl Display) -> syn::Lifetime {
    syn::Lifetime::new(&format!("'__{name}"), Span::mixed_site())
}

pub fn number(value: impl TryInto<usize>) -> Literal {
    Literal::usize_unsuffixed(value.try_into().unwrap_or(usize::MAX))
}

/// The user's place with the macro's hygiene: errors land there, but lints know it is not their code.
pub fn generated_at(place: Span) -> Span {
    Span::mixed_site().located_at(place)
}

/// One value as it is, none or several as a tuple.
pub fn tuple<T: quote::ToTokens>(parts: &[T]) -> TokenStream {
    match parts {
        [only] => quote::quote!(#only),
        _ => quote::quote!((#(#parts),*)),
    }
}

/// The names that most generated statements use.
pub struct Names {
    pub support: Ident,
    pub cursor: Ident,
    pub input: Ident,
    /// `&'input str` or `&'input [u8]`.
    pub input_type: TokenStream,
    pub at: Ident,
    pub context: Ident,
    pub span: Ident,
}

impl Names {
    pub fn new(parsed: TokenStream) -> Self {
        Self {
            support: support(),
            cursor: local("cursor"),
            input: local("input"),
            input_type: quote::quote!(&'input #parsed),
            at: local("at"),
            context: local("context"),
            span: local("span"),
        }
    }
}
