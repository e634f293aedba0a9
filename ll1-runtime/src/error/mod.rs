//! The one error type.
//!
//! Every program that parses links the code that locates and describes an error, so that code is never inlined.

mod expected;
mod line_index;
mod locator;
#[cfg(feature = "partial")]
mod origin;
#[cfg(feature = "annotate-snippets")]
mod rendering;
mod wording;

pub use line_index::LineIndex;
#[cfg(feature = "annotate-snippets")]
pub use rendering::Rendering;

pub(crate) use expected::{Expectation, Spacing, push_quoted};
pub(crate) use locator::Locator;
#[cfg(feature = "partial")]
pub(crate) use origin::Origin;

use super::message::push_escaped;
use crate::Token;
use crate::cause::{SpanError, TooDeep};
use crate::{RawInput, Span};
use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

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
    /// Where recovery's assumption starts in the message, as in ``… (missing `;`)``; 0 if there is none.
    assumption: usize,
    expected: Vec<String>,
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

    /// What it prints after the line and column.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Exactly the tokens that could have continued the input, in_message as in messages: `` `+` ``, `NUM`,
    /// `end of input`. They are listed even where the message gives a rule's `#[name]` in their place.
    pub fn expected(&self) -> impl DoubleEndedIterator<Item = &str> + ExactSizeIterator + Clone {
        self.0.expected.iter().map(String::as_str)
    }

    /// What recovery assumed in order to go on, such as ``missing `;` ``. The message ends with it.
    pub fn assumption(&self) -> Option<&str> {
        let Details { message, assumption, .. } = &*self.0;
        (*assumption > 0).then(|| &message[*assumption..message.len() - 1])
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

    /// The same error with another message. It must start at the same place.
    pub(crate) fn with_message(mut self, kind: ErrorKind, span: Span, message: String) -> Self {
        (self.0.kind, self.0.span, self.0.message) = (kind, span, message);
        self
    }

    pub(crate) fn assume(&mut self, assumption: &str) {
        self.0.message.push_str(" (");
        self.0.assumption = self.0.message.len();
        self.0.message.push_str(assumption);
        self.0.message.push(')');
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
            (it.kind, it.span, it.line, it.column, &it.message, &it.expected)
        }
        key(self) == key(other)
    }
}

impl Eq for Error {}

impl Locator<'_> {
    pub fn error(&mut self, kind: ErrorKind, span: Span, message: String) -> Error {
        let span = self.input.reported(span);
        let (line, column) = self.locate(span.start);
        Error(Box::new(Details {
            kind,
            span,
            line,
            column,
            message,
            assumption: 0,
            expected: Vec::new(),
            is_incomplete: kind == ErrorKind::UnexpectedEnd,
            mention: None,
            cause: None,
        }))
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
        match details.assumption {
            0 => details.message.push_str(&text),
            start => {
                details.message.insert_str(start - " (".len(), &text);
                details.assumption += text.len();
            }
        }
    }
    details.cause = Some(cause.into());
    error
}
