//! Whatever Rust can split into tokens goes through the whole macro without a panic.
#![no_main]

#[path = "../../ll1-macros/src/emit/mod.rs"]
mod emit;
#[path = "../../ll1-macros/src/model.rs"]
mod model;
#[path = "../../ll1-macros/src/notation/mod.rs"]
mod notation;
#[path = "../../ll1-macros/src/pattern.rs"]
mod pattern;
#[path = "../../ll1-macros/src/pipeline/mod.rs"]
mod pipeline;
#[path = "../../ll1-macros/src/report/mod.rs"]
mod report;
#[path = "../../ll1-macros/src/resolve/mod.rs"]
mod resolve;
#[path = "../../ll1-macros/src/tokens.rs"]
mod tokens;
#[path = "../../ll1-macros/src/typed/mod.rs"]
mod typed;

use proc_macro2::TokenStream;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(grammar) = text.parse::<TokenStream>() else { return };
    let locate = |span| report::Position { file: "grammar.rs".to_owned(), line: 1, column: 1, span };
    let expansion = pipeline::expand(quote::quote!([::ll1] #grammar), &locate);
    assert!(!expansion.into_tokens().is_empty());
});
