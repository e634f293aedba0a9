//! The run time of the compiled machine: the table's instructions as generated code.
//!
//! That code keeps the machine's own frames, so either can go on where the other has stopped. It knows nothing of
//! errors. After a token that does not fit, it runs on to its next stop, and the parser goes back to a checkpoint.

use super::fast_path::Unread;
use super::machine::Rest;
use super::sink::{Rewind, Sink};
use super::{Cursor, Frame, Machine, Outcome, Parser, Patch, TokenStream};
use crate::format::{Cell, GAP, NONE, Op, Peek};
use crate::lexer::UNDECIDED;
use crate::source::position::Phase;
use crate::source::{LONG, Position};
use crate::token::{DEDENT, INVALID, NEWLINE};
use crate::{Lexer, SKIP, Token};
use alloc::vec::Vec;
use core::mem::{swap, take};

/// The address of a `Return`, where the machine stands once its stack is empty.
const FINISHED: u32 = 1;

/// A grammar's compiled machine. It calls [`Turn::take`].
pub type MachineCode<O> = fn(Turn<'_, '_>, &mut O) -> Option<()>;

/// A parser that lets the compiled machine run, until soon after it has matched `limit` tokens.
pub struct Turn<'p, 'a> {
    parser: &'p mut Parser<'a>,
    limit: usize,
}

impl Turn<'_, '_> {
    /// `code` runs the instructions from an address on, and gives the address at which it has stopped. It stops at once
    /// at an address for which it has no entry. This gives none if a token has not fitted.
    ///
    /// It is inlined so that the registers and the sink are locals of the generated function, and need no pointers.
    #[inline(always)]
    pub fn take<O: Sink>(
        self,
        sink: &mut O,
        code: impl FnOnce(&mut Registers<'_, '_>, &mut O, u32) -> u32,
    ) -> Option<()> {
        let start = self.parser.machine.top.address;
        let mut registers = Registers::load(self.parser, self.limit);
        registers.token = sink.approach(registers.token, registers.valid_set);
        let mut local = sink.take();
        let stop = code(&mut registers, &mut local, start);
        *sink = local;
        registers.store(stop);
        (registers.limit > 0).then_some(())
    }
}

/// What the first byte of a lexeme tells in one valid-token set.
pub trait FirstBytes {
    /// That set.
    const VALID_SET: u16;
    /// The code of a blank. Each code below it is the kind of a token.
    const BLANK: u16;
    /// Whether any run of blanks is one lexeme.
    const JOINS_BLANKS: bool;

    /// The code of the byte at `offset`.
    fn code(bytes: &[u8], offset: usize) -> u16;

    /// The end of the run of blanks at `offset`.
    fn blanks(bytes: &[u8], offset: usize) -> usize;

    /// As [`Scan`](crate::lexer::Scan), given the code of the byte at `start`.
    fn scan(lexer: &Lexer<'_>, bytes: &[u8], start: usize, code: u16) -> (u16, usize);
}

/// The parts of a parser that the compiled machine works on all the time.
pub struct Registers<'p, 'a> {
    parser: &'p mut Parser<'a>,
    bytes: &'a [u8],
    /// Whether the source is the built-in lexer alone.
    is_plain: bool,
    /// Those of the layout, if it only counts them in the middle of a line.
    brackets: Option<&'a [u8]>,
    frames: Vec<Frame>,
    /// The weakest operator that the production under way may take.
    pub level: u16,
    /// The next token. If only its first byte was read, it ends after that for now.
    pub token: Token,
    /// The valid-token set that it was read in.
    valid_set: u16,
    /// The position before it.
    before: Position,
    /// The position after it, unless the code scans it. Then that is the token's end.
    after: Position,
    count: usize,
    /// The code stops soon after `count` has come to this. It is 0 after a failure.
    limit: usize,
}

impl Parser<'_> {
    /// As [`Self::run_until`]. Where `code` has no entry, the table's instructions run until it has one.
    pub(super) fn run_compiled<O: Rewind>(
        &mut self,
        code: MachineCode<O>,
        output: &mut O,
        limit: usize,
    ) -> Option<Outcome> {
        while self.cursor.count < limit {
            if code(Turn { parser: self, limit }, output).is_none() {
                return Some(Outcome::Stuck);
            }
            if self.cursor.count >= limit {
                break;
            }
            let needs_token =
                !matches!(self.table.op(self.machine.top.address), Op::Act(_) | Op::Return { .. });
            if !needs_token && !self.machine.is_empty(self.table) {
                self.machine.discard(self.table, output);
                continue;
            }
            match self.advance(&Patch::NONE, output).1 {
                Outcome::Matched => {}
                outcome => return Some(outcome),
            }
        }
        None
    }
}

impl<'p, 'a> Registers<'p, 'a> {
    #[inline(never)]
    fn load(parser: &'p mut Parser<'a>, limit: usize) -> Self {
        let (Cursor { position: before, count, .. }, valid_set) = (parser.cursor, parser.machine.valid_set);
        let (token, after) = parser.tokens.token(before, valid_set);
        let (bytes, level) = (parser.tokens.lexer.bytes(), parser.machine.top.level);
        let frames = take(&mut parser.machine.frames);
        let source = &parser.tokens.source;
        let is_plain = source.is_lexer();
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
            before,
            after,
            count,
            limit,
        }
    }

    /// Gives the parser its state and its frames back.
    fn store(&mut self, address: u32) {
        let Parser { machine, cursor, .. } = self.parser;
        (machine.top, machine.valid_set, machine.lowest) =
            (Frame::new(address, self.level), self.valid_set, 0);
        (cursor.position, cursor.count) = (self.before, self.count);
        swap(&mut machine.frames, &mut self.frames);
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

    /// Ends a production, and gives the address to go on at.
    #[inline(always)]
    pub fn pop(&mut self) -> u32 {
        let Some(frame) = self.frames.pop() else { return FINISHED };
        self.level = frame.level;
        frame.address
    }

    /// Fails unless the next token is of this kind.
    #[inline(always)]
    pub fn expect(&mut self, kind: u16) {
        if self.token.kind != kind {
            self.fail();
        }
    }

    /// The same for a terminal that its first byte tells. `scan` finds its end, or leaves that to the table.
    #[inline(always)]
    pub fn expect_whole(&mut self, kind: u16, scan: fn(&[u8], usize) -> Option<usize>) {
        let start = self.token.start;
        if self.token.kind == kind
            && start >= self.parser.tokens.lexer.failed_until()
            && let Some(end) = scan(self.bytes, start)
        {
            self.token.end = end;
        } else {
            self.expect(kind);
            self.scan_again();
        }
    }

    /// Finds the end of the next token, and fails if that is broken.
    #[inline(never)]
    fn scan_again(&mut self) {
        if self.limit > 0 {
            let kind;
            (kind, self.token.end) = self.parser.tokens.lexer.scan(self.token.start, self.valid_set);
            self.expect(kind);
        }
    }

    /// Moves past the next token, and takes the one after it from the parser's source.
    #[inline(always)]
    pub fn advance(&mut self, sink: &mut impl Sink, valid_set: u16) {
        (self.count, self.before, self.valid_set) = (self.count + 1, self.after, valid_set);
        self.read(sink);
    }

    #[inline(never)]
    fn read(&mut self, sink: &mut impl Sink) {
        if self.limit > 0 {
            let tokens = &mut self.parser.tokens;
            let (token, _) = tokens.source.token(&mut tokens.lexer, &mut self.after, self.valid_set);
            self.token = sink.approach(token, self.valid_set);
        }
    }

    /// As `advance`, where the source is the built-in lexer.
    #[inline(always)]
    pub fn advance_scanning<F: FirstBytes>(&mut self, sink: &mut impl Sink) {
        let (bytes, mut start) = (self.bytes, self.token.end);
        (self.count, self.before.offset, self.valid_set) = (self.count + 1, start, F::VALID_SET);
        let mut kind = F::code(bytes, start);
        if kind == F::BLANK && F::JOINS_BLANKS {
            start += 1;
            kind = F::code(bytes, start);
            if kind == F::BLANK {
                start = F::blanks(bytes, start + 1);
                kind = F::code(bytes, start);
            }
            sink.skipped(self.before.offset, start);
        }
        if kind < F::BLANK {
            return self.token = Token { kind, start, end: start + 1 };
        }
        let lexer = &self.parser.tokens.lexer;
        match if start >= lexer.failed_until() { F::scan(lexer, bytes, start, kind) } else { (UNDECIDED, 0) }
        {
            (kind, end) if kind < UNDECIDED => self.token = Token { kind, start, end },
            (SKIP, end) => {
                sink.skipped(start, end);
                self.scan_from(sink, end);
            }
            _ => self.scan_from(sink, start),
        }
    }

    #[inline(never)]
    fn scan_from(&mut self, sink: &mut impl Sink, start: usize) {
        let tell = |start, end| sink.skipped(start, end);
        self.token = self.parser.tokens.lexer.next_with_skips(start, self.valid_set, tell);
    }

    /// The same under `#![indentation]`. In the middle of a line, its filter has only brackets to count.
    #[inline(always)]
    pub fn advance_in_line<F: FirstBytes>(&mut self, sink: &mut impl Sink) {
        self.before.layout = self.after.layout;
        let (Phase::InLine, Some(brackets)) = (self.after.layout.phase, self.brackets) else {
            return self.start_line::<F>(sink);
        };
        self.advance_scanning::<F>(sink);
        match self.token.kind {
            NEWLINE if self.after.layout.brackets == 0 => self.after.layout.phase = Phase::LineStart,
            0 | NEWLINE => self.read_again(sink),
            kind => self.after.layout.count_bracket(brackets, kind),
        }
    }

    #[inline(never)]
    fn start_line<F: FirstBytes>(&mut self, sink: &mut impl Sink) {
        self.after.offset = self.token.end;
        let Some((brackets, first)) =
            self.brackets.zip(self.parser.tokens.source.start_of_plain_line(self.after))
        else {
            return self.advance(sink, F::VALID_SET);
        };
        self.advance_scanning::<F>(sink);
        if self.token.start != first || self.token.kind <= NEWLINE {
            return self.read_again(sink);
        }
        self.after.layout.phase = Phase::InLine;
        self.after.layout.count_bracket(brackets, self.token.kind);
    }

    /// Takes the next token from the parser's source after all.
    #[inline(never)]
    fn read_again(&mut self, sink: &mut impl Sink) {
        sink.forget_skips();
        self.after = self.before;
        self.read(sink);
    }

    /// Calls `read` with the machine, and the function that peeks past the next token.
    #[inline(always)]
    fn peeking<R>(&mut self, read: impl FnOnce(&mut Machine, &mut Peek<'_>) -> R) -> R {
        if self.is_plain || self.parser.tokens.source.has_layout() {
            if self.token.end == self.token.start + 1 {
                self.scan_again();
            }
            self.after.offset = self.token.end;
        }
        let Parser { tokens, machine, cursor, .. } = self.parser;
        let (matched, token, after) = (Cursor { position: self.before, ..*cursor }, self.token, self.after);
        read(
            machine,
            &mut Rest::<()>::peeker(&mut Unread::<false> { tokens, matched, token, after, limit: 0 }),
        )
    }

    /// The production of `rule`, where the next token does not tell. `NONE` after a failure.
    #[inline(never)]
    pub fn decide(&mut self, rule: u16) -> u16 {
        self.decide_quickly(rule).unwrap_or_else(|| self.decide_fully(rule))
    }

    /// The common case: the lexer alone gives the few tokens that tell.
    #[inline(always)]
    fn decide_quickly(&mut self, rule: u16) -> Option<u16> {
        let Parser { table, tokens, machine, .. } = self.parser;
        let is_in_line = self.after.layout.phase == Phase::InLine && self.brackets.is_some();
        // Under `#![indentation]`, the filter may change what comes from a line's end on.
        let plain_kinds = if is_in_line { DEDENT + 1.. } else { self.is_plain.then_some(0..)? };
        let (Token { kind, start, mut end }, TokenStream { lexer, long_tokens, .. }) = (self.token, tokens);
        if end == start + 1 {
            end = Some(lexer.scan(start, self.valid_set)).filter(|lexeme| lexeme.0 == kind)?.1;
        }
        let mut peek = |_, valid_set| {
            let from = end;
            if valid_set == GAP || long_tokens.may_know(from) {
                return INVALID;
            }
            let token = lexer.next(from, valid_set);
            end = token.end;
            if end - from < LONG && plain_kinds.contains(&token.kind) { token.kind } else { INVALID }
        };
        match table.cell(rule.into(), kind) {
            Cell::Peek(row) => match table.cell(row, peek(1, table.peeking_valid_set(row))) {
                Cell::Production(production) => Some(production),
                _ => None,
            },
            Cell::Open(row) if machine.peeks_at_open_cells && machine.planned.is_empty() => {
                Some(table.open_cell(row).first_production + table.predict(row, &mut peek)?.0)
            }
            _ => None,
        }
    }

    #[inline(never)]
    fn decide_fully(&mut self, rule: u16) -> u16 {
        let (table, kind) = (self.parser.table, self.token.kind);
        while self.limit > 0 {
            match self.peeking(|machine, peek| machine.decide_further(table, rule, kind, peek)) {
                Ok(production) => return production,
                // The table starts with a call and a return for each rule.
                Err(outcome) => self.plan(outcome, 2 * u32::from(rule)),
            }
        }
        NONE
    }

    /// Runs the `CheckNonAssoc` at `address`.
    #[inline(never)]
    pub fn check_non_associative(&mut self, address: u32, tail: u16, level: u16) {
        let (table, kind) = (self.parser.table, self.token.kind);
        while self.limit > 0 {
            match self.peeking(|machine, peek| machine.check_non_associative(table, tail, level, kind, peek))
            {
                Ok(()) => return,
                Err(outcome) => self.plan(outcome, address),
            }
        }
    }

    /// Runs the `Test` at `address`.
    #[inline(never)]
    pub fn test(&mut self, address: u32) {
        let (table, gap) = (self.parser.table, self.parser.tokens.gap(self.before, self.token));
        if !matches!(table.op(address), Op::Test(test) if table.passes(test, self.token.kind, gap as u16)) {
            self.fail();
        }
    }

    /// Lets GLL decide if the instruction at `address` has met an open cell. Any other outcome is a failure.
    #[cold]
    fn plan(&mut self, outcome: Outcome, address: u32) {
        self.store(address);
        let is_planned = outcome == Outcome::Open && self.limit > 0 && self.parser.plan(&Patch::NONE).is_ok();
        swap(&mut self.parser.machine.frames, &mut self.frames);
        if !is_planned {
            self.fail();
        }
    }
}
