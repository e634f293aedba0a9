//! Standard output and standard error: no panic on a closed pipe, colours only on a terminal, and no control
//! character from a user's text on one.

use crate::diagnostic::{Diagnostic, Draw, Failure, Site};
use crate::terminal::{ESCAPE, visible_except, visible_lines};
use std::fmt::{self, Display};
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
    /// Whether the output goes to a terminal.
    pub is_terminal: bool,
    /// Why the output has stopped.
    failure: Option<io::Error>,
}

impl<'a> Console<'a> {
    pub fn new(output: impl Write + 'a, errors: impl Write + 'a) -> Self {
        Self {
            output: Box::new(output),
            errors: Box::new(errors),
            color: false,
            is_terminal: false,
            failure: None,
        }
    }

    pub fn standard() -> Self {
        let is_set = |name, test: fn(&str) -> bool| std::env::var(name).is_ok_and(|value| test(&value));
        let is_refused =
            is_set("NO_COLOR", |value| !value.is_empty()) || is_set("TERM", |value| value == "dumb");
        Self {
            color: io::stderr().is_terminal() && !is_refused,
            is_terminal: io::stdout().is_terminal(),
            ..Self::new(BufWriter::new(io::stdout()), io::stderr())
        }
    }

    /// Prints text for people, in which control characters show as pictures.
    pub fn print(&mut self, text: impl Display) {
        self.write(Visible(text));
    }

    /// Prints text for programs, such as code or JSON. Only a terminal gets pictures for its control characters.
    pub fn print_exactly(&mut self, text: impl Display) {
        if self.is_terminal { self.print(text) } else { self.write(text) }
    }

    pub fn print_bytes(&mut self, bytes: &[u8]) {
        if self.failure.is_none() {
            self.failure = self.output.write_all(bytes).err();
        }
    }

    /// Whether anything still reads the output.
    pub fn is_open(&self) -> bool {
        self.failure.is_none()
    }

    fn write(&mut self, text: impl Display) {
        if self.failure.is_none() {
            self.failure = write!(self.output, "{text}").err();
        }
    }

    /// Prints a line on standard error, after all the output so far. With colours, an escape character passes, so
    /// the caller must have taken those out of users' text.
    pub fn complain(&mut self, line: impl Display) {
        self.flush();
        let kept: &[char] = if self.color { &['\n', '\t', ESCAPE] } else { &['\n', '\t'] };
        // Nowhere is left to report that this failed.
        _ = self.errors.write_all(visible_except(&format!("{line}\n"), kept).as_bytes());
    }

    pub fn report<'d>(&mut self, diagnostics: impl IntoIterator<Item = &'d Diagnostic>) {
        for diagnostic in diagnostics {
            let text = diagnostic.render(self.color);
            let gap = if matches!(diagnostic.place, Site::Unplaced) { "" } else { "\n" };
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

/// Shows control characters as pictures, piece by piece, since a tree's text can be too large to hold.
struct Visible<T>(T);

impl<T: Display> Display for Visible<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::write(&mut Visible(formatter), format_args!("{}", self.0))
    }
}

impl fmt::Write for Visible<&mut fmt::Formatter<'_>> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0.write_str(&visible_lines(text))
    }
}
