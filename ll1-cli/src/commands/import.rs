//! `ll1 import`.

use crate::console::{Console, Status};
use crate::diagnostic::Failure;
use crate::grammar_file::{Format, GrammarFile, ReadOptions, has_ebnf_signs};
use crate::invocation::{Invocation, has_errors};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Options {
    /// The grammar. An ANTLR parser grammar finds its lexer grammar beside it
    file: PathBuf,

    /// The rule to start at
    #[arg(long, value_name = "RULE")]
    start: Option<String>,

    #[command(flatten)]
    reading: ReadOptions,
}

/// The result is compiled too. If that fails it is still printed, to be corrected by hand.
pub fn run(options: &Options, console: &mut Console<'_>) -> Result<Status, Failure> {
    let mut file = GrammarFile::open(&options.file, &options.reading)?;
    // `::=` is both the textbook's arrow and the W3C's, and plain BNF means the same in both.
    if file.format == Format::Textbook
        && options.reading.format.is_none()
        && has_ebnf_signs(&file.source.text)
    {
        file.format = Format::Ebnf;
    }
    file.is_built = true;
    let import = file.import(options.start.as_deref())?;
    console.report(&import.warnings);
    console.print_exactly(&import.text);
    let invocations = Invocation::find(&file.imported(&import.text))?;
    let diagnostics =
        Vec::from_iter(file.chosen(&invocations)?.iter().flat_map(|it| it.interpret(None).diagnostics));
    console.report(&diagnostics);
    Ok(if has_errors(&diagnostics) { Status::Failure } else { Status::Success })
}
