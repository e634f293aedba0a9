//! What can be wrong with a grammar's text.

use super::chars::{BYTE_ORDER_MARK, is_line_end};
use crate::Span;
use std::{error::Error, fmt, ops::Deref};

/// Mistakes whose lines and columns are not yet known.
pub(super) type Mistakes = Vec<(Span, NotationErrorKind)>;

/// One mistake in the textbook notation. It prints as `line:column: cause`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NotationError {
    /// The bytes at fault.
    pub span: Span,
    /// Counted from 1.
    pub line: usize,
    /// Counted from 1, in characters.
    pub column: usize,
    /// The cause, which prints as a message.
    pub kind: NotationErrorKind,
}

/// The cause of a [`NotationError`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NotationErrorKind {
    /// The text has only blanks and comments.
    NoRules,
    /// A rule starts with this text, which is not a name.
    ExpectedHead(String),
    /// No arrow follows the name that starts a rule.
    ExpectedArrow {
        /// The name.
        head: String,
        /// What follows it, unless the rule ends there.
        found: Option<String>,
    },
    /// After a `;` comes something that is not a rule: more text on its line, or a line that starts with `|`.
    TextAfterSemicolon,
    /// An arrow stands inside a body.
    SecondArrow,
    /// `||`, which may be one terminal or an empty alternative.
    DoubleBar,
    /// `λ` stands beside other symbols, so it may be meant as a terminal.
    LambdaAmongSymbols,
    /// This text, such as `\epsilon` or `ε.`, looks like the empty alternative, but would give other symbols.
    UnclearEmpty(String),
    /// A quote is still open at the end of its line.
    UnclosedQuote,
    /// A `\u{…}` that names no character.
    BadEscape,
    /// An attribute other than `#[prefer]`.
    UnknownAttribute(String),
    /// `#[prefer]` stands elsewhere than at the start of an alternative.
    MisplacedPrefer,
    /// A character that is easily taken for one of the notation's own.
    LookAlike {
        /// The character in the text.
        found: char,
        /// The one that it resembles.
        meant: char,
    },
    /// A character that cannot be seen, or that a wrong encoding left behind.
    Unprintable(char),
    /// A line holds only a number, such as a count of the rules.
    Count,
    /// A number stands before a rule. Only the first such is reported.
    NumberedRule,
    /// A comment opens with `/*` or `(*`. Only the first such is reported.
    BlockComment,
    /// The text is in another format, and so this is its only error.
    OtherFormat {
        /// The name of the format.
        format: &'static str,
        /// The sign that tells it.
        found: String,
    },
}

/// Every mistake in a text, in order, and at least one. It prints one a line.
///
/// ```
/// let errors = "A -> 'a\nB = b".parse::<ll1_core::Grammar>().unwrap_err();
/// let places: Vec<_> = errors.iter().map(|error| (error.line, error.column)).collect();
/// assert_eq!(places, [(1, 6), (2, 3)]);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NotationErrors(pub(super) Vec<NotationError>);

/// Sorts the mistakes, and finds all their lines and columns in one pass over the text.
pub(super) fn locate(text: &str, mut mistakes: Mistakes) -> Vec<NotationError> {
    mistakes.sort_by_key(|(span, _)| span.start);
    let (mut line, mut column) = (1, 1);
    let mut characters = text.char_indices().peekable();
    let mut errors = Vec::new();
    for (span, kind) in mistakes {
        while let Some((offset, character)) = characters.next_if(|&(offset, _)| offset < span.start) {
            if is_line_end(character) && !text[offset..].starts_with("\r\n") {
                (line, column) = (line + 1, 1);
            } else if (offset, character) != (0, BYTE_ORDER_MARK) {
                column += 1;
            }
        }
        errors.push(NotationError { span, line, column, kind });
    }
    errors
}

impl fmt::Display for NotationErrorKind {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoRules => write!(out, "there are no rules; a rule looks like `S -> a S b | ε`"),
            Self::ExpectedHead(found) => {
                write!(out, "expected the name of a rule, found `{found}`")?;
                match found.chars().next() {
                    Some('#' | '%' | '/') => write!(out, "; a comment starts with `//`"),
                    Some('|') => write!(out, "; there is no rule before it to continue"),
                    _ => Ok(()),
                }
            }
            Self::ExpectedArrow { head, found } => {
                write!(out, "expected an arrow (`->`, `→` or `::=`) after `{head}`")?;
                let Some(found) = found else {
                    return write!(out, "; a line that continues a rule starts with `|`");
                };
                write!(out, ", found `{found}`")?;
                if found.contains(char::is_alphanumeric) {
                    write!(out, "; a name of several words is written `<like this>`, ")?;
                    write!(out, "and a line that continues a rule starts with `|`")?;
                }
                Ok(())
            }
            Self::TextAfterSemicolon => {
                write!(out, "this `;` ends the rule, but no rule follows it; for a terminal, write `';'`")
            }
            Self::SecondArrow => {
                write!(out, "a second arrow in one rule; end the first rule with `;`, or quote the arrow")
            }
            Self::DoubleBar => {
                write!(out, "`||` can be read in two ways; write `'||'` for a terminal, or `| ε |`")
            }
            Self::LambdaAmongSymbols => {
                write!(
                    out,
                    "`λ` is the empty alternative, but has symbols beside it; for a terminal, write `'λ'`"
                )
            }
            Self::UnclearEmpty(found) => write!(
                out,
                "`{found}` can be read in two ways; write `ε` alone for the empty alternative, or put terminals in quotes"
            ),
            Self::UnclosedQuote => write!(
                out,
                "this quote is not closed on its line; a prime goes directly after its name, \
                 and a quote as a terminal is written `\"'\"` or `'\"'`"
            ),
            Self::BadEscape => write!(out, "this escape names no character; write it like `\\u{{3b5}}`"),
            Self::UnknownAttribute(found) => {
                write!(out, "unknown attribute `{found}`; the text of a grammar can only hold `#[prefer]`")
            }
            Self::MisplacedPrefer => write!(out, "`#[prefer]` goes once, at the start of an alternative"),
            Self::LookAlike { found, meant } => write!(
                out,
                "`{found}` (U+{:04X}) only looks like `{meant}`; write `{meant}`, or `'{found}'` for a terminal",
                u32::from(*found)
            ),
            Self::Count => write!(out, "a number alone is no rule; if it counts the rules, remove it"),
            Self::NumberedRule => write!(out, "rules are not numbered; remove the number before each"),
            Self::BlockComment => write!(out, "this kind of comment is not read; a comment starts with `//`"),
            Self::OtherFormat { format, found } => write!(
                out,
                "`{found}` makes this look like {format}, whose rules and comments are not read here; \
                 write rules as `A -> b C | ε` and comments after `//`, or give the file to `ll1 import`"
            ),
            Self::Unprintable(found) => {
                write!(out, "unprintable character U+{:04X}; ", u32::from(*found))?;
                match found {
                    '\0' => write!(out, "the text may be UTF-16, and must be UTF-8"),
                    '\u{fffd}' => write!(out, "a character was lost here, in a wrong encoding"),
                    _ => write!(out, "delete it, or put it in quotes"),
                }
            }
        }
    }
}

impl fmt::Display for NotationError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}:{}: {}", self.line, self.column, self.kind)
    }
}

impl fmt::Display for NotationErrors {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines: Vec<String> = self.iter().map(ToString::to_string).collect();
        out.write_str(&lines.join("\n"))
    }
}

impl Deref for NotationErrors {
    type Target = [NotationError];

    fn deref(&self) -> &[NotationError] {
        &self.0
    }
}

impl Error for NotationError {}
impl Error for NotationErrors {}
