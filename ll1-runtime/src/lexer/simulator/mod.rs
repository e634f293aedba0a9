//! Longest match by its definition: each token's NFA is run by itself, and the best answer wins.
//!
//! Only a lexer with `#[not_before]`, `^`, `\z` or a recursive fragment links this, and it asks only where its
//! DFA does not stop in an accepting state.

mod program;
mod threads;

pub use program::{
    ACCEPT, ANCHORED, AT_END, CALL, CONTEXTUAL, ENTRY_WIDTH, FORK, LAZY, OPERATION_BITS, READ,
};
pub use threads::MAX_OPEN_CALLS;

use super::failures::STRIDE;
use super::state::{Lexer, LexerTable, Match, Simulator};
use crate::gap::starts_line;
use crate::token::{SKIP, UNTERMINATED};
pub(crate) use program::Program;
use threads::Threads;

impl Simulator {
    /// The only value.
    pub const THREADS: Self = Self(longest_match);
}

impl Lexer<'_> {
    /// How many characters the simulator has read, counting each time.
    pub fn simulated_steps(&self) -> u64 {
        self.cache.get().map_or(0, Threads::steps)
    }
}

fn longest_match(
    lexer: &mut Lexer<'_>,
    position: usize,
    valid_set: u16,
    wanted: &dyn Fn(u16) -> bool,
) -> Match {
    let Lexer { table, input, start, failures, cache, .. } = lexer;
    let program = Program::new(table.program);
    let threads = cache.get_or_insert_with(|| Threads::new(program));
    let stands_before = |set, offset| {
        table.class(*input, offset).is_some_and(|(class, _)| program.contains(set, class as u32))
    };
    let (mut best, mut has_contextual) = (Match::none(position), false);
    // The next character may still put a guarded token out, and leave the match to a shorter one.
    let (mut has_open_guard, mut has_wanted_match) = (false, false);
    let first = table.class(*input, position).map(|(class, _)| class as u32);
    for entry in first.into_iter().flat_map(|class| program.entries(valid_set, class)) {
        // Contextual tokens come first, so this is known in time.
        if has_contextual && entry.kind == SKIP {
            continue;
        }
        let mut run = threads.run(table, *input, entry, position);
        let is_guarded = entry.guard != 0;
        best.stop = best.stop.max(run.stop);
        // It is run all the same, since the DFA has read that far, and must not do so again and again.
        if entry.flags & ANCHORED != 0 && position > *start && !starts_line(input.as_bytes(), position) {
            continue;
        }
        has_open_guard |= is_guarded && run.end == input.len();
        has_wanted_match |= run.end > position && wanted(entry.kind);
        best.is_cut |= run.is_cut && wanted(entry.kind) || has_open_guard && has_wanted_match;
        if is_guarded && stands_before(entry.guard, run.end) {
            run.end = 0;
        }
        if run.past_limit > run.end {
            return Match { kind: UNTERMINATED, until: LexerTable::NONE, end: input.len(), ..best };
        }
        has_contextual |= run.end > position && entry.flags & CONTEXTUAL != 0;
        if run.end > best.end {
            best = Match { kind: entry.kind, until: entry.until, end: run.end, ..best };
        }
    }
    if best.stop - best.end > STRIDE {
        failures.until = failures.until.max(best.stop);
    }
    best
}
