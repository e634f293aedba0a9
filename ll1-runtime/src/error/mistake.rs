//! The sentence that tells the likely cause of a syntax error.

use super::expected::{Expectation, OPERATOR, group_name, sentence};
use super::spelling::{Word, distance};
use super::{Error, ErrorKind, Locator};
use crate::format::Names;
use crate::gap::Gap;
use crate::message::Message;
use crate::{RawInput, Span, Token};
use alloc::string::String;
use alloc::vec::Vec;

/// A summary quotes at most this many characters of the input.
const MAX_QUOTE_LENGTH: usize = 24;

/// And it names at most this many missing tokens.
const MAX_MISSING: usize = 5;

/// A bracket, or a keyword such as `do`, that waits for its closer.
#[derive(Clone, Copy)]
pub(crate) struct Opener {
    pub token: Token,
    pub closer: u16,
}

/// What the writer is taken to have got wrong.
pub(crate) struct Mistake<'a> {
    /// The token that should not be there.
    pub removed: Option<Token>,
    /// What should be.
    pub inserted: &'a [(u16, Gap)],
    /// Where.
    pub offset: usize,
    /// Whether that is just before the token at fault, or in its place.
    pub is_at_error: bool,
    /// Whether `inserted` ends its line.
    pub ends_line: bool,
    /// The innermost there.
    pub opener: Option<Opener>,
}

impl Mistake<'_> {
    pub fn span(&self) -> Span {
        self.removed.map_or(Span::new(self.offset, self.offset), |token| Span::new(token.start, token.end))
    }
}

impl Locator<'_> {
    /// A token as a summary calls it.
    #[inline(never)]
    pub fn quoted(&self, names: &Names<'_>, token: Token) -> String {
        let text = self.input.slice(token.start..token.end);
        if text.as_bytes().trim_ascii().is_empty() && token.kind < names.terminal_count() {
            return names.in_message(token.kind).into();
        }
        quoted(text)
    }

    /// Puts the mistake into the summary of `error`, unless the error has a plain cause of its own.
    pub fn blame(
        &mut self,
        error: &mut Error,
        names: &Names<'_>,
        expected: &[Expectation],
        mistake: &Mistake<'_>,
    ) {
        let Mistake { removed, inserted, is_at_error, ends_line, opener, .. } = *mistake;
        let is_end = error.kind() == ErrorKind::UnexpectedEnd && is_at_error;
        let is_closed = |it: &Opener| {
            let count = |kind| inserted.iter().filter(|&&(terminal, _)| terminal == kind).count();
            count(it.closer) > count(it.token.kind)
        };
        let is_open = |it: &Opener| is_closed(it) || is_end || removed.is_none() && inserted.is_empty();
        let opener = opener.filter(|it| is_open(it) && !error.0.has_cause);
        error.0.opener = opener.map(|it| Span::new(it.token.start, it.token.end)).filter(|it| !it.is_empty());
        let old = removed.map(|token| self.quoted(names, token)).unwrap_or_default();
        let new = |terminal: u16| {
            // One that closes or is nearly what was written is no arbitrary member of its group.
            let is_near =
                removed.is_some_and(|it| distance(names.literal(it.kind), names.literal(terminal)).is_some());
            let is_arbitrary = is_at_error && !is_near && opener.is_none_or(|it| it.closer != terminal);
            let group = expected.iter().find(|it| is_arbitrary && it.terminal == terminal);
            group
                .and_then(|it| group_name(names, expected, it))
                .unwrap_or_else(|| names.in_message(terminal).into())
        };
        let is_typo = |token, keyword| {
            let word = Word::new(names, self.input.as_bytes(), token).filter(|_| names.is_word(keyword));
            word.is_some_and(|word| word.slip_for(names.literal(keyword)).is_some())
        };
        let summary = match (removed, inserted, opener) {
            (Some(token), &[(word, _)], _) if is_typo(token, word) => {
                ["unknown word ", &old, ": did you mean ", names.in_message(word), "?"].concat()
            }
            _ if error.0.has_cause => return,
            (Some(token), [], _) if names.closed_bracket(token.kind).is_some() => {
                ["unmatched ", &old].concat()
            }
            (Some(_), [], _) => ["unexpected ", &old].concat(),
            (Some(_), &[(terminal, _), ..], _) => ["expected ", &new(terminal), ", found ", &old].concat(),
            (None, _, Some(Opener { token, .. }))
                if is_end || inserted.is_empty() || ends_line && !is_at_error =>
            {
                [&self.quoted(names, token), " is never closed"].concat()
            }
            (None, &[(terminal, _)], None) if is_at_error && stands_for_name(names, expected, terminal) => {
                return;
            }
            (None, &[(terminal, _)], None) if is_at_error && is_line_end(names, terminal) => {
                let operator = expected
                    .iter()
                    .find_map(|it| group_name(names, expected, it).filter(|it| it == OPERATOR));
                let items = Vec::from_iter(operator.into_iter().chain([names.in_message(terminal).into()]));
                let summary = sentence(&items, &quoted(self.input.slice(error.span())));
                return self.summarize(error, summary, error.span());
            }
            (None, &[(terminal, _)], _) => {
                let name = new(terminal);
                ["missing ", name.strip_prefix("a ").or(name.strip_prefix("an ")).unwrap_or(&name)].concat()
            }
            _ => match list_missing(names, inserted) {
                (list, true) if !list.is_empty() => list,
                _ if !ends_line => return,
                (list, _) => ["unfinished line", if list.is_empty() { "" } else { ": " }, &list].concat(),
            },
        };
        self.summarize(error, summary, mistake.span());
    }
}

fn is_line_end(names: &Names<'_>, terminal: u16) -> bool {
    matches!(names.terminal(terminal), "NEWLINE" | "\n")
}

/// Whether `terminal` is a keyword in a place where a token such as a name would do as well.
fn stands_for_name(names: &Names<'_>, expected: &[Expectation], terminal: u16) -> bool {
    let mut plain = expected.iter().filter(|it| it.rule.is_none() && it.terminal != 0);
    names.is_word(terminal)
        && plain.clone().any(|it| it.terminal == terminal)
        && plain.any(|it| !names.is_literal(it.terminal) && !is_line_end(names, it.terminal))
}

/// `text` in backquotes, escaped and cut short.
#[inline(never)]
pub(super) fn quoted(text: RawInput<'_>) -> String {
    let mut quoted = String::from("`");
    text.push_escaped(&mut quoted, MAX_QUOTE_LENGTH);
    quoted.add("`");
    quoted
}

/// Names the first literals of `inserted`, and tells whether it has nothing else. Any other token is a mere stand-in.
fn list_missing(names: &Names<'_>, inserted: &[(u16, Gap)]) -> (String, bool) {
    let literals = inserted.iter().filter(|&&(terminal, _)| names.is_literal(terminal));
    let (mut list, count) = (String::new(), literals.clone().count());
    for (index, &(terminal, _)) in literals.enumerate().take(MAX_MISSING + 1) {
        list.add(match index {
            0 => "missing ",
            _ if index + 1 == count || index == MAX_MISSING => " and ",
            _ => ", ",
        });
        list.add(if index == MAX_MISSING { "more" } else { names.in_message(terminal) });
    }
    (list, count == inserted.len())
}
