//! `ll1 parse`.

use super::{json, tokens};
use crate::console::{Console, Status};
use crate::diagnostic::{Diagnostic, Failure};
use crate::grammar_file::ReadOptions;
use crate::invocation::Parser;
use crate::reading::{MAX_INPUT_SIZE, decode, is_standard_input, name_of, read_bytes};
use crate::runnable::Runnable;
use ll1_core::RuleId;
use ll1_core::compile::Spec;
use ll1_runtime::{Error, ErrorKind, Input, Rendering};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Options {
    /// The grammar. It is read as data: no action runs
    grammar: PathBuf,

    /// The file to parse, or `-` for standard input
    input: PathBuf,

    /// The rule to start at
    #[arg(long, value_name = "RULE")]
    start: Option<String>,

    /// Print only the errors: no tree, and no warnings about the grammar
    #[arg(long, short)]
    quiet: bool,

    /// Print the tree and the errors as one JSON object
    #[arg(long)]
    json: bool,

    /// Print the tokens as they were read, in place of the tree
    #[arg(long, conflicts_with_all = ["json", "quiet"])]
    tokens: bool,

    /// Print the parser's moves, in place of the tree
    #[arg(long, conflicts_with_all = ["json", "quiet"])]
    trace: bool,

    #[command(flatten)]
    reading: ReadOptions,
}

pub fn run(options: &Options, console: &mut Console<'_>) -> Result<Status, Failure> {
    if is_standard_input(&options.grammar) && is_standard_input(&options.input) {
        return Err(Diagnostic::plain("the grammar and the input cannot both be standard input").into());
    }
    let Runnable { spec, parser, start, warnings, .. } =
        Runnable::open(&options.grammar, &options.reading, options.start.as_deref())?;
    let job = Job { options, spec: &spec, parser: &parser, start };
    if !options.quiet {
        console.report(&warnings);
    }
    let bytes = read_bytes(&options.input, MAX_INPUT_SIZE)?;
    Ok(match spec.lexer.is_bytes {
        true => job.run(&bytes[..], Error::render_bytes, console),
        false => job.run(&*decode(&options.input, bytes)?, Error::render, console),
    })
}

struct Job<'a> {
    options: &'a Options,
    spec: &'a Spec,
    parser: &'a Parser,
    start: RuleId,
}

impl Job<'_> {
    fn run<I: Input + ?Sized>(
        &self,
        input: &I,
        render: for<'a> fn(&'a Error, &'a I) -> Rendering<'a>,
        console: &mut Console<'_>,
    ) -> Status {
        let tree = self.parser.table::<I>().run(input).start(self.start).tree();
        let (Options { quiet, json, tokens, trace, .. }, errors) = (self.options, tree.errors());
        if *json {
            console.print_exactly(json::Report { spec: self.spec, tree: (!quiet).then_some(&tree), errors });
        } else {
            if *tokens {
                console.print(tokens::Listing { spec: self.spec, tree: &tree });
            }
            if *trace {
                let moves = self.parser.table::<I>().run(input).start(self.start).trace();
                console.print(format_args!("{moves}\n"));
            }
            if !(*quiet || *tokens || *trace) {
                console.print(format_args!("{tree}\n"));
            }
            let (name, color) = (name_of(&self.options.input), console.color);
            for error in errors {
                console.complain(format_args!("{}\n", render(error, input).path(&name).color(color)));
            }
        }
        match errors.first().map(Error::kind) {
            None => Status::Success,
            // A limit says nothing about whether the input is a sentence.
            Some(ErrorKind::TooLarge | ErrorKind::TooAmbiguous) => Status::Failure,
            Some(_) => Status::Rejected,
        }
    }
}
