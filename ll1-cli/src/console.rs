//! Standard output and standard error: no panic on a closed pipe, and colours only on a terminal.

use crate::diagnostic::{Diagnostic, Failure};
use std::fmt::Display;
use std::io::{self, BufWriter, ErrorKind, IsTerminal, Write};

/// The exit code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Success,
    /// The command did its work, and the answer is no.
    Rejected,
    Failure,
}

/// Where a command prints.
pub struct Console<'a> {
    output: Box<dyn Write + 'a>,
    errors: Box<dyn Write + 'a>,
    /// Whether messages get colours.
    pub color: bool,
    /// Why the output has stopped.
    failure: Option<io::Error>,
}

impl<'a> Console<'a> {
    pub fn new(output: impl Write + 'a, errors: impl Write + 'a) -> Self {
        Self { output: Box::new(output), errors: Box::new(errors), color: false, failure: None }
    }

    pub fn standard() -> Self {
        let is_set = |name, test: fn(&str) -> bool| std::env::var(name).is_ok_and(|value| test(&value));
        let is_refused =
            is_set("NO_COLOR", |value| !value.is_empty()) || is_set("TERM", |value| value == "dumb");
        Self {
            color: io::stderr().is_terminal() && !is_refused,
            ..Self::new(BufWriter::new(io::stdout()), io::stderr())
        }
    }

    pub fn print(&mut self, text: impl Display) {
        if self.failure.is_none() {
            self.failure = write!(self.output, "{text}").err();
        }
    }

    /// Prints a line on standard error, after all the output so far.
    pub fn complain(&mut self, line: impl Display) {
        self.flush();
        // Nowhere is left to report that this failed.
        _ = self.errors.write_all(format!("{line}\n").as_bytes());
    }

    pub fn report<'d>(&mut self, diagnostics: impl IntoIterator<Item = &'d Diagnostic>) {
        for diagnostic in diagnostics {
            let text = diagnostic.render(self.color);
            let gap = if diagnostic.place.is_some() || diagnostic.has_excerpt() { "\n" } else { "" };
            self.complain(format_args!("{text}{gap}"));
        }
    }

    fn flush(&mut self) {
        if self.failure.is_none() {
            self.failure = self.output.flush().err();
        }
    }

    /// Reports why the command failed, if it did. A closed pipe, as under `head`, is no failure.
    pub fn finish(mut self, outcome: Result<Status, Failure>) -> Status {
        let status = outcome.unwrap_or_else(|Failure(diagnostics)| {
            self.report(&diagnostics);
            Status::Failure
        });
        self.flush();
        let cause =
            self.failure.as_ref().filter(|it| it.kind() != ErrorKind::BrokenPipe).map(ToString::to_string);
        cause.map_or(status, |cause| {
            self.complain(format_args!("error: cannot write the output: {cause}"));
            Status::Failure
        })
    }
}
