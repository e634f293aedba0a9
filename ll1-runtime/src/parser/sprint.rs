//! The machine's loop for the long stretches of input where nothing is special.
//!
//! A *sprint* stops before any token that the machine does not simply match: the end, an error, an open cell. The
//! moves that it made on that token stand, and feeding the token again goes on from them. So the general code needs
//! to know nothing of sprints.

use super::{Cursor, Listener, Machine, Outcome, Parser, Patch, Reader};
use crate::layout::Position;
use crate::{RawTable, SKIP, Token};

/// The fewest tokens between two checkpoints. It is far more than any decision peeks at.
const CHECKPOINT_DISTANCE: usize = 256;

/// Also hears of the lexemes of a sprint.
pub(crate) trait SprintListener: Listener {
    /// Skipped text is read. The sprint may stop before the token after it.
    #[inline]
    fn pass_over(&mut self, _start: usize, _end: usize) {}

    #[inline]
    fn take(&mut self, _token: Token) {}
}

impl SprintListener for () {}

/// Matches tokens until `cursor` counts `limit`, or else stops earlier. The reader counts none of this as work.
#[inline(always)]
pub(crate) fn sprint(
    table: &RawTable<'_>,
    reader: &mut Reader<'_>,
    (machine, cursor): (&mut Machine, &mut Cursor),
    limit: usize,
    listener: &mut impl SprintListener,
) {
    if !reader.is_plain() {
        return;
    }
    let (mut start, unchanged) = (cursor.position.offset, Patch::NONE);
    while cursor.count < limit {
        let (kind, end) = reader.lexer.scan(start, machine.mode);
        let token = Token { kind, start: core::mem::replace(&mut start, end), end };
        match kind {
            0 => return,
            SKIP => listener.pass_over(token.start, end),
            _ => {
                listener.look(token);
                let after = Cursor { position: Position::new(end), count: cursor.count + 1 };
                if machine.feed(table, kind, &mut reader.peeker(after, &unchanged), listener)
                    != Outcome::Matched
                {
                    return;
                }
                listener.take(token);
                *cursor = after;
            }
        }
    }
}

/// The one copy that builds nothing.
#[inline(never)]
pub(super) fn recognize(
    table: &RawTable<'_>,
    reader: &mut Reader<'_>,
    run: (&mut Machine, &mut Cursor),
    limit: usize,
) {
    sprint(table, reader, run, limit, &mut ());
}

impl Parser<'_> {
    /// Moves a new parser, in one pass, to a little before the first token that a sprint stops at.
    pub(super) fn skip_valid_prefix(&mut self) {
        let (mut machine, mut cursor) = (self.machine.clone(), self.cursor);
        loop {
            // A deep stack is copied rarely, so the time stays linear.
            let limit = cursor.count + CHECKPOINT_DISTANCE.max(machine.frames.len());
            let checkpoint = (machine.clone(), cursor);
            recognize(self.table, &mut self.reader, (&mut machine, &mut cursor), limit);
            if cursor.count < limit {
                return;
            }
            // Only now is it certain that no decision before the checkpoint has seen the bad token.
            (self.machine, self.cursor) = checkpoint;
        }
    }
}
