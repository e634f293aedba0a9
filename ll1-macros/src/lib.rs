//! The macro behind `ll1::grammar!`. Depend on `ll1`, not on this crate.
//!
//! Only this file touches `proc_macro`, so that tests can call all the rest.

mod emit;
mod model;
mod notation;
mod pattern;
mod pipeline;
mod report;
mod resolve;
mod tokens;
mod typed;

/// Expands `[$crate] grammar…`.
#[doc(hidden)]
#[proc_macro]
pub fn expand(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let locate = |span: proc_macro2::Span| {
        let span = span.unwrap();
        report::Position {
            file: span.file(),
            line: span.line(),
            column: span.column(),
            span: span.start().into(),
        }
    };
    pipeline::expand(input.into(), &locate).into_tokens().into()
}
