//! The macros behind `ll1::grammar!` and `ll1::rules!`. Depend on `ll1`, not on this crate.
//!
//! The work is done in `ll1-codegen`. This crate adds what only the compiler can give or take: which program
//! expands it, where a token stands, and compile errors.

#[cfg(not(feature = "proc-macro-error2"))]
use ll1_codegen::compile_error;
use ll1_codegen::{Host, Position};
use proc_macro2::Span;

/// Expands `[$crate] grammar…`.
#[doc(hidden)]
#[proc_macro]
pub fn expand(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let host = std::env::current_exe().map_or(Host::Compiler, |program| Host::of(&program));
    ll1_codegen::expand_step(host, input.into(), &locate, compile_error).into()
}

/// Expands `[$crate] parts…`.
#[doc(hidden)]
#[proc_macro]
pub fn rules(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    ll1_codegen::parts::expand_rules(input.into(), &locate, compile_error).into()
}

fn locate(span: Span) -> Position {
    let span = span.unwrap();
    Position { file: span.file(), line: span.line(), column: span.column(), span: span.start().into() }
}

#[cfg(feature = "proc-macro-error2")]
fn compile_error(extent: ll1_codegen::Extent, message: &str) -> proc_macro2::TokenStream {
    use proc_macro_error2::{Diagnostic, DiagnosticExt, Level, SpanRange};
    use quote::ToTokens;

    let range = SpanRange { first: extent.first, last: extent.last };
    Diagnostic::spanned_range(range, Level::Error, message.to_owned()).into_token_stream()
}
