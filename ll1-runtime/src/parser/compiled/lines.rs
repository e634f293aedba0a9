//! How the compiled machine reads under `#![indentation]`. It leaves all that is unusual to the layout's filter.

use super::registers::Registers;
use super::tokens::FirstBytes;
use crate::parser::sink::Sink;
use crate::source::position::Phase;
use crate::token::{DEDENT, INDENT, NEWLINE};
use crate::{Span, Token};

/// The end of the indentation at `start`, if it is one lexeme that has only blanks or only tabs.
#[inline(always)]
fn plain_indentation<F: FirstBytes>(bytes: &[u8], start: usize) -> Option<usize> {
    let (blank, mut end) = (*bytes.get(start)?, start);
    if matches!(blank, b' ' | b'\t') && F::JOINS_BLANKS && F::code(bytes, start) == F::BLANK {
        let mut others = 0;
        while others == 0 {
            others = u128::from_le_bytes(*bytes[end..].first_chunk()?) ^ u128::from_le_bytes([blank; 16]);
            end += others.trailing_zeros() as usize / 8;
        }
    }
    let is_end = matches!(bytes[end], b'!'..=b'~' | b'\n' | b'\r') && F::code(bytes, end) != F::BLANK;
    is_end.then_some(end)
}

impl Registers<'_, '_> {
    /// As `advance_scanning`. In the middle of a line, there are only brackets to count.
    #[inline(always)]
    pub fn advance_in_line<F: FirstBytes>(&mut self, sink: &mut impl Sink) {
        let (Phase::InLine, Some(brackets)) = (self.after.layout.phase, self.brackets) else {
            return self.start_line::<F>(sink);
        };
        // Only these can differ. A copy of the whole would have to wait for the last count to be stored.
        (self.before.layout.level, self.before.layout.phase) = (self.after.layout.level, Phase::InLine);
        self.before.layout.brackets = self.after.layout.brackets;
        let (start, kind) = (self.token.end, F::code(self.bytes, self.token.end));
        if !(DEDENT + 1..F::BLANK).contains(&kind) {
            return self.scan_in_line::<F>(sink);
        }
        self.pass::<F>();
        self.token = Token { kind, start, end: start + 1 };
        self.after.layout.count_bracket(brackets, kind);
    }

    /// It is apart so that a token which its first byte tells saves no registers.
    #[inline(never)]
    fn scan_in_line<F: FirstBytes>(&mut self, sink: &mut impl Sink) {
        self.advance_scanning::<F>(sink);
        let brackets = self.brackets.unwrap_or_default();
        match self.token.kind {
            NEWLINE if self.after.layout.brackets == 0 => self.after.layout.phase = Phase::LineStart,
            0 | NEWLINE => self.continue_line::<F>(sink, brackets),
            kind => self.after.layout.count_bracket(brackets, kind),
        }
    }

    /// Passes the line ends inside a bracket.
    #[inline(never)]
    fn continue_line<F: FirstBytes>(&mut self, sink: &mut impl Sink, brackets: &[u8]) {
        while let Token { kind: NEWLINE, start, end } = self.token {
            sink.skipped(start, end);
            self.scan_after::<F, 1>(sink, end);
        }
        match self.token.kind {
            0 => self.read_again(sink),
            kind => self.after.layout.count_bracket(brackets, kind),
        }
    }

    #[inline(never)]
    fn start_line<F: FirstBytes>(&mut self, sink: &mut impl Sink) {
        let offset = self.token.end;
        self.before.layout = self.after.layout;
        self.pass::<F>();
        if self.after.layout.dedents == 0 || self.brackets.is_none() {
            let Some(is_ready) = self.enter_line::<F>(sink, offset) else { return self.read_again(sink) };
            if is_ready {
                return;
            }
            sink.forget_skips();
        }
        self.after.layout.dedents -= 1;
        self.token = Token { kind: DEDENT, start: offset, end: offset };
    }

    /// Passes the lines from `start` on that have no token, and tells whether the next token is found. If not, the line
    /// after them closes blocks. None if it is no plain line.
    #[inline(always)]
    fn enter_line<F: FirstBytes>(&mut self, sink: &mut impl Sink, mut start: usize) -> Option<bool> {
        let (brackets, phase) = (self.brackets?, self.after.layout.phase);
        let end = loop {
            let end = plain_indentation::<F>(self.bytes, start)?;
            if start < end {
                sink.skipped(start, end);
            }
            self.scan_after::<F, 2>(sink, end);
            match self.token {
                Token { kind: NEWLINE, start: from, end } if phase == Phase::LineStart => {
                    sink.skipped(from, end);
                    start = end;
                }
                Token { kind, start, .. } => break Some(end).filter(|_| start == end && kind > DEDENT)?,
            }
        };
        let layout = &mut self.after.layout;
        match phase {
            Phase::LineStart => self.parser.tokens.source.enter_plain_line(layout, Span::new(start, end))?,
            Phase::Indented => layout.phase = Phase::InLine,
            _ => return None,
        }
        match layout.phase {
            Phase::InLine => layout.count_bracket(brackets, self.token.kind),
            Phase::Indented => self.token = Token { kind: INDENT, start: end, end },
            _ => return Some(false),
        }
        Some(true)
    }
}
