//! Finds a node's parent, which the nodes do not store.
//!
//! In preorder, the parent is the nearest node before it whose subtree reaches it. To pass a long list of elder
//! siblings quickly, each block of 64 nodes notes how far its subtrees reach, each block of 64 blocks too, and so
//! on. The notes are made when they are first needed.

use super::raw::RawNode;
use alloc::vec::Vec;
use core::sync::atomic::AtomicUsize;
use core::sync::atomic::Ordering::Relaxed;

const BLOCK: usize = 64;

/// For each level from the lowest, the reach of each whole block, or 0. Atomics keep a tree `Sync`.
pub(super) struct Parents(Vec<AtomicUsize>);

impl Clone for Parents {
    fn clone(&self) -> Self {
        Self(self.0.iter().map(|reach| AtomicUsize::new(reach.load(Relaxed))).collect())
    }
}

impl Parents {
    pub fn new(nodes: &[RawNode]) -> Self {
        Self(core::iter::repeat_with(AtomicUsize::default).take(nodes.len() / (BLOCK - 1)).collect())
    }

    pub fn of(&self, nodes: &[RawNode], index: usize) -> Option<usize> {
        let last_reaching = |level, units: core::ops::Range<usize>| {
            units.rev().find(|&unit| self.reach(nodes, level, unit) > index)
        };
        let (mut level, mut unit) = (0, index);
        let found = loop {
            match last_reaching(level, unit - unit % BLOCK..unit) {
                Some(found) => break found,
                None if unit < BLOCK => return None,
                None => (level, unit) = (level + 1, unit / BLOCK),
            }
        };
        (0..level)
            .rev()
            .try_fold(found, |block, level| last_reaching(level, block * BLOCK..(block + 1) * BLOCK))
    }

    /// The index past the subtrees of a node, at level 0, or of a block. It recurses once for each level.
    fn reach(&self, nodes: &[RawNode], level: u32, unit: usize) -> usize {
        if level == 0 {
            return unit + 1 + nodes[unit].size();
        }
        let lower_levels: usize = (1..level).map(|lower| nodes.len() / BLOCK.pow(lower)).sum();
        let note = &self.0[lower_levels + unit];
        if note.load(Relaxed) == 0 {
            let parts = (unit * BLOCK..(unit + 1) * BLOCK).map(|part| self.reach(nodes, level - 1, part));
            note.store(parts.fold(0, usize::max), Relaxed);
        }
        note.load(Relaxed)
    }
}
