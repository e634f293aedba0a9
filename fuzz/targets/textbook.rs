//! Any text is refused at a place inside it, or is a grammar that prints and reads back as itself.
#![no_main]

use ll1_core::textbook::read_textbook;
use ll1_core::{Grammar, PredictiveTable, Sets, Span};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let check = |span: Span| assert!(text.get(span.range()).is_some(), "{span:?} is no part of the text");
    match read_textbook(text) {
        Ok(located) => {
            located.heads.iter().copied().for_each(check);
            for production in located.productions.iter().flatten() {
                production.symbols.iter().copied().chain([production.span]).for_each(check);
            }
            let grammar = located.grammar;
            let printed = grammar.to_string();
            assert!(printed.parse::<Grammar>().is_ok_and(|again| again == grammar), "printed as {printed:?}");
            PredictiveTable::new(&grammar, &Sets::new(&grammar)).conflicts();
        }
        Err(errors) => {
            assert!(!errors.is_empty());
            for error in errors {
                check(error.span);
                assert!(!error.to_string().is_empty());
            }
        }
    }
});
