//! Examines a grammar in the textbook notation: `cargo run --example explain -- --help`.
//!
//! This is `ll1 explain`, with exit codes of its own.

use clap::Parser;
use ll1_cli::{Console, Format, Status, explain};
use std::process::ExitCode;

/// Prints the sets, table, useless rules, conflicts and least k of a grammar.
///
/// The exit code is 1 if the grammar cannot be read or is too large, its language is empty, or the input is not a sentence.
#[derive(Parser)]
#[command(name = "explain")]
struct Arguments {
    #[command(flatten)]
    options: explain::Options,
}

fn main() -> ExitCode {
    run(Arguments::parse(), Console::standard())
}

fn run(Arguments { mut options }: Arguments, mut console: Console<'_>) -> ExitCode {
    options.reading.format.get_or_insert(Format::Textbook);
    let outcome = explain::run(&options, &mut console);
    if console.finish(outcome) == Status::Success { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

#[test]
fn any_file_is_read_as_a_textbook_grammar_and_any_failure_gives_one() {
    let path = std::env::temp_dir().join(format!("ll1-explain-{}.g4", std::process::id()));
    for (grammar, input, code, message) in [
        ("S -> a S b | ε", "ab", ExitCode::SUCCESS, "The grammar is LL(1)."),
        ("S -> a S b | ε", "a", ExitCode::FAILURE, "found end of input"),
        ("S -> a S", "a", ExitCode::FAILURE, "the language is empty"),
        ("grammar G;\ns: 'a';", "a", ExitCode::FAILURE, "look like ANTLR"),
    ] {
        std::fs::write(&path, grammar).unwrap();
        let arguments = Arguments::parse_from(["explain", path.to_str().unwrap(), "--input", input]);
        let (mut output, mut errors) = (Vec::new(), Vec::new());
        assert_eq!(run(arguments, Console::new(&mut output, &mut errors)), code, "{grammar}");
        assert!(String::from_utf8([output, errors].concat()).unwrap().contains(message), "{grammar}");
    }
    std::fs::remove_file(path).unwrap();
}
