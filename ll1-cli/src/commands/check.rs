//! `ll1 check`.

use crate::console::{Console, Status};
use crate::diagnostic::{Diagnostic, Failure};
use crate::grammar_file::{GrammarFile, ReadOptions};
use crate::invocation::has_errors;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Options {
    /// The grammars
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,

    #[command(flatten)]
    reading: ReadOptions,
}

/// Goes on after a file that fails, and gives the worst status.
pub fn run(options: &Options, console: &mut Console<'_>) -> Status {
    let status = |path: &PathBuf| match diagnostics(path, &options.reading) {
        Ok(diagnostics) => {
            console.report(&diagnostics);
            if has_errors(&diagnostics) { Status::Rejected } else { Status::Success }
        }
        Err(failure) => {
            console.report([&failure]);
            Status::Failure
        }
    };
    options.files.iter().map(status).max().unwrap_or(Status::Success)
}

/// An error means that there is no grammar to check.
fn diagnostics(path: &Path, reading: &ReadOptions) -> Result<Vec<Diagnostic>, Diagnostic> {
    let file = GrammarFile::open(path, reading)?;
    let mut loaded = match file.load(None) {
        Ok(loaded) => loaded,
        Err(Failure(mistakes)) => return Ok(mistakes),
    };
    for invocation in file.chosen(&loaded.invocations)? {
        loaded.warnings.extend(invocation.check());
    }
    Ok(loaded.warnings)
}
