//! Why a pattern is refused, in words that say what to write instead.

use regex_syntax::ast::{self, AssertionKind};
use regex_syntax::hir;
use std::ops::Range;

/// How deep groups, classes and repetitions may nest in a pattern.
pub(super) const MAX_NESTING: u32 = 100;

/// Why a pattern is refused.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PatternError {
    /// What is wrong.
    pub message: String,
    /// What to write instead.
    pub help: Option<String>,
    /// The bytes of the pattern that are at fault.
    pub place: Range<usize>,
}

impl PatternError {
    pub(super) fn new(place: Range<usize>, message: impl Into<String>) -> Self {
        Self { message: message.into(), help: None, place }
    }

    pub(super) fn with_help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    fn at(span: &ast::Span, message: impl Into<String>) -> Self {
        Self::new(span.start.offset..span.end.offset, message)
    }

    pub(super) fn of_assertion(assertion: &ast::Assertion) -> Self {
        let (message, help) = match assertion.kind {
            AssertionKind::StartLine | AssertionKind::StartText => (
                "a token cannot have this anchor",
                "it always starts where the last one ended, so leave this out, or write `^` for the start of a line",
            ),
            AssertionKind::EndLine | AssertionKind::EndText => (
                "a token cannot have this anchor",
                "write `[^\\n]*` to run to the end of the line, `\\z` for the end of the input, or `\\$` for the \
                 character",
            ),
            AssertionKind::WordBoundaryStartAngle | AssertionKind::WordBoundaryEndAngle => (
                "`\\<` and `\\>` are word boundaries, which a token cannot have",
                "for the characters, write `<` and `>` with no backslash",
            ),
            _ => (
                "a token cannot have a word boundary",
                "leave it out, since the longest match wins and a token for names takes the whole word, or mark \
                 the token `#[not_before(r\"\\w\")]`",
            ),
        };
        Self::at(&assertion.span, message).with_help(help)
    }

    pub(super) fn of_syntax(text: &str, error: &ast::Error) -> Self {
        let span = error.span();
        let (message, help) = match error.kind() {
            _ if text.get(..span.end.offset).is_some_and(|before| before.ends_with("(?&")) => {
                ("a name and `)` must follow", "a fragment is used as `(?&NAME)`")
            }
            ast::ErrorKind::UnsupportedLookAround => (
                "a pattern cannot look ahead or behind",
                "mark the token `#[not_before(r\"[…]\")]` or `#[contextual]`, end it with a lazy repetition such \
                 as `.*?-->`, or let a function find the end with `until`",
            ),
            ast::ErrorKind::UnsupportedBackreference => (
                "a token cannot have a back-reference",
                "write an alternative for each case, as in `\"[^\"]*\"|'[^']*'`, or let a function find the end \
                 with `until` (a character by its code is `\\x00`)",
            ),
            ast::ErrorKind::RepetitionMissing => {
                ("there is nothing here to repeat", "for the character itself, put a backslash before it")
            }
            ast::ErrorKind::GroupUnclosed => ("this group is never closed", "for the character, write `\\(`"),
            ast::ErrorKind::GroupUnopened => ("there is no group to close", "for the character, write `\\)`"),
            ast::ErrorKind::ClassUnclosed => ("this class is never closed", "for the character, write `\\[`"),
            ast::ErrorKind::RepetitionCountUnclosed | ast::ErrorKind::RepetitionCountDecimalEmpty => {
                ("a count is written `{2}`, `{2,}` or `{2,5}`", "for the character, write `\\{`")
            }
            ast::ErrorKind::NestLimitExceeded(_) => {
                return Self::at(span, format!("a pattern may nest at most {MAX_NESTING} levels deep"));
            }
            other => return Self::at(span, other.to_string()),
        };
        Self::at(span, message).with_help(help)
    }

    pub(super) fn of_meaning(error: &hir::Error) -> Self {
        match error.kind() {
            hir::ErrorKind::InvalidUtf8 => {
                Self::at(error.span(), "this could match a byte that is not UTF-8, and the input is a `&str`")
                    .with_help(
                        "leave out `(?-u)`, and write characters such as `\\u{FF}` or `[^\\x00-\\x7F]`",
                    )
            }
            other => Self::at(error.span(), other.to_string()),
        }
    }
}
