//! Searches down a deep stack, without walking the same frames for each error.
//!
//! A list written with right recursion leaves a frame for each item. Every trial of a token that ends
//! the list would pass them all, and recovery would be quadratic.

use alloc::vec::Vec;

/// A search may take a shortcut from each multiple of this depth.
const BLOCK: usize = 32;

/// What a search finds in one frame.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Verdict {
    Stop,
    /// Every search with this key passes the frame.
    Pass,
    /// This search passes it, because of tokens that the key does not tell.
    PassOnce,
}

#[derive(Default)]
pub(crate) struct StackSearchCache {
    /// For each block: keys, and the depth down to which a search with that key is known to pass.
    blocks: Vec<Vec<(u32, usize)>>,
    /// How many frames were passed in a way that could not be remembered.
    pub forgotten: u64,
}

impl StackSearchCache {
    /// Forgets what depends on frames above `depth`.
    pub fn truncate(&mut self, depth: usize) {
        self.blocks.truncate(depth / BLOCK + 1);
    }

    /// The highest index below `depth` at which `visit` stops.
    pub fn search(
        &mut self,
        key: u32,
        mut depth: usize,
        visit: &mut dyn FnMut(usize) -> Verdict,
    ) -> Option<usize> {
        let mut crossed = Vec::new();
        while depth > 0 {
            if depth.is_multiple_of(BLOCK) {
                let known =
                    self.blocks.get(depth / BLOCK).and_then(|block| block.iter().find(|it| it.0 == key));
                if let Some(&(_, target)) = known {
                    depth = target;
                    continue;
                }
                crossed.push(depth / BLOCK);
            }
            match visit(depth - 1) {
                Verdict::Stop => break,
                Verdict::Pass => {}
                Verdict::PassOnce => {
                    self.forgotten += 1;
                    self.remember(key, &mut crossed, depth);
                }
            }
            depth -= 1;
        }
        self.remember(key, &mut crossed, depth);
        depth.checked_sub(1)
    }

    fn remember(&mut self, key: u32, crossed: &mut Vec<usize>, target: usize) {
        while let Some(block) = crossed.pop() {
            if block * BLOCK > target {
                while self.blocks.len() <= block {
                    self.blocks.push(Vec::new());
                }
                self.blocks[block].push((key, target));
            }
        }
    }
}
