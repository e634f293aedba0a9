//! The state of the compiled machine, and its stack.

use crate::Token;
use crate::parser::{Cursor, Frame, Parser};
use crate::source::Position;
use alloc::vec::Vec;
use core::mem::{swap, take};

/// The address of a `Return`, where the machine stands once its stack is empty.
const FINISHED: u32 = 1;

/// The parts of a parser that the compiled machine works on all the time.
pub struct Registers<'p, 'a> {
    pub(super) parser: &'p mut Parser<'a>,
    pub(super) bytes: &'a [u8],
    /// Whether the source is the built-in lexer alone.
    pub(super) is_plain: bool,
    /// Those of the layout, if it only counts them in the middle of a line.
    pub(super) brackets: Option<&'a [u8]>,
    pub(super) frames: Vec<Frame>,
    /// The weakest operator that the production under way may take.
    pub level: u16,
    /// The next token. If only its first byte was read, it ends after that for now.
    pub token: Token,
    /// The valid-token set that it was read in.
    pub(super) valid_set: u16,
    /// The lexer's mode after it.
    pub mode: u16,
    /// The position before it.
    pub(super) before: Position,
    /// The position after it, unless the code scans it. Then that is the token's end.
    pub(super) after: Position,
    pub(super) count: usize,
    /// The code stops soon after `count` has come to this. It is 0 after a failure.
    pub(super) limit: usize,
}

impl<'p, 'a> Registers<'p, 'a> {
    #[inline(never)]
    pub(super) fn load(parser: &'p mut Parser<'a>, limit: usize) -> Self {
        let (Cursor { position: before, count, .. }, valid_set) = (parser.cursor, parser.machine.valid_set);
        let (token, after) = parser.tokens.token(before, valid_set);
        let (bytes, level) = (parser.tokens.lexer.bytes(), parser.machine.top.level);
        let frames = take(&mut parser.machine.frames);
        let source = &parser.tokens.source;
        let (is_plain, mode) = (source.is_lexer(), source.mode(after.layout));
        let brackets =
            parser.table.lexer.layout.filter(|_| source.only_counts_brackets()).map(|it| it.brackets);
        Self {
            parser,
            bytes,
            is_plain,
            brackets,
            frames,
            level,
            token,
            valid_set,
            mode,
            before,
            after,
            count,
            limit,
        }
    }

    /// Gives the parser its state and its frames back.
    pub(super) fn store(&mut self, address: u32) {
        let valid_set = self.parsers_valid_set();
        let Parser { machine, cursor, .. } = self.parser;
        (machine.top, machine.valid_set, machine.lowest) = (Frame::new(address, self.level), valid_set, 0);
        (cursor.position, cursor.count) = (self.before, self.count);
        swap(&mut machine.frames, &mut self.frames);
    }

    /// That of the next token, which code scans in a lane of the lexer.
    pub(super) fn parsers_valid_set(&self) -> u16 {
        self.parser.table.lexer.modes.map_or(self.valid_set, |modes| self.valid_set % modes.start(1, 0))
    }

    /// Whether the code may go on past a stop.
    #[inline(always)]
    pub fn may_go_on(&self) -> bool {
        self.count < self.limit
    }

    /// Makes the code stop, and read no further token until then. Gives an address that does not count.
    #[inline]
    pub fn fail(&mut self) -> u32 {
        (self.limit, self.token.end) = (0, self.bytes.len());
        FINISHED
    }

    /// Pushes the frame of a call that returns to `address`.
    #[inline(always)]
    pub fn push(&mut self, address: u32, level: u16) {
        self.frames.push(Frame::new(address, level));
    }

    /// The same for several calls, the last of which runs at `level`.
    #[inline(always)]
    pub fn push_all<const N: usize>(&mut self, frames: [(u32, u16); N], level: u16) {
        self.frames.extend(frames.map(|(address, level)| Frame::new(address, level)));
        self.level = level;
    }

    /// Ends a production, and gives the address to go on at.
    #[inline(always)]
    pub fn pop(&mut self) -> u32 {
        let Some(frame) = self.frames.pop() else { return FINISHED };
        self.level = frame.level;
        frame.address
    }
}
