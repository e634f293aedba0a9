//! The place where completion is asked for. Forks stop there, so that later text has no say in any repair.

use super::{Cursor, Fork, Machine, Outcome, Parser, Patch};
use crate::Token;

pub(crate) struct Caret {
    /// A byte of the token to complete.
    offset: usize,
    /// What a fork gets for that token.
    pub outcome: Outcome,
    /// The parser as it stood before that token, if recovery has taken it further.
    saved: Option<(Machine, Cursor)>,
}

impl Caret {
    pub fn new(offset: usize, outcome: Outcome) -> Self {
        Self { offset, outcome, saved: None }
    }

    pub fn is_reached_by(&self, token: Token) -> bool {
        token.end > self.offset
    }
}

impl Parser<'_> {
    /// What a fork gets instead of its next token, if that reaches the caret.
    #[cold]
    pub(super) fn stop_at_caret(&mut self, fork: &Fork, patch: &Patch) -> Option<(Token, Outcome)> {
        let (token, _) = self.next_token(fork, patch);
        self.caret.as_ref().filter(|caret| caret.is_reached_by(token)).map(|caret| (token, caret.outcome))
    }

    /// To be called before the parser matches or skips `token`.
    #[inline]
    pub fn note_caret(&mut self, token: Token) {
        if let Some(caret) = self.caret.as_mut().filter(|caret| caret.is_reached_by(token)) {
            caret.saved.get_or_insert_with(|| (self.machine.clone(), self.cursor));
        }
    }

    /// Takes the parser back to the caret, if it has passed it.
    pub fn return_to_caret(&mut self) {
        if let Some((machine, cursor)) = self.caret.as_mut().and_then(|caret| caret.saved.take()) {
            (self.machine, self.cursor) = (Machine { lowest: 0, ..machine }, cursor);
        }
    }
}
