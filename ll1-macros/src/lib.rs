//! The macro behind `ll1::grammar!`. Depend on `ll1`, not on this crate.

mod emit;
mod model;
mod pattern;
mod typed;

/// Expands `[$crate] grammar…`.
#[doc(hidden)]
#[proc_macro]
pub fn expand(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    input
}
