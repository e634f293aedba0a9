//! Examines a grammar in the textbook notation: `cargo run --example explain -- --help`.

mod analysis;
mod input;
mod marks;
mod reading;
#[path = "../support/mod.rs"]
mod support;
#[cfg(test)]
mod tests;
mod verdict;

use clap::{Parser, ValueEnum};
use ll1_core::rewrite::{self, RewriteError};
use ll1_core::textbook::{Located, read_textbook};
use ll1_core::{Grammar, diagram};
use std::path::PathBuf;
use std::process::ExitCode;

/// Prints the sets, table, useless rules, conflicts and least k of a grammar.
///
/// The exit code is 1 if the grammar cannot be read or is too large, its language is empty, or the input is not a sentence.
#[derive(Parser)]
#[command(name = "explain")]
struct Arguments {
    /// A grammar in the textbook notation, such as `S -> a S b | ε`
    file: PathBuf,

    /// Parse this text too, and print the trace and the tree
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true, conflicts_with = "dot")]
    input: Option<String>,

    /// Print only the transition diagrams, for Graphviz
    #[arg(long)]
    dot: bool,

    /// With --dot: draw rules inside their callers, and tail calls as loops
    #[arg(long, requires = "dot")]
    simplify: bool,

    /// Print only the grammar after this pass; it may repeat. --input and --dot then use the new grammar
    #[arg(long, value_name = "PASS")]
    rewrite: Vec<Pass>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Pass {
    /// Remove the rules that take part in no sentence
    Useless,
    /// Remove left recursion
    LeftRecursion,
    /// Factor out common prefixes
    LeftFactor,
    /// Remove ε-productions, and with them the empty sentence
    Epsilon,
    /// Remove ε-productions and unit productions
    Units,
    /// Chomsky normal form, without the empty sentence
    Cnf,
}

impl Pass {
    fn apply(self, grammar: &Grammar) -> Result<Grammar, RewriteError> {
        match self {
            Self::Useless => rewrite::remove_useless(grammar),
            Self::LeftRecursion => rewrite::eliminate_left_recursion(grammar),
            Self::LeftFactor => rewrite::left_factor(grammar),
            Self::Epsilon => rewrite::remove_epsilon(grammar),
            Self::Units => rewrite::remove_units(grammar),
            Self::Cnf => rewrite::chomsky_normal_form(grammar),
        }
    }
}

/// A grammar with the text that it was read from.
struct Source {
    name: String,
    text: String,
    located: Located,
}

impl Source {
    fn new(name: String, text: String) -> Result<Self, String> {
        match read_textbook(&text) {
            Ok(located) => Ok(Self { name, text, located }),
            Err(errors) => Err(errors
                .iter()
                .map(|error| format!("error: {name}:{error}"))
                .collect::<Vec<_>>()
                .join("\n")),
        }
    }
}

fn main() -> ExitCode {
    let mut output = String::new();
    let result = run(&Arguments::parse(), &mut output);
    let is_printed = output.is_empty() || support::print(output.trim_end_matches('\n'));
    support::exit_code(result.map_err(support::complain).is_ok() && is_printed)
}

/// Adds to `output` what goes to standard output. An error is the text for standard error.
fn run(arguments: &Arguments, output: &mut String) -> Result<(), String> {
    let text = support::read(&arguments.file).map_err(|error| format!("error: {error}"))?;
    let mut source = Source::new(arguments.file.display().to_string(), text)?;
    let (name, grammar) = (&source.name, &source.located.grammar);
    if grammar.unproductive_rules().contains(&grammar.start()) {
        let start = grammar.rule_name(grammar.start());
        let notes: String = reading::notes(&source).iter().map(|note| format!("\nnote: {note}")).collect();
        return Err(format!(
            "error: {name}: the language is empty: no derivation from `{start}` ever ends{notes}"
        ));
    }

    if !arguments.rewrite.is_empty() {
        let rewritten =
            arguments.rewrite.iter().try_fold(grammar.clone(), |grammar, pass| pass.apply(&grammar));
        let rewritten = rewritten.map_err(|error| match error {
            RewriteError::EmptyLanguage => format!("error: {name}: without its only sentence, ε, {error}"),
            _ => format!("error: {name}: {error}"),
        })?;
        if !arguments.dot && arguments.input.is_none() {
            *output = rewritten.to_string();
            return Ok(());
        }
        source = Source::new(format!("{name} (rewritten)"), rewritten.to_string())?;
    }

    let grammar = &source.located.grammar;
    if arguments.dot {
        let diagrams =
            if arguments.simplify { diagram::simplified(grammar) } else { diagram::plain(grammar) };
        *output = diagram::to_dot(grammar, &diagrams);
        return Ok(());
    }
    let least_k = analysis::report(&source, output)?;
    arguments.input.as_ref().map_or(Ok(()), |input| input::report(grammar, least_k, input, output))
}

fn section(output: &mut String, title: &str, body: impl ToString) {
    *output += &format!("== {title} ==\n{}\n\n", body.to_string().trim_end_matches('\n'));
}
