//! Stand-ins for a type or a value that a mistake has left unknown.

use proc_macro2::TokenStream;
use quote::quote;

/// A type that fits anywhere, in a grammar with errors. The first error is part of its definition, and
/// rustc says nothing more about a type that has an error in it.
pub fn unknown_type() -> TokenStream {
    quote!(__Ll1Unknown)
}

/// A value of that type.
pub fn unknown_value() -> TokenStream {
    let unknown = unknown_type();
    quote!(<#unknown as ::core::default::Default>::default())
}
