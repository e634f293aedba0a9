//! Trees of a grammar with `#![max_depth(n)]`.

use super::build::TreeBuilder;
use crate::Token;
use crate::format::Call;
use crate::parser::{Consumer, FastPath, Listener};
use crate::recovery::Nesting;

/// A builder that stops where the input nests too deeply.
pub(super) struct DepthLimited<'a> {
    pub builder: TreeBuilder<'a>,
    pub nesting: Nesting<'a>,
    /// The token that the parser is at. The builder never gets the one at which the limit is passed.
    pub next: Token,
}

impl Listener for DepthLimited<'_> {
    fn look(&mut self, token: Token) {
        self.next = token;
    }

    fn match_end(&mut self) {
        self.builder.match_end();
    }

    #[inline]
    fn predict(&mut self, call: Call, production: u16) {
        self.nesting.predict(call, production);
    }

    fn resume(&mut self) {
        self.nesting.resume();
    }

    #[inline(always)]
    fn act(&mut self, action: u32) {
        self.builder.act(action);
    }
}

impl Consumer for DepthLimited<'_> {
    fn set_valid_set(&mut self, valid_set: u16) {
        self.builder.set_valid_set(valid_set);
    }

    fn token(&mut self, token: Token, index: usize) {
        if !self.is_done() {
            self.builder.token(token, index);
        }
    }

    fn skipped_until(&mut self, end: usize) {
        self.builder.skipped_until(end);
    }

    fn insert(&mut self, terminal: u16) {
        self.builder.insert(terminal);
    }

    fn is_done(&self) -> bool {
        self.nesting.is_too_deep
    }

    fn take_fast_path(&mut self, path: FastPath<'_, '_>) {
        path.run(self);
    }
}
