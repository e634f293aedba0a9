//! Joins pieces of code.

use proc_macro2::TokenStream;
use quote::ToTokens;

/// Stands in for `collect` into a `TokenStream`, as `Gather` does for other collections.
pub trait Concatenate: Iterator<Item: ToTokens> + Sized {
    fn concatenate(self) -> TokenStream {
        let mut tokens = TokenStream::new();
        for piece in self {
            piece.to_tokens(&mut tokens);
        }
        tokens
    }
}

impl<I: Iterator<Item: ToTokens>> Concatenate for I {}
