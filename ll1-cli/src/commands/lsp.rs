//! `ll1 lsp`.

use crate::console::Status;
use crate::diagnostic::{Diagnostic, Failure};
use crate::grammar_file::ReadOptions;
use crate::lsp::{GrammarWatch, serve};
use crate::reading::is_standard_input;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Options {
    /// The grammar. It is read as data, and again whenever it changes
    grammar: PathBuf,

    /// For an imported grammar: the rule to start at
    #[arg(long, value_name = "RULE")]
    start: Option<String>,

    /// Some editors add this to every server's command. It changes nothing
    #[arg(long, hide = true)]
    stdio: bool,

    #[command(flatten)]
    reading: ReadOptions,
}

pub fn run(options: &Options) -> Result<Status, Failure> {
    if is_standard_input(&options.grammar) {
        return Err(
            Diagnostic::plain("the editor writes to standard input, so the grammar must be a file").into()
        );
    }
    Ok(serve(GrammarWatch::new(&options.grammar, options.start.as_deref(), &options.reading)))
}
