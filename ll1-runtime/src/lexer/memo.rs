//! Keeps longest match linear where a long token keeps failing at its end.
//!
//! With the tokens `a` and `a*b`, each letter of `aaa…` would start a walk to the end of the input. So a
//! failed walk leaves its state at every checkpoint that it passed, and a later walk that reaches a
//! checkpoint in the same state knows how it will end. This is Reps's linear maximal munch, with a sparser table.

use super::failures::{Failure, STRIDE};
use super::state::{Lexer, Memo, Walk};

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
    failures.complete(known, checkpoint, walk.state, walk.position);
    walk
}
