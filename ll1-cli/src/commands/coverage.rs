//! `ll1 coverage`.

use crate::alternatives::Coverage;
use crate::console::{Console, Status};
use crate::diagnostic::{Diagnostic, Draw, Failure};
use crate::grammar_file::ReadOptions;
use crate::reading::{MAX_INPUT_SIZE, decode, is_standard_input, name_of, read_bytes};
use crate::runnable::Runnable;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Options {
    /// The grammar. It is read as data: no action runs
    grammar: PathBuf,

    /// The files to parse, or `-` for standard input
    #[arg(required = true, value_name = "INPUT")]
    inputs: Vec<PathBuf>,

    /// The rule to start at
    #[arg(long, value_name = "RULE")]
    start: Option<String>,

    #[command(flatten)]
    reading: ReadOptions,
}

/// An input that is no sentence is reported, and takes nothing.
pub fn run(options: &Options, console: &mut Console<'_>) -> Result<Status, Failure> {
    if options.inputs.iter().chain([&options.grammar]).filter(|path| is_standard_input(path)).count() > 1 {
        return Err(Diagnostic::plain("only one file can be standard input").into());
    }
    let grammar = Runnable::open(&options.grammar, &options.reading, options.start.as_deref())?;
    console.report(&grammar.warnings);
    let (mut coverage, mut status) = (Coverage::new(&grammar), Status::Success);
    for path in &options.inputs {
        let bytes = read_bytes(path, MAX_INPUT_SIZE)?;
        let outcome = match grammar.spec.lexer.is_bytes {
            true => coverage.record(&bytes[..]),
            false => coverage.record(&*decode(path, bytes)?),
        };
        if let Err(error) = outcome {
            console.report([&Diagnostic::plain(format!("{}:{error}", name_of(path)))]);
            status = Status::Rejected;
        }
    }
    let mut taken = coverage.total();
    for (_, note) in coverage.missed() {
        console.print(format_args!("{}\n", note.line()));
        taken -= 1;
    }
    console.print(format_args!("{taken} of {} alternatives are taken\n", coverage.total()));
    Ok(status)
}
