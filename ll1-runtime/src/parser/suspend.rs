//! A recogniser that can wait for more input.

use super::open_cells::Gll;
use super::{Frame, Parser, Patch, Runner, SpeculativeParser, StackSearchCache, Stop};
use alloc::boxed::Box;
use alloc::vec::Vec;

/// All of a parser and its one speculative parser that does not borrow the input.
pub(crate) struct Suspended {
    frames: Vec<Frame>,
    search_cache: StackSearchCache,
    gll: Option<Box<dyn Gll>>,
    anchor: SpeculativeParser,
}

impl Parser<'_> {
    /// Keeps what `anchor` needs in order to go on.
    pub fn suspend(self, anchor: SpeculativeParser) -> Suspended {
        Suspended { frames: self.machine.frames, search_cache: self.search_cache, gll: self.gll, anchor }
    }

    /// Gives the anchor back. From then on the real parser only holds the stack, and must not move.
    pub fn resume(
        &mut self,
        Suspended { frames, search_cache, gll, anchor }: Suspended,
    ) -> SpeculativeParser {
        (self.machine.frames, self.search_cache, self.gll) = (frames, search_cache, gll);
        anchor
    }

    /// Runs a copy of `anchor` until it takes no further token, which may be by accepting.
    pub fn scout(&mut self, anchor: &SpeculativeParser) -> (SpeculativeParser, Stop) {
        let mut scout = anchor.clone();
        let runner = if anchor.is_in_gll() { Runner::Beside(&mut scout) } else { Runner::Sole(&mut scout) };
        let stop = self.run_until(runner, usize::MAX, &Patch::NONE);
        (scout, stop.expect("no input has that many tokens"))
    }

    /// Runs the only speculative parser until it has matched `count` tokens. Its frames then become the real
    /// parser's, so that copying the anchor costs the same at any depth.
    pub fn move_anchor(&mut self, anchor: &mut SpeculativeParser, count: usize) {
        self.run_until(Runner::Sole(anchor), count, &Patch::NONE);
        self.search_cache.truncate(anchor.depth);
        self.machine.frames.truncate(anchor.depth);
        self.machine.frames.append(&mut anchor.machine.frames);
        anchor.depth = self.machine.frames.len();
    }
}
