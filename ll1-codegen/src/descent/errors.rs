//! The type of the errors that a grammar's functions give.

use crate::model::Model;
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote_spanned};

/// With `#![error(E)]`, the function from `ll1::Error`, which `scope` holds, to `E`. If there is none, rustc
/// says so at the attribute.
pub fn error_conversion(model: &Model, scope: &impl ToTokens) -> Option<TokenStream> {
    let own = model.error_type.as_ref()?;
    let first = own.clone().into_iter().next()?.span();
    let (place, error) = (Span::call_site().located_at(first), super::names::local("error"));
    Some(quote_spanned!(place=> |#error| <#own as ::core::convert::From<#scope::Error>>::from(#error)))
}
