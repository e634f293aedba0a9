//! Whatever Rust can split into tokens goes through the whole macro without a panic.
#![no_main]

use ll1_codegen::{Position, compile_error};
use proc_macro2::TokenStream;

libfuzzer_sys::fuzz_target!(|text: &str| {
    // The source of each span is kept until this call.
    proc_macro2::extra::invalidate_current_thread_spans();
    let Ok(grammar) = text.parse::<TokenStream>() else { return };
    let locate = |span| Position { file: "grammar.rs".to_owned(), line: 1, column: 1, span };
    let expansion = ll1_codegen::expand(quote::quote!([::ll1] #grammar), &locate);
    assert!(!expansion.into_tokens(compile_error).is_empty());
});
