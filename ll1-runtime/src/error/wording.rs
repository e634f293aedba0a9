//! The message of a syntax error.

use super::{Error, ErrorKind, Locator};
use crate::Span;
use crate::format::Names;
use crate::gap::Gap;
use crate::message::Message;
use crate::{RawInput, Token, UNTERMINATED};
use alloc::string::String;
use alloc::vec::Vec;

/// A message quotes at most this many characters of the input.
const MAX_QUOTE_LENGTH: usize = 40;

/// It sorts after the name of any token.
const LAST_KEY: &str = "\u{10FFFF}";

/// A terminal that could have come next.
pub(crate) struct Expectation {
    pub terminal: u16,
    /// The rule with a `#[name]` that it would have started.
    pub labelled: Option<u16>,
    pub spacing: Spacing,
}

/// What would have to change before a terminal, for it to pass the tests there.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Spacing {
    AsItIs,
    NoSpace,
    Space,
    SameLine,
    LineBreak,
}

impl Spacing {
    pub fn new(found: Gap, wanted: Gap) -> Self {
        match (found, wanted) {
            _ if found == wanted => Self::AsItIs,
            (_, Gap::Glued | Gap::Edge) => Self::NoSpace,
            (Gap::LineBreak, _) => Self::SameLine,
            (Gap::Edge, _) | (_, Gap::Space) => Self::Space,
            _ => Self::LineBreak,
        }
    }

    /// How a message asks for `name` with this spacing. All that needs a line break is one entry.
    fn describe(self, name: &str) -> String {
        let parts = match self {
            Self::AsItIs => [name, ""],
            Self::NoSpace => [name, " with no space before it"],
            Self::Space => [name, " with a space before it"],
            Self::SameLine => [name, " on the same line"],
            Self::LineBreak => ["a line break", ""],
        };
        parts.concat()
    }
}

impl Expectation {
    pub fn fits_as_it_is(&self) -> bool {
        self.spacing == Spacing::AsItIs
    }
}

impl Locator<'_> {
    /// Adds the string or comment at `span`, which never closes, as the likely cause of an error.
    pub fn name_unclosed(&mut self, error: &mut Error, span: Span) {
        let ((line, column), message) = (self.locate(span.start), &mut error.0.message);
        message.add("; ");
        push_quoted(message, self.input.slice(span));
        message.add(&alloc::format!(", at {line}:{column}, is never closed"));
        error.0.mention = Some((line, column));
    }

    /// `expected` is in the order of `Names::sorted`.
    pub fn syntax_error(
        &mut self,
        names: &Names<'_>,
        found: Token,
        is_chained: bool,
        expected: &[Expectation],
    ) -> Error {
        let span = Span::new(found.start, found.end);
        let text = self.input.slice(span);
        let is_terminal = names.sorted().any(|terminal| terminal == found.kind);
        let kind = match found.kind {
            _ if is_chained => ErrorKind::ChainedOperator,
            0 => ErrorKind::UnexpectedEnd,
            UNTERMINATED => ErrorKind::UnterminatedToken,
            _ if is_terminal => ErrorKind::UnexpectedToken,
            _ => ErrorKind::InvalidToken,
        };
        let mut message = String::new();
        if is_chained {
            push_quoted(&mut message, text);
            message.add(" cannot be chained with the operator before it; group one of the two");
        } else {
            push_expected(&mut message, names, expected);
            match text.len() {
                // Such as the end of input, or an indent from the user's lexer.
                0 if is_terminal => message.add(names.in_message(found.kind)),
                0 => message.add("an invalid token"),
                _ => push_quoted(&mut message, text),
            }
            if kind == ErrorKind::UnterminatedToken {
                message.add(", which never ends");
            } else if kind == ErrorKind::InvalidToken && text.characters().nth(1).is_some() {
                // Such as a string with no closing quote, which looks like what was expected.
                message.add(", which is not a valid token");
            }
        }
        let mut error = self.error(kind, span, message);
        for Expectation { terminal, spacing, .. } in expected {
            let (name, listed) = (spacing.describe(names.in_message(*terminal)), &mut error.0.expected);
            // Tokens may share a `#[name]`, and then they are neighbours.
            if listed.last() != Some(&name) && (*spacing == Spacing::AsItIs || !listed.contains(&name)) {
                listed.push(name);
            }
        }
        error
    }
}

fn push_expected(message: &mut String, names: &Names<'_>, expected: &[Expectation]) {
    let mut items: Vec<(&str, String)> = Vec::new();
    for &Expectation { terminal, labelled, spacing } in expected {
        let item = labelled.and_then(|rule| names.label(rule)).unwrap_or(names.in_message(terminal));
        let is_literal = labelled.is_none() && names.is_literal(terminal);
        let key = if is_literal && item.starts_with('`') { names.terminal(terminal) } else { item };
        let key = if spacing == Spacing::LineBreak { LAST_KEY } else { key };
        let item = spacing.describe(item);
        if !items.iter().any(|(_, other)| *other == item) {
            let place = items.iter().position(|&(other, _)| terminal != 0 && other > key);
            items.insert(place.unwrap_or(items.len()), (key, item));
        }
    }
    for (index, (_, item)) in items.iter().enumerate() {
        message.add(match index {
            0 => "expected ",
            _ if index + 1 == items.len() => " or ",
            _ => ", ",
        });
        message.add(item);
    }
    message.add(if items.is_empty() { "unexpected " } else { ", found " });
}

/// Adds `text` in backquotes, escaped and cut short.
#[inline(never)]
pub(crate) fn push_quoted(message: &mut String, text: RawInput<'_>) {
    message.add("`");
    text.push_escaped(message, MAX_QUOTE_LENGTH);
    message.add("`");
}
