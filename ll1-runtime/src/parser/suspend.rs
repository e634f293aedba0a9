//! A recogniser that can wait for more input.

use super::{Failure, Fork, Frame, Graph, Outcome, Parser, Patch, StackSearchCache};
use alloc::vec::Vec;

/// All of a parser and its one fork that does not borrow the input.
pub(crate) struct Suspended {
    frames: Vec<Frame>,
    search_cache: StackSearchCache,
    graph: Graph,
    anchor: Fork,
}

impl Parser<'_> {
    /// Keeps what `anchor` needs in order to go on.
    pub fn suspend(self, anchor: Fork) -> Suspended {
        Suspended { frames: self.machine.frames, search_cache: self.search_cache, graph: self.graph, anchor }
    }

    /// Gives the fork back. From then on the parser only holds its stack, and must not move.
    pub fn resume(&mut self, Suspended { frames, search_cache, graph, anchor }: Suspended) -> Fork {
        (self.machine.frames, self.search_cache, self.graph) = (frames, search_cache, graph);
        anchor
    }

    /// Runs a copy of `anchor` until it takes no further token, which may be by accepting.
    pub fn scout(&mut self, anchor: &Fork) -> (Fork, Failure) {
        let (mut scout, unchanged) = (anchor.clone(), Patch::NONE);
        loop {
            if !scout.has_split() && !anchor.has_split() {
                self.graph.clear();
            }
            let (token, outcome) = self.try_next(&mut scout, &unchanged);
            if outcome != Outcome::Matched {
                let count = scout.cursor.count;
                return (scout, Failure { count, token, outcome });
            }
        }
    }

    /// Runs the only fork until it has matched `count` tokens. Its frames then become the parser's, so that
    /// copying it costs the same at any depth.
    pub fn move_anchor(&mut self, anchor: &mut Fork, count: usize) {
        let unchanged = Patch::NONE;
        while anchor.cursor.count < count {
            if !anchor.has_split() {
                self.graph.clear();
            }
            if self.try_next(anchor, &unchanged).1 != Outcome::Matched {
                break;
            }
        }
        self.search_cache.truncate(anchor.depth);
        self.machine.frames.truncate(anchor.depth);
        self.machine.frames.append(&mut anchor.machine.frames);
        anchor.depth = self.machine.frames.len();
    }
}
