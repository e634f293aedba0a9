//! The message of a syntax error.

use super::expected::{Expectation, Expected, push_quoted};
use super::{Error, ErrorKind, Locator};
use crate::Span;
use crate::format::Names;
use crate::message::Message;
use crate::{Token, UNTERMINATED};
use alloc::string::String;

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
        let (mut message, expected) = (String::new(), Expected::new(names, self.input, expected));
        if is_chained {
            push_quoted(&mut message, text);
            message.add(" cannot be chained with the operator before it; group one of the two");
        } else {
            expected.push_to(&mut message);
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
        error.0.expected = expected.entries();
        error
    }
}
