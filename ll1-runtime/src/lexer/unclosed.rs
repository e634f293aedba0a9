//! Strings and comments that never close, and so were read as shorter tokens.
//!
//! With the tokens `/` and `*`, an open `/*` is those two, and the error comes later. Its message names the comment.

use super::{INVALID, Lexer, LexerTable, Match, SKIP, Token, UNTERMINATED};
use crate::Span;

impl Lexer<'_> {
    /// The string or comment around `offset` that never closes, among the lexemes read so far.
    pub(crate) fn unclosed_around(&self, offset: usize) -> Option<Span> {
        self.unclosed.spans.iter().copied().find(|span| span.start <= offset && offset <= span.end)
    }

    /// Whether `token` is read from a comment that the input ends in.
    pub(crate) fn is_in_unclosed_comment(&mut self, token: Token) -> bool {
        let is_no_token = matches!(token.kind, INVALID | UNTERMINATED);
        let around = self.unclosed_around(token.start).map(|span| span.start);
        around.or(is_no_token.then_some(token.start)).is_some_and(|start| {
            (0..self.table.valid_set_count()).any(|set| {
                self.could_become(start, set, &|kind| kind == SKIP)
                    && !self.could_become(start, set, &|kind| kind < SKIP)
            })
        })
    }

    /// Takes note if `found` at `start` is the fall-back of one that breaks off at the end of a line or the input.
    pub(super) fn note_unclosed(&mut self, start: usize, valid_set: u16, found: Match) {
        let is_line_end = matches!(self.input.as_bytes().get(found.stop), None | Some(b'\n' | b'\r'));
        if found.stop <= found.end.max(self.unclosed.checked) || !is_line_end {
            return;
        }
        self.unclosed.checked = found.stop;
        let walk = self.walk(start, self.table.start(valid_set));
        // Only a token that nests reads further than the DFA does.
        if self.table.cell(walk.state, LexerTable::BODY) != LexerTable::NONE || walk.position < found.stop {
            self.unclosed.spans.push(Span::new(start, found.stop));
        }
    }
}
