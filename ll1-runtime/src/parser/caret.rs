//! The place where completion is asked for. Speculative parsers stop there, so that later text has no say in any
//! repair.

use super::{Cursor, Machine, Outcome};
use crate::Token;

pub(crate) struct Caret {
    /// A byte of the token to complete.
    offset: usize,
    /// What a speculative parser gets for that token.
    pub outcome: Outcome,
    /// The parser as it stood before that token, if recovery has taken it further.
    pub(super) saved: Option<(Machine, Cursor)>,
}

impl Caret {
    pub fn new(offset: usize, outcome: Outcome) -> Self {
        Self { offset, outcome, saved: None }
    }

    pub fn is_reached_by(&self, token: Token) -> bool {
        token.end > self.offset
    }
}
