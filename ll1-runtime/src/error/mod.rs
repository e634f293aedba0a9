//! The one error type.
//!
//! Every program that parses links the code that locates and describes an error, so that code is never inlined.

mod edit;
mod expected;
mod line_index;
mod locator;
mod mistake;
#[cfg(feature = "partial")]
mod origin;
#[cfg(feature = "annotate-snippets")]
mod rendering;
mod spelling;
mod wording;

pub use edit::Edit;
pub use line_index::LineIndex;
#[cfg(feature = "annotate-snippets")]
pub use rendering::Rendering;

pub(crate) use expected::{Expectation, Spacing, is_among_operators, push_quoted};
pub(crate) use locator::Locator;
pub(crate) use mistake::{Mistake, Opener};
#[cfg(feature = "partial")]
pub(crate) use origin::Origin;
pub(crate) use spelling::{Word, distance};

use super::message::{Message, push_escaped};
use crate::cause::{SpanError, TooDeep};
use crate::{Kind, RawInput, Span, Token};
use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

/// In characters. With the number of a line, a message then has under 120.
const MAX_SUMMARY_LENGTH: usize = 98;

/// What an action or the user's own lexer can fail with.
pub(crate) type Cause = Box<dyn core::error::Error + Send + Sync>;

/// Sharing the cause is what lets an error be cloned.
#[cfg(target_has_atomic = "ptr")]
type StoredCause = alloc::sync::Arc<Cause>;
#[cfg(not(target_has_atomic = "ptr"))]
type StoredCause = Box<Cause>;

/// What is wrong with an input, and where.
///
/// It prints as ``2:7: expected `)`, `+` or end of input, found `]` ``. The error of a failed action, or of
/// your own lexer, is its [`source`](core::error::Error::source). Two errors are equal if they say the same of
/// the same place.
#[cfg_attr(target_has_atomic = "ptr", derive(Clone))]
pub struct Error(Box<Details>);

#[cfg_attr(target_has_atomic = "ptr", derive(Clone))]
struct Details {
    kind: ErrorKind,
    span: Span,
    line: usize,
    column: usize,
    message: String,
    summary: String,
    summary_span: Span,
    /// The line of `summary_span`.
    summary_line: usize,
    /// Whether the message is the summary, since its own words would be too many. Otherwise it ends with `assumption`.
    is_summarized: bool,
    /// Whether the summary tells a cause that no repair would tell better.
    has_cause: bool,
    /// Empty if there is none.
    assumption: String,
    expected: Vec<String>,
    found: Option<u16>,
    terminals: Vec<u16>,
    rules: Vec<u16>,
    opener: Option<Span>,
    edits: Vec<Edit>,
    is_incomplete: bool,
    /// A second line and column, which the message names as `at 1:2,`.
    mention: Option<(usize, usize)>,
    cause: Option<StoredCause>,
}

/// The kinds of [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A token stands where the grammar does not allow it.
    UnexpectedToken,
    /// The input ends too early.
    UnexpectedEnd,
    /// No token matches the text.
    InvalidToken,
    /// A token's `until` function found no end.
    UnterminatedToken,
    /// A non-associative operator follows another, as in `a < b < c`.
    ChainedOperator,
    /// An action failed.
    Action,
    /// The input nests deeper than the grammar's limit.
    TooDeep,
    /// The input is too large for a tree, or a value for the limit of a `ChunkReader`.
    TooLarge,
    /// There are more errors than recovery lists. This stands for the rest.
    TooManyErrors,
    /// The input has so many readings under `#[lookahead(any)]` that following them passes the limit on work.
    TooAmbiguous,
    /// Under `#![indentation]`, a line is indented where no block starts, is not where one must, or matches no
    /// open block.
    BadIndentation,
}

impl Error {
    /// What kind of error it is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The text at fault. The input can be sliced with it, unless you gave your own lexer's tokens with an empty
    /// input: then it is the range that the lexer gave.
    pub fn span(&self) -> Span {
        self.0.span
    }

    /// The line where it starts, counted from 1.
    pub fn line(&self) -> usize {
        self.0.line
    }

    /// The column where it starts, counted in characters from 1. A byte order mark does not count.
    pub fn column(&self) -> usize {
        self.0.column
    }

    /// What it prints after the line and column: what was expected and found, and what recovery assumed. Where that
    /// would list more than six things, it is the [`summary`](Self::summary), and its line if that is another.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Exactly the tokens that could have continued the input, named as in messages: `` `+` ``, `NUM`,
    /// `end of input`. They are listed even where the message gives a rule's `#[name]` in their place.
    pub fn expected(&self) -> impl DoubleEndedIterator<Item = &str> + ExactSizeIterator + Clone {
        self.0.expected.iter().map(String::as_str)
    }

    /// The likely cause in one short sentence, such as ``missing `)` `` or `unclosed string`.
    ///
    /// Recovery tells the repair with which parsing gets furthest. `parse` and its kin go by the text up to the token at
    /// fault. For an error that is not one of syntax, it is the message. Its words may change in any release.
    pub fn summary(&self) -> &str {
        &self.0.summary
    }

    /// What the summary is about. For a missing `;` that is the empty span after the last token, while
    /// [`span`](Self::span) is the token where the lack shows.
    pub fn summary_span(&self) -> Span {
        self.0.summary_span
    }

    /// The bracket, or the keyword such as `do`, whose closer is missing or wrong.
    pub fn opener(&self) -> Option<Span> {
        self.0.opener
    }

    /// The terminal of the token at fault, or none for text that is no token.
    ///
    /// # Panics
    ///
    /// It may if `T` is not the `Terminal` of the grammar that gave the error. So may the next two methods.
    pub fn found<T: Kind>(&self) -> Option<T> {
        self.0.found.map(|terminal| T::from_index(terminal.into()))
    }

    /// The terminals that [`expected`](Self::expected) names.
    pub fn expected_terminals<T: Kind>(
        &self,
    ) -> impl DoubleEndedIterator<Item = T> + ExactSizeIterator + Clone {
        self.0.terminals.iter().map(|&terminal| T::from_index(terminal.into()))
    }

    /// The innermost rules around a syntax error, at most 64, from the inside out. Where the text so far could be one
    /// of several rules, it gives one of them.
    pub fn rules<N: Kind>(&self) -> impl DoubleEndedIterator<Item = N> + ExactSizeIterator + Clone {
        self.0.rules.iter().map(|&rule| N::from_index(rule.into()))
    }

    /// The repair, as changes to the input. They are in order, and so are those of all errors of one recovery, none of
    /// which overlap. An error of `parse` has an edit only if it adds or takes out one literal.
    pub fn edits(&self) -> &[Edit] {
        &self.0.edits
    }

    /// What recovery assumed in order to go on, such as ``missing `;` ``.
    pub fn assumption(&self) -> Option<&str> {
        Some(self.0.assumption.as_str()).filter(|assumption| !assumption.is_empty())
    }

    /// Whether more input could mend it: the input ended early, inside a token, or before an `until` function
    /// found its end. A prompt can then ask for another line, and a server can wait for more bytes.
    ///
    /// It errs towards `true` where the input ends in what could be one longer token, as `a..` does if `.` and `...`
    /// are tokens. With your own lexer, only an input that ends between two tokens counts.
    pub fn is_incomplete(&self) -> bool {
        self.0.is_incomplete
    }

    pub(crate) fn set_incomplete(&mut self, is_incomplete: bool) {
        self.0.is_incomplete = is_incomplete;
    }

    pub(crate) fn set_rules(&mut self, rules: Vec<u16>) {
        self.0.rules = rules;
    }

    pub(crate) fn add_edit(&mut self, edit: Edit) {
        self.0.edits.push(edit);
    }

    pub(crate) fn edits_mut(&mut self) -> &mut Vec<Edit> {
        &mut self.0.edits
    }

    /// The same error with its cause told, and perhaps another message. It must start at the same place.
    pub(crate) fn with_cause(mut self, kind: ErrorKind, span: Span, message: Option<String>) -> Self {
        let details = &mut *self.0;
        (details.kind, details.span, details.summary_span) = (kind, span, span);
        details.has_cause = true;
        if let Some(message) = message {
            (details.summary, details.message, details.is_summarized) = (message.clone(), message, false);
        }
        self
    }

    pub(crate) fn is_summarized(&self) -> bool {
        self.0.is_summarized
    }

    /// Makes the summary the message.
    pub(crate) fn shorten(&mut self) {
        self.0.is_summarized = true;
        self.0.refresh_message();
    }

    pub(crate) fn assume(&mut self, assumption: &str) {
        self.0.assumption = assumption.into();
        if !self.0.is_summarized {
            self.0.message.add(&[" (", assumption, ")"].concat());
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}:{}: {}", self.0.line, self.0.column, self.0.message)
    }
}

/// It is one line too, since `unwrap` and a `main` that fails show it to people.
impl fmt::Debug for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Error({self})")
    }
}

impl core::error::Error for Error {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        self.0.cause.as_deref().map(|cause| &**cause as _)
    }
}

impl PartialEq for Error {
    fn eq(&self, other: &Self) -> bool {
        fn key(Error(it): &Error) -> impl PartialEq {
            (it.kind, it.span, it.line, it.column, &it.message, &it.assumption, &it.expected)
        }
        key(self) == key(other)
    }
}

impl Eq for Error {}

impl Details {
    #[inline(never)]
    fn refresh_message(&mut self) {
        if self.is_summarized {
            self.message = match self.summary_line == self.line {
                true => self.summary.clone(),
                false => match self.summary.split_once(": ") {
                    Some((cause, rest)) => format!("{cause} on line {}: {rest}", self.summary_line),
                    None => format!("{} on line {}", self.summary, self.summary_line),
                },
            };
        }
    }
}

impl Locator<'_> {
    pub fn error(&mut self, kind: ErrorKind, span: Span, message: String) -> Error {
        let span = self.input.reported(span);
        let (line, column) = self.locate(span.start);
        Error(Box::new(Details {
            kind,
            span,
            line,
            column,
            summary: message.clone(),
            message,
            summary_span: span,
            summary_line: line,
            is_summarized: false,
            has_cause: true,
            assumption: String::new(),
            expected: Vec::new(),
            found: None,
            terminals: Vec::new(),
            rules: Vec::new(),
            opener: None,
            edits: Vec::new(),
            is_incomplete: kind == ErrorKind::UnexpectedEnd,
            mention: None,
            cause: None,
        }))
    }

    /// Gives `error` a summary that is about `span`.
    #[inline(never)]
    pub fn summarize(&mut self, error: &mut Error, mut summary: String, span: Span) {
        if let Some((end, _)) = summary.char_indices().nth(MAX_SUMMARY_LENGTH) {
            summary.truncate(end);
            summary.add("…");
        }
        let details = &mut *error.0;
        (details.summary, details.summary_span) = (summary, self.input.reported(span));
        details.summary_line = self.locate(details.summary_span.start).0;
        details.refresh_message();
    }

    pub fn action_error(&mut self, span: Span, cause: Cause) -> Error {
        if let Some(&TooDeep(limit)) = cause.downcast_ref() {
            return self.depth_error(span, limit);
        }
        let placed = cause.downcast::<SpanError>();
        let (span, cause) = placed.map_or_else(|cause| (span, cause), |it| (it.span(), it.into_cause()));
        let mut error = self.error(ErrorKind::Action, span, escaped_message(&cause));
        error.0.cause = Some(cause.into());
        error
    }

    pub fn depth_error(&mut self, span: Span, limit: usize) -> Error {
        let message = format!(
            "nested more than {limit} levels deep; `#![max_depth(n)]` in the grammar raises the limit"
        );
        self.error(ErrorKind::TooDeep, span, message)
    }

    pub fn ambiguity_error(&mut self, token: Token, limit: usize) -> Error {
        let message = format!(
            "too ambiguous: following every reading of the input takes more than {limit} steps a token"
        );
        self.error(ErrorKind::TooAmbiguous, Span::new(token.start, token.end), message)
    }

    /// For an input that one parser refused and the other accepts, as when an `until` function changes its answer.
    pub fn unexplained(&mut self, span: Span) -> Error {
        self.error(ErrorKind::InvalidToken, span, "the input gave other tokens when it was read again".into())
    }
}

/// A cause may quote the input, so it is escaped like the input.
fn escaped_message(cause: &Cause) -> String {
    let mut escaped = String::new();
    push_escaped(&mut escaped, &format!("{cause}"), usize::MAX);
    escaped
}

/// The error for an action that failed on the text at `span`.
#[cold]
pub fn action_error<'a>(input: impl Into<RawInput<'a>>, span: Span, cause: Cause) -> Error {
    Locator::new(input.into()).action_error(span, cause)
}

/// The error for input that passes the nesting limit at `span`.
#[cold]
pub fn depth_error<'a>(input: impl Into<RawInput<'a>>, span: Span, limit: usize) -> Error {
    Locator::new(input.into()).depth_error(span, limit)
}

/// Adds what the user's own lexer said to the error for its invalid token.
#[cold]
pub fn with_lexer_cause(mut error: Error, cause: Cause) -> Error {
    let (details, text) = (&mut *error.0, escaped_message(&cause));
    if !text.is_empty() {
        let text = [": ", &text].concat();
        let is_assumed = !details.is_summarized && !details.assumption.is_empty();
        let end = details.message.len() - if is_assumed { details.assumption.len() + " ()".len() } else { 0 };
        details.message.insert_str(end, &text);
        details.summary.add(&text);
    }
    details.cause = Some(cause.into());
    error
}
