//! The message of a syntax error.

use super::expected::{Expectation, Expected, push_quoted, sentence};
use super::mistake::quoted;
use super::{Error, ErrorKind, Locator};
use crate::Span;
use crate::format::Names;
use crate::message::Message;
use crate::{Token, UNTERMINATED};
use alloc::string::String;

/// A message that would list more is replaced by the summary.
const MAX_LISTED: usize = 6;

impl Locator<'_> {
    /// Makes `lexeme`, a string or comment that never closes, the cause of an error. `is_around` tells that it was read
    /// as shorter tokens.
    pub fn name_unclosed(&mut self, error: &mut Error, lexeme: Token, is_comment: bool, is_around: bool) {
        let span = Span::new(lexeme.start, lexeme.end);
        let text = self.input.slice(span);
        if is_around && !error.0.is_summarized {
            let ((line, column), message) = (self.locate(span.start), &mut error.0.message);
            message.add("; ");
            push_quoted(message, text);
            message.add(&alloc::format!(", at {line}:{column}, is never closed"));
            error.0.mention = Some((line, column));
        }
        let has_quote = text.as_bytes().iter().take(4).any(|byte| b"\"'`".contains(byte));
        let summary = match has_quote || lexeme.kind == UNTERMINATED {
            _ if is_comment => "unclosed comment".into(),
            true => "unclosed string".into(),
            false => [&quoted(text), " is never closed"].concat(),
        };
        error.0.has_cause = true;
        self.summarize(error, summary, span);
    }

    /// `expected` is in the order of `Names::sorted`. The token that was found may come with a name of its own.
    pub fn syntax_error(
        &mut self,
        names: &Names<'_>,
        (found, name): (Token, Option<&str>),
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
        // Such as the end of input, or an indent from the user's lexer.
        let unspelt = if is_terminal { names.in_message(found.kind) } else { "an invalid token" };
        let (mut long, mut short) = (String::new(), quoted(text));
        match name.or((text.len() == 0).then_some(unspelt)) {
            Some(name) => (long, short) = (name.into(), name.into()),
            None => push_quoted(&mut long, text),
        }
        let is_word = text.characters().nth(1).is_some();
        long.add(match kind {
            ErrorKind::ChainedOperator => {
                " cannot be chained with the operator before it; group one of the two"
            }
            ErrorKind::UnterminatedToken => ", which never ends",
            // Such as a string with no closing quote, which looks like what was expected.
            ErrorKind::InvalidToken if is_word && name.is_none() => ", which is not a valid token",
            _ => "",
        });
        let all = Expected::new(names, self.input, expected);
        let items = all.items();
        let mut error = self.error(kind, span, if is_chained { long } else { sentence(&items, &long) });
        let details = &mut *error.0;
        (details.expected, details.found) = (all.entries(), is_terminal.then_some(found.kind));
        details.terminals = expected.iter().map(|it| it.terminal).collect();
        if !is_chained {
            (details.is_summarized, details.has_cause) = (items.len() > MAX_LISTED, !is_terminal);
            let summary = match kind {
                ErrorKind::InvalidToken if is_word || text.len() > 0 && details.is_summarized => {
                    [if is_word { "invalid token " } else { "unexpected character " }, &short].concat()
                }
                _ => sentence(&all.folded(), &short),
            };
            self.summarize(&mut error, summary, span);
        }
        error
    }
}
