//! Failures of actions that tell more than a message.

use crate::Span;
use alloc::boxed::Box;
use core::error::Error;
use core::fmt;

/// What [`Span::error`] gives. An action that fails with it blames that span, and not its whole alternative.
///
/// It prints as its cause, which becomes the `source()` of the parse error.
#[derive(Debug)]
pub struct SpanError {
    span: Span,
    cause: Box<dyn Error + Send + Sync>,
}

impl Span {
    /// An error at this span, for an action to fail with: `Err(at.error("unknown function"))?`.
    #[cold]
    pub fn error(self, cause: impl Into<Box<dyn Error + Send + Sync>>) -> SpanError {
        SpanError { span: self, cause: cause.into() }
    }
}

impl SpanError {
    /// The text at fault.
    pub fn span(&self) -> Span {
        self.span
    }

    /// What is wrong there.
    pub fn into_cause(self) -> Box<dyn Error + Send + Sync> {
        self.cause
    }
}

impl fmt::Display for SpanError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.cause.fmt(formatter)
    }
}

impl Error for SpanError {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        self.cause.source()
    }
}

/// A value of `#![ast]` would be deeper than this limit.
#[derive(Debug)]
pub(crate) struct TooDeep(pub usize);

impl fmt::Display for TooDeep {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("the value is too deep")
    }
}

impl Error for TooDeep {}
