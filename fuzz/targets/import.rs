//! Any text, in any format, is refused with a message, or imported as tokens that Rust can read.
#![no_main]

use ll1_cli::import::{LalrpopOptions, Reader, Release, import};
use ll1_cli::{Diagnostic, Draw, Invocation, SourceFile};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let source = SourceFile::new("fuzz", text);
    let alone = |name: &str| Err(Diagnostic::plain(name));
    let lalrpop = Reader::Lalrpop(LalrpopOptions { release: Release::of("0.19"), is_built: true });
    for reader in
        [Reader::Antlr(&alone), Reader::Yacc, Reader::Ebnf(None), Reader::Abnf, Reader::Pest, lalrpop]
    {
        let diagnostics = match import(&source, reader, None) {
            Ok(imported) => {
                let found = Invocation::find(&SourceFile::new("fuzz.rs", &imported.text));
                assert!(
                    found
                        .is_ok_and(|found| found.len()
                            == 1 + usize::from(imported.text.contains("\n    mod lexer {"))),
                    "{}",
                    imported.text
                );
                imported.warnings
            }
            Err(error) => vec![error],
        };
        for diagnostic in diagnostics {
            assert!(!diagnostic.render(false).is_empty());
        }
    }
    proc_macro2::extra::invalidate_current_thread_spans();
});
