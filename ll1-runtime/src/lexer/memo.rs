//! Keeps longest match linear where a long token keeps failing at its end.
//!
//! With the tokens `a` and `a*b`, each letter of `aaa…` would start a walk to the end of the input. So a
//! failed walk leaves its state at every checkpoint that it passed, and a later walk that reaches a
//! checkpoint in the same state knows how it will end. This is Reps's linear maximal munch, with a sparser table.

use super::Lexer;
use super::table::{Memo, Walk};
use alloc::vec::Vec;

/// The distance between checkpoints. A walk that fails within this many bytes is not worth remembering.
pub(super) const STRIDE: usize = 64;

/// What failed walks have left behind. It allocates only once there is one.
#[derive(Clone, Debug, Default)]
pub(super) struct Failures {
    /// For each checkpoint, its newest entry, counted from 1.
    newest: Vec<usize>,
    entries: Vec<Failure>,
    /// Where the furthest of them stopped.
    pub until: usize,
}

/// A walk that passed a checkpoint in `state` and accepted nothing after it.
#[derive(Clone, Copy, Debug)]
struct Failure {
    state: u16,
    last_state: u16,
    stop: usize,
    /// The checkpoint's entry before this one, counted from 1.
    older: usize,
}

impl Memo {
    /// The only value.
    pub const CHECKPOINTS: Self = Self(walk);
}

fn walk(lexer: &mut Lexer<'_>, position: usize, start: u16) -> Walk {
    let Lexer { table, input, failures, .. } = lexer;
    let input = *input;
    let mut walk = Walk::new(position, start);
    let mut checkpoint = position / STRIDE;
    // The entries from here on are for consecutive checkpoints, the last of which is `checkpoint`.
    let known = failures.entries.len();
    loop {
        let (limit, end) = ((checkpoint + 1) * STRIDE, walk.end);
        let goes_on = table.advance(&mut walk, input, limit.min(input.len())) && limit < input.len();
        if walk.end != end {
            failures.entries.truncate(known);
        }
        if !goes_on {
            break;
        }
        if let Some(failure) = failures.find(checkpoint + 1, walk.state) {
            (walk.state, walk.position) = (failure.last_state, failure.stop);
            break;
        }
        checkpoint += 1;
        if walk.end != walk.position {
            failures.entries.push(Failure { state: walk.state, last_state: 0, stop: 0, older: 0 });
        }
    }
    failures.complete(known, checkpoint, walk);
    walk
}

impl Failures {
    fn find(&self, checkpoint: usize, state: u16) -> Option<Failure> {
        let mut link = *self.newest.get(checkpoint)?;
        loop {
            let failure = self.entries[link.checked_sub(1)?];
            if failure.state == state {
                return Some(failure);
            }
            link = failure.older;
        }
    }

    /// Tells the entries from `first` on how their walk ended, and links each to its checkpoint.
    fn complete(&mut self, first: usize, last_checkpoint: usize, walk: Walk) {
        if first == self.entries.len() {
            return;
        }
        self.until = self.until.max(walk.position);
        self.newest.resize(self.newest.len().max(last_checkpoint + 1), 0);
        for (index, newest) in
            (first..self.entries.len()).rev().zip(self.newest[..=last_checkpoint].iter_mut().rev())
        {
            let older = core::mem::replace(newest, index + 1);
            self.entries[index] =
                Failure { last_state: walk.state, stop: walk.position, older, ..self.entries[index] };
        }
    }
}
