//! How the parse functions take the first state.

use super::names::{local, support};
use crate::model::Model;
use crate::rust::types::with_input_lifetime;
use proc_macro2::TokenStream;
use quote::quote;

/// The parameter with its comma, in a grammar that has a `state`.
pub fn parameter(model: &Model) -> Option<TokenStream> {
    let (state, own) = (local("state"), with_input_lifetime(model.state.as_ref()?.value_type.clone()));
    Some(quote!(#state: #own,))
}

/// That parameter as an argument.
pub fn argument(model: &Model) -> Option<TokenStream> {
    let state = local("state");
    model.state.as_ref().map(|_| quote!(#state,))
}

/// An expression for `source` with the state in it. It is good until the end of its statement.
pub fn attach(model: &Model, source: TokenStream, input: &impl quote::ToTokens) -> TokenStream {
    let (state, support) = (local("state"), support());
    match model.state {
        Some(_) => quote!(#source.with_state(&#support::State::<Terminal, _, _>::new(#input, #state))),
        None => source,
    }
}
