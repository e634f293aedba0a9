//! The command line.

mod check;
mod coverage;
pub mod explain;
mod generate;
mod import;
mod json;
mod lsp;
mod parse;
mod sample;
mod tokens;

use crate::console::{Console, Status};
use crate::terminal::visible;
use clap::Parser;

/// Checks, runs, explains and imports grammars, with no Rust build.
///
/// A grammar is a Rust file with `grammar!`, a file in the textbook notation, or one in ANTLR 4, yacc, EBNF,
/// ABNF, pest or lalrpop.
#[derive(clap::Parser)]
#[command(name = "ll1", version, after_help = EXIT_CODES)]
pub struct Arguments {
    #[command(subcommand)]
    command: Command,
}

const EXIT_CODES: &str = "The exit code is 0 for success; 1 if `check` finds an error, an input is no sentence or a \
    generated file is stale; and 2 for whatever else goes wrong.";

#[derive(clap::Subcommand)]
enum Command {
    /// Print the macro's errors and warnings
    Check(check::Options),
    /// Parse a file, and print its tree and its errors
    Parse(parse::Options),
    /// Print random texts that parse
    Sample(sample::Options),
    /// Print the alternatives that no input takes
    Coverage(coverage::Options),
    /// Print the sets, table, useless rules, conflicts and least k of a grammar
    Explain(explain::Options),
    /// Print a grammar in ANTLR 4, yacc, EBNF, ABNF, pest or lalrpop as an `ll1::grammar! { … }`
    Import(import::Options),
    /// Print a grammar's expansion as Rust that needs only `ll1-runtime`
    Generate(generate::Options),
    /// Run a language server for the grammar's language, on standard input and output
    Lsp(lsp::Options),
}

impl Arguments {
    /// Reads the command line, or exits with the help or an error.
    pub fn from_environment() -> Self {
        Self::try_parse().unwrap_or_else(|error| {
            // The error quotes arguments, so it is made again from their visible forms.
            let shown = std::env::args_os().map(|argument| visible(&argument.to_string_lossy()).into_owned());
            Self::try_parse_from(shown).err().unwrap_or(error).exit()
        })
    }

    pub fn run(&self, mut console: Console<'_>) -> Status {
        let outcome = match &self.command {
            Command::Check(options) => Ok(check::run(options, &mut console)),
            Command::Parse(options) => parse::run(options, &mut console),
            Command::Sample(options) => sample::run(options, &mut console),
            Command::Coverage(options) => coverage::run(options, &mut console),
            Command::Explain(options) => explain::run(options, &mut console),
            Command::Import(options) => import::run(options, &mut console),
            Command::Lsp(options) => lsp::run(options),
            Command::Generate(options) => generate::run(options, &mut console),
        };
        console.finish(outcome)
    }
}
