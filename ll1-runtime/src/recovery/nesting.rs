//! How deep the parser is in the user's recursive rules, which `#![max_depth(n)]` limits.
//!
//! A level is a recursive rule that is entered with symbols still to match after it. In
//! `A -> "(" A ")" | "-" A | "x"`, a bracket is a level and a minus is not.

use crate::RawTable;
use crate::format::{Call, RawRule};
use crate::parser::Listener;
use alloc::vec::Vec;

#[derive(Clone, Copy, Default)]
struct Depth {
    levels: usize,
    /// Whether a helper rule under way has symbols after it.
    has_more: bool,
}

/// Counts the levels from the parser's moves.
pub(crate) struct Nesting<'a> {
    table: &'a RawTable<'a>,
    pub max_depth: usize,
    current: Depth,
    /// One for each frame of the parser.
    outer: Vec<Depth>,
    /// Whether the limit was ever passed.
    pub is_too_deep: bool,
}

impl<'a> Nesting<'a> {
    pub fn new(table: &'a RawTable<'a>, max_depth: usize) -> Self {
        Self { table, max_depth, current: Depth::default(), outer: Vec::new(), is_too_deep: false }
    }
}

impl Listener for Nesting<'_> {
    fn predict(&mut self, call: Call, _: u16) {
        if !call.has(Call::IS_LAST) {
            self.outer.push(self.current);
        }
        self.current.has_more |= call.has(Call::HAS_MORE);
        if self.table.is_user_rule(call.rule) {
            let nests = self.current.has_more && self.table.rule(call.rule).has(RawRule::RECURSIVE);
            self.current = Depth { levels: self.current.levels + usize::from(nests), has_more: false };
        }
        self.is_too_deep |= self.current.levels > self.max_depth;
    }

    fn resume(&mut self) {
        self.current = self.outer.pop().unwrap_or_default();
    }
}
