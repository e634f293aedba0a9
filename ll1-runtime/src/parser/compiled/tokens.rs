//! How the compiled machine matches a token and reads the next.

use super::registers::Registers;
use crate::format::Op;
use crate::lexer::UNDECIDED;
use crate::parser::TokenStream;
use crate::parser::sink::Sink;
use crate::{Lexer, SKIP, Span, Token};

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

impl Registers<'_, '_> {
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
    pub(super) fn scan_again(&mut self) {
        if self.limit > 0 {
            let kind;
            let valid_set = self.parsers_valid_set();
            let tokens = &mut self.parser.tokens;
            (kind, self.token.end) = match tokens.is_stateful.then(|| tokens.token(self.before, valid_set).0)
            {
                Some(token) => (token.kind, token.end),
                None => tokens.lexer.scan(self.token.start, valid_set),
            };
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
            (self.token, _) = tokens.source.token(&mut tokens.lexer, &mut self.after, self.valid_set);
            self.approach(sink);
        }
    }

    /// Tells the sink of the text before the next token.
    #[inline(always)]
    pub(super) fn approach(&mut self, sink: &mut impl Sink) {
        self.parser
            .tokens
            .tell_skips((self.before, self.valid_set), self.token, &mut |end| sink.skip_to(end));
        self.token = sink.approach(self.token, self.valid_set);
    }

    /// Runs the `Do` at `address`. Code is only generated where that cannot change what is skipped.
    #[inline(never)]
    pub fn run_effect(&mut self, address: u32, sink: &mut impl Sink) {
        if let (Op::Do { effect, valid_set }, 1..) = (self.parser.table.op(address), self.limit) {
            (self.before, self.valid_set) =
                (self.parser.tokens.run(self.before, effect, self.token), valid_set);
            self.after = self.before;
            self.read(sink);
        }
    }

    /// As `advance_scanning`, where the only state is the user's. `may_start` has the first bytes of the guarded tokens.
    #[inline(always)]
    pub fn advance_guarded<F: FirstBytes>(&mut self, sink: &mut impl Sink, may_start: &[u8; 256]) {
        self.before.last = Span::new(self.token.start, self.token.end);
        self.advance_scanning::<F>(sink);
        if self.bytes.get(self.token.start).is_some_and(|&byte| may_start[usize::from(byte)] != 0) {
            self.challenge();
        }
    }

    /// Ends `advance_scanning` in the lane of a mode, for a token that is not simply taken.
    #[inline(never)]
    pub fn pass_in_mode(&mut self, sink: &mut impl Sink) {
        if let Some(mode) = self.parser.tokens.source.pass(&mut self.after.layout, self.token.kind) {
            return self.mode = mode;
        }
        self.valid_set = self.parsers_valid_set();
        self.read_again(sink);
        self.mode = self.parser.tokens.source.mode(self.after.layout);
    }

    /// Starts it.
    #[inline(always)]
    pub fn keep_modes(&mut self) {
        self.before.layout.modes = self.after.layout.modes;
    }

    #[inline(never)]
    fn challenge(&mut self) {
        let TokenStream { source, lexer, .. } = &mut self.parser.tokens;
        if self.token.end == self.token.start + 1 {
            (self.token.kind, self.token.end) = lexer.scan(self.token.start, self.valid_set);
        }
        self.token = source.challenge(lexer, self.before.history, self.token, self.valid_set);
    }

    /// As `advance`, where the source is the built-in lexer.
    #[inline(always)]
    pub fn advance_scanning<F: FirstBytes>(&mut self, sink: &mut impl Sink) {
        self.pass::<F>();
        self.scan_after::<F, 0>(sink, self.token.end);
    }

    /// Moves past the next token, and does not yet read another.
    #[inline(always)]
    pub(super) fn pass<F: FirstBytes>(&mut self) {
        (self.count, self.before.offset, self.valid_set) = (self.count + 1, self.token.end, F::VALID_SET);
    }

    /// Makes the first token from `offset` on the next. The optimiser inlines what has one caller, so each `SITE` has its
    /// own copy of all that this calls.
    #[inline(always)]
    pub(super) fn scan_after<F: FirstBytes, const SITE: u8>(&mut self, sink: &mut impl Sink, offset: usize) {
        let (bytes, mut start) = (self.bytes, offset);
        let mut kind = F::code(bytes, start);
        if kind == F::BLANK && F::JOINS_BLANKS {
            start += 1;
            kind = F::code(bytes, start);
            if kind == F::BLANK {
                start = F::blanks(bytes, start + 1);
                kind = F::code(bytes, start);
            }
            sink.skipped(offset, start);
        }
        match kind < F::BLANK {
            true => self.token = Token { kind, start, end: start + 1 },
            false => self.scan::<F, SITE>(sink, start, kind),
        }
    }

    /// Reads the next token from `start` on, where the code of the first byte does not tell its kind.
    #[inline]
    fn scan<F: FirstBytes, const SITE: u8>(&mut self, sink: &mut impl Sink, start: usize, code: u16) {
        let (lexer, bytes) = (&self.parser.tokens.lexer, self.bytes);
        match if start >= lexer.failed_until() { F::scan(lexer, bytes, start, code) } else { (UNDECIDED, 0) }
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

    /// Takes the next token from the parser's source after all.
    #[inline(never)]
    pub(super) fn read_again(&mut self, sink: &mut impl Sink) {
        sink.forget_skips();
        self.after = self.before;
        self.read(sink);
    }
}
