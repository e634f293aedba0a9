//! An error as a `compile_error!`: the only use of `proc-macro-error2`, and its twin through `syn`.

use super::Diagnostic;
use proc_macro2::TokenStream;

#[cfg(feature = "proc-macro-error2")]
pub fn error(Diagnostic { extent, message }: &Diagnostic) -> TokenStream {
    use proc_macro_error2::{Diagnostic, DiagnosticExt, Level, SpanRange};
    use quote::ToTokens;

    let range = SpanRange { first: extent.first, last: extent.last };
    Diagnostic::spanned_range(range, Level::Error, message.clone()).into_token_stream()
}

#[cfg(not(feature = "proc-macro-error2"))]
pub fn error(Diagnostic { extent, message }: &Diagnostic) -> TokenStream {
    let ends = [extent.first, extent.last].map(|span| proc_macro2::Ident::new("_", span));
    syn::Error::new_spanned(quote::quote!(#(#ends)*), message).into_compile_error()
}
