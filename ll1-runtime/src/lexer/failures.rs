//! What failed walks of the DFA leave at their checkpoints.

use alloc::vec::Vec;

/// The distance between checkpoints. A walk that fails within this many bytes is not worth remembering.
pub(super) const STRIDE: usize = 64;

/// What failed walks have left behind. It allocates only once there is one.
#[derive(Clone, Debug, Default)]
pub(super) struct Failures {
    /// For each checkpoint, its newest entry, counted from 1.
    newest: Vec<usize>,
    pub entries: Vec<Failure>,
    /// Where the furthest of them stopped.
    pub until: usize,
}

/// A walk that passed a checkpoint in `state` and accepted nothing after it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Failure {
    pub state: u16,
    pub last_state: u16,
    pub stop: usize,
    /// The checkpoint's entry before this one, counted from 1.
    pub older: usize,
}

impl Failures {
    pub fn find(&self, checkpoint: usize, state: u16) -> Option<Failure> {
        let mut link = *self.newest.get(checkpoint)?;
        loop {
            let failure = self.entries[link.checked_sub(1)?];
            if failure.state == state {
                return Some(failure);
            }
            link = failure.older;
        }
    }

    /// Tells the entries from `first` on the state and the offset at which their walk ended, and links each to its
    /// checkpoint.
    pub fn complete(&mut self, first: usize, last_checkpoint: usize, last_state: u16, stop: usize) {
        if first == self.entries.len() {
            return;
        }
        self.until = self.until.max(stop);
        self.newest.resize(self.newest.len().max(last_checkpoint + 1), 0);
        for (index, newest) in
            (first..self.entries.len()).rev().zip(self.newest[..=last_checkpoint].iter_mut().rev())
        {
            let older = core::mem::replace(newest, index + 1);
            self.entries[index] = Failure { last_state, stop, older, ..self.entries[index] };
        }
    }
}
