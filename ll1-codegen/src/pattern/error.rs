//! Why a pattern is refused, in words that say what to write instead.

use regex_syntax::ast::{self, AssertionKind};
use regex_syntax::hir;
use std::ops::Range;

/// How deep groups, classes and repetitions may nest in a pattern.
pub(super) const MAX_NESTING: u32 = 100;

/// Why a pattern is refused.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PatternError {
    /// What is wrong, and what to write instead.
    pub message: String,
    /// The bytes of the pattern that are at fault.
    pub place: Range<usize>,
}

pub(super) fn assertion_message(kind: &AssertionKind) -> &'static str {
    match kind {
        AssertionKind::StartLine | AssertionKind::StartText => {
            "a token cannot have an anchor; it always starts where the last one ended, so leave this out, or \
             write `\\^` for the character"
        }
        AssertionKind::EndLine | AssertionKind::EndText => {
            "a token cannot have this anchor; write `[^\\n]*` to run to the end of the line, `\\z` for the \
             end of the input, or `\\$` for the character"
        }
        AssertionKind::WordBoundaryStartAngle | AssertionKind::WordBoundaryEndAngle => {
            "`\\<` and `\\>` are word boundaries, which a token cannot have; for the characters, write `<` \
             and `>` with no backslash"
        }
        _ => {
            "a token cannot have a word boundary; leave it out, since the longest match wins and a token for \
             names takes the whole word, or mark the token `#[not_before(r\"\\w\")]`"
        }
    }
}

pub(super) fn syntax_message(kind: &ast::ErrorKind) -> String {
    match kind {
        ast::ErrorKind::UnsupportedLookAround => "a pattern cannot look ahead or behind; mark the token \
            `#[not_before(r\"[…]\")]` or `#[contextual]`, end it with a lazy repetition such as `.*?-->`, or let a \
            function find the end with `until`"
            .into(),
        ast::ErrorKind::UnsupportedBackreference => "a token cannot have a back-reference; write an alternative \
            for each case, as in `\"[^\"]*\"|'[^']*'`, or let a function find the end with `until` (a character \
            by its code is `\\x00`)"
            .into(),
        ast::ErrorKind::NestLimitExceeded(_) => format!("a pattern may nest at most {MAX_NESTING} levels deep"),
        ast::ErrorKind::RepetitionMissing => {
            "there is nothing here to repeat; for the character itself, put a backslash before it".into()
        }
        ast::ErrorKind::GroupUnclosed => "this group is never closed; for the character, write `\\(`".into(),
        ast::ErrorKind::GroupUnopened => "there is no group to close; for the character, write `\\)`".into(),
        ast::ErrorKind::ClassUnclosed => "this class is never closed; for the character, write `\\[`".into(),
        ast::ErrorKind::RepetitionCountUnclosed | ast::ErrorKind::RepetitionCountDecimalEmpty => {
            "a count is written `{2}`, `{2,}` or `{2,5}`; for the character, write `\\{`".into()
        }
        other => other.to_string(),
    }
}

pub(super) fn meaning_message(kind: &hir::ErrorKind) -> String {
    match kind {
        hir::ErrorKind::InvalidUtf8 => {
            "this could match a byte that is not UTF-8, and the input is a `&str`; \
            leave out `(?-u)`, and write characters such as `\\u{FF}` or `[^\\x00-\\x7F]`"
                .into()
        }
        other => other.to_string(),
    }
}

pub(super) fn refusal(span: &ast::Span, message: impl Into<String>) -> PatternError {
    PatternError { message: message.into(), place: span.start.offset..span.end.offset }
}
