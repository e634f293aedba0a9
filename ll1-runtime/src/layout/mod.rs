//! `#![indentation]`: the off-side rule, as a filter between the lexer and the parsers.
//!
//! The lexer makes a `NEWLINE` of every line end that is not inside another lexeme. The filter drops those that do
//! not count, and adds the empty tokens. All that it must remember is a small [`LayoutState`] in the position.
//!
//! `INDENT` stands after the line's indentation. `DEDENT` stands right after the last `NEWLINE`, so that a block's
//! span takes in none of the blank lines and comments below it.

mod errors;
mod levels;
mod recovery;
mod source;

pub use source::LAYOUT;

use crate::lexer::layout::Ending;
use crate::source::position::{LayoutState, LevelId, Phase};
use crate::token::{DEDENT, INDENT, MISINDENTED, NEWLINE};
use crate::{Span, Token};
use alloc::vec::Vec;
use levels::{LevelKind, Levels};

const VERTICAL_TAB: u8 = 0x0B;
const FORM_FEED: u8 = 0x0C;

/// The filter for one input.
#[derive(Clone, Debug)]
pub(crate) struct Filter<'a> {
    brackets: &'a [u8],
    /// Those of the entry rule.
    endings: &'a [Ending],
    input: &'a [u8],
    levels: Levels,
    /// By rule, once recovery has given it up.
    balances: Vec<Option<Balance>>,
}

/// How many more brackets and blocks some symbols open than they close.
#[derive(Clone, Copy, Debug, Default)]
struct Balance {
    brackets: i32,
    blocks: i32,
}

fn empty(kind: u16, offset: usize) -> Token {
    Token { kind, start: offset, end: offset }
}

impl<'a> Filter<'a> {
    pub fn new(brackets: &'a [u8], input: &'a [u8]) -> Self {
        Self { brackets, endings: &[], input, levels: Levels::new(), balances: Vec::new() }
    }

    /// Drops the input's last line end after the terminals of `endings`.
    pub fn end_after(&mut self, endings: &'a [Ending]) {
        self.endings = endings;
    }

    /// The same filter for another copy of its input, which may be longer.
    pub fn with_input<'b>(self, brackets: &'b [u8], input: &'b [u8]) -> Filter<'b> {
        Filter { levels: self.levels, ..Filter::new(brackets, input) }
    }

    /// The token after `offset`. `lex` gives the lexer's first token from an offset on; of that, only the end of
    /// a `NEWLINE` is read.
    #[inline(always)]
    pub fn next(
        &mut self,
        state: &mut LayoutState,
        offset: usize,
        mut lex: impl FnMut(usize) -> Token,
    ) -> Token {
        let token = match state.phase {
            Phase::InLine => match lex(offset) {
                token @ Token { kind: 0 | NEWLINE, .. } => self.end_line(state, token, &mut lex),
                token => token,
            },
            _ => self.start_line(state, offset, &mut lex),
        };
        state.count_bracket(self.brackets, token.kind);
        state.may_end = self.is_ending(token.kind);
        token
    }

    #[inline(always)]
    fn is_ending(&self, kind: u16) -> bool {
        self.endings.iter().any(|&[.., low, high]| u16::from_le_bytes([low, high]) == kind)
    }

    /// How a token changes the number of open brackets.
    #[inline(always)]
    fn bracket(&self, kind: u16) -> i32 {
        self.brackets.get(usize::from(kind)).map_or(0, |&change| i32::from(change as i8))
    }

    /// At a line end or the end of input, in a line that has a token.
    #[inline(never)]
    fn end_line(
        &self,
        state: &mut LayoutState,
        mut token: Token,
        lex: &mut dyn FnMut(usize) -> Token,
    ) -> Token {
        while state.brackets > 0 && token.kind == NEWLINE {
            token = lex(token.end);
        }
        if token.kind == 0 {
            token = empty(NEWLINE, token.start);
        }
        if token.kind == NEWLINE {
            state.phase = Phase::LineStart;
            if state.may_end
                && self.levels.get(state.level).depth == 0
                && let (_, end @ Token { kind: 0, .. }) = self.first_token(state.phase, token.end, lex)
            {
                return end;
            }
        }
        token
    }

    /// Before the first token of a line.
    #[inline(never)]
    fn start_line(
        &mut self,
        state: &mut LayoutState,
        offset: usize,
        lex: &mut dyn FnMut(usize) -> Token,
    ) -> Token {
        if state.dedents == 0 {
            let (indentation, token) = self.first_token(state.phase, offset, lex);
            if token.kind == 0 {
                (state.dedents, state.level) = (self.levels.get(state.level).depth, LevelId::ROOT);
            } else if let Some(indentation) = indentation {
                if self.foreign_blank(indentation.end).is_some() {
                    state.phase = Phase::Indented;
                    return empty(MISINDENTED, indentation.end);
                }
                self.close_blocks(state, indentation);
                if state.dedents == 0 && self.text(state.level) != &self.input[indentation.range()] {
                    return self.open_block(state, indentation);
                }
            }
            if state.dedents == 0 {
                state.phase = if token.kind == 0 { state.phase } else { Phase::InLine };
                return token;
            }
        }
        state.dedents -= 1;
        empty(DEDENT, offset)
    }

    /// Passes the lines that have no token. Gives the indentation of the next, unless that was read before.
    fn first_token(
        &self,
        phase: Phase,
        mut offset: usize,
        lex: &mut dyn FnMut(usize) -> Token,
    ) -> (Option<Span>, Token) {
        let mut indentation = (phase != Phase::Indented).then(|| self.indentation(offset));
        loop {
            // The indentation is not the lexer's to read: a token such as `[^\n]+` would take it.
            let token = lex(indentation.map_or(offset, |indentation| indentation.end));
            if token.kind != NEWLINE {
                return (indentation.map(|indentation| self.continued(indentation, token.start)), token);
            }
            offset = token.end;
            indentation = Some(self.indentation(offset));
        }
    }

    /// A line that has no indentation, and only skipped text that joins it to the next, takes that of the next.
    fn continued(&self, indentation: Span, token_start: usize) -> Span {
        if !indentation.is_empty() {
            return indentation;
        }
        let line_end =
            self.input[indentation.end..token_start].iter().rposition(|byte| b"\n\r".contains(byte));
        let last = line_end.map(|line_end| self.indentation(indentation.end + line_end + 1));
        last.filter(|last| last.end == token_start).unwrap_or(indentation)
    }

    /// The blanks and tabs at `start`, from the last form feed among them on.
    fn indentation(&self, mut start: usize) -> Span {
        let mut end = start;
        while let Some(&byte @ (b' ' | b'\t' | FORM_FEED)) = self.input.get(end) {
            end += 1;
            if byte == FORM_FEED {
                start = end;
            }
        }
        Span::new(start, end)
    }

    /// The white space at `offset`, if it is of a kind that looks like indentation and is none.
    fn foreign_blank(&self, offset: usize) -> Option<char> {
        let rest = &self.input[offset..];
        if rest.first().is_none_or(|&byte| byte.is_ascii() && byte != VERTICAL_TAB) {
            return None;
        }
        let first = rest[..rest.len().min(4)].utf8_chunks().next()?.valid().chars().next();
        first.filter(|character| character.is_whitespace())
    }

    /// Takes the levels that a line leaves off the stack.
    fn close_blocks(&self, state: &mut LayoutState, indentation: Span) {
        let line = &self.input[indentation.range()];
        while state.level != LevelId::ROOT {
            let (level, own) = (self.levels.get(state.level), self.text(state.level));
            let leaves = match level.kind {
                LevelKind::Assumed if line == own => state.phase != Phase::AssumedStart,
                _ if line == own => false,
                LevelKind::Silent => !line.starts_with(own) || line == self.text(level.block),
                // A line between two levels stays in the inner one, where it gets an error.
                _ => {
                    let (outer, outer_block) = (self.text(level.parent), self.levels.get(level.parent).block);
                    line == outer || line.len() < outer.len() || line == self.text(outer_block)
                }
            };
            if !leaves {
                return;
            }
            state.dedents += u32::from(level.kind != LevelKind::Silent);
            state.level = level.parent;
        }
    }

    /// For a line whose indentation is not that of the top level.
    fn open_block(&mut self, state: &mut LayoutState, indentation: Span) -> Token {
        // After the error, lines with the bad indentation and lines with the good one both belong to the block.
        let (token, level) = match self.input[indentation.range()].starts_with(self.text(state.level)) {
            true => (INDENT, LevelKind::Block),
            false => (MISINDENTED, LevelKind::Silent),
        };
        state.level = self.levels.push(self.input, state.level, indentation, level);
        state.phase = Phase::Indented;
        empty(token, indentation.end)
    }

    fn text(&self, level: LevelId) -> &'a [u8] {
        &self.input[self.levels.get(level).indentation.range()]
    }
}
