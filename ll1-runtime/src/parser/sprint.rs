//! The machine's loop for the long stretches of input where nothing is special.
//!
//! A *sprint* stops before any token that the machine does not simply match: the end, an error, an open cell. The
//! moves that it made on that token stand, and feeding the token again goes on from them. So the general code needs
//! to know nothing of sprints.

use super::machine::Rest;
use super::{Cursor, Listener, Machine, Parser, Reader};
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
    if !reader.is_plain() || cursor.count >= limit {
        return;
    }
    let (offset, count) = (cursor.position.offset, cursor.count);
    let mut lexemes = Lexemes { reader, token: Token::default(), offset, count, limit };
    if let Some(kind) = lexemes.read(machine.valid_set, listener) {
        machine.feed(table, kind, &mut lexemes, listener);
    }
    if lexemes.count > count {
        *cursor = Cursor { position: Position::new(lexemes.offset), count: lexemes.count };
    }
}

/// The input of a sprint, straight from the lexer.
struct Lexemes<'r, 'a> {
    reader: &'r mut Reader<'a>,
    /// The one that the machine is at.
    token: Token,
    /// The end of the last token that is matched.
    offset: usize,
    count: usize,
    limit: usize,
}

impl Lexemes<'_, '_> {
    /// The kind of the token after `offset`, unless the input ends.
    #[inline(always)]
    fn read(&mut self, valid_set: u16, listener: &mut impl SprintListener) -> Option<u16> {
        let mut start = self.offset;
        loop {
            match self.reader.lexer.scan(start, valid_set) {
                (SKIP, end) => listener.pass_over(core::mem::replace(&mut start, end), end),
                (0, _) => return None,
                (kind, end) => {
                    self.token = Token { kind, start, end };
                    listener.look(self.token);
                    return Some(kind);
                }
            }
        }
    }
}

impl<L: SprintListener> Rest<L> for Lexemes<'_, '_> {
    #[inline(always)]
    fn advance(&mut self, valid_set: u16, listener: &mut L) -> Option<u16> {
        listener.take(self.token);
        (self.offset, self.count) = (self.token.end, self.count + 1);
        if self.count < self.limit { self.read(valid_set, listener) } else { None }
    }

    #[inline(always)]
    fn peeker(&mut self) -> impl FnMut(usize, u16) -> u16 {
        let (lexer, start) = (&mut self.reader.lexer, self.token.end);
        let mut offset = start;
        move |distance, valid_set| {
            let token = lexer.next(if distance == 1 { start } else { offset }, valid_set);
            offset = token.end;
            token.kind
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
