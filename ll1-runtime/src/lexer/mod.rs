//! The table-driven lexer: longest match with fall-back, in linear time.

mod cut;
mod dfa;
mod failures;
#[cfg(feature = "partial")]
mod growing;
mod guarded;
pub(crate) mod layout;
mod memo;
mod mode_table;
mod overlap;
mod samples;
pub mod simulator;
mod state;
mod unclosed;
mod window;

#[cfg(feature = "partial")]
pub(crate) use growing::{GrowingLexer, Memory, Pending};
pub use layout::LayoutTable;
pub use mode_table::{Definition, MORE, ModeCommand, ModeTable, PlainGuard};
pub use state::{Lexer, LexerTable, Memo, Overlaps, Scan, Simulator, Until};
pub use window::Window;

use crate::RawInput;
pub use crate::token::{INVALID, OVERLAP, SKIP, Token, UNDECIDED, UNTERMINATED};
use failures::{Failures, STRIDE};
use state::{Cache, Match, Unclosed, Walk};

/// An invalid lexeme takes in the invalid ones that follow it only while it is shorter than this.
const MAX_JOINED_LENGTH: usize = 256;

/// The [`Scan`] that interprets the table.
#[inline(never)]
pub fn walk_table(lexer: &Lexer<'_>, position: usize, valid_set: u16) -> (u16, usize) {
    let Lexer { table, parsed, .. } = lexer;
    table.scan_without_fallback(*parsed, position, table.start(valid_set)).unwrap_or((UNDECIDED, 0))
}

impl<'a> Lexer<'a> {
    /// A lexer for `input`. It allocates nothing.
    #[inline]
    pub fn new(table: &'a LexerTable<'a>, input: impl Into<RawInput<'a>>) -> Self {
        let input = input.into();
        Self {
            table,
            parsed: input,
            input,
            start: input.bom_length(),
            known: &[],
            failures: Failures::default(),
            cache: Cache::default(),
            walks: Cache::default(),
            unclosed: Unclosed::default(),
            first_cut: usize::MAX,
            reach: 0,
        }
    }

    /// Tells it that its input is the start of `window`.
    #[inline]
    pub fn look_into(&mut self, window: Window<'a>) {
        (self.input, self.start, self.known) = (window.text, window.start, window.lexemes);
    }

    /// Where the first lexeme starts: past a byte order mark.
    #[inline]
    pub fn start(&self) -> usize {
        self.start
    }

    /// The input.
    #[inline]
    pub fn bytes(&self) -> &'a [u8] {
        self.parsed.as_bytes()
    }

    /// The furthest offset where a long match failed. A scan that starts before it is linear only with the memo.
    #[inline]
    pub fn failed_until(&self) -> usize {
        self.failures.until
    }

    /// The first token at or after `position`.
    #[inline]
    pub fn next(&mut self, position: usize, valid_set: u16) -> Token {
        self.next_with_skips(position, valid_set, |_, _| {})
    }

    /// The same. `tell` gets the ends of each lexeme that is skipped.
    #[inline(always)]
    pub(crate) fn next_with_skips(
        &mut self,
        mut start: usize,
        valid_set: u16,
        mut tell: impl FnMut(usize, usize),
    ) -> Token {
        loop {
            match self.scan(start, valid_set) {
                (SKIP, end) => tell(core::mem::replace(&mut start, end), end),
                (kind, end) => return Token { kind, start, end },
            }
        }
    }

    /// The kind and the end of the one lexeme at `position`. Only the end of input is empty.
    #[inline]
    pub fn scan(&mut self, position: usize, valid_set: u16) -> (u16, usize) {
        if position >= self.failures.until {
            let lexeme = (self.table.scan)(self, position, valid_set);
            if lexeme.0 != UNDECIDED {
                self.look_at(lexeme.1);
                return lexeme;
            }
        }
        self.scan_with_fallback(position, valid_set)
    }

    #[inline(always)]
    fn look_at(&mut self, offset: usize) {
        self.reach = self.reach.max(offset);
    }

    /// Whether `token`, which was read in `valid_set`, is one that only the fallback valid-token set has.
    pub(crate) fn is_fallback(&mut self, token: Token, valid_set: u16) -> bool {
        self.table.fallback_valid_set.is_some()
            && token.start < token.end
            && self.longest_match(token.start, valid_set).kind == INVALID
    }

    /// Handles what the quick scan leaves: a shorter match than the DFA read, `until`, and invalid text.
    #[cold]
    #[inline(never)]
    pub(crate) fn scan_with_fallback(&mut self, position: usize, mut valid_set: u16) -> (u16, usize) {
        let length = self.parsed.len();
        if position >= length {
            self.look_at(length);
            return (0, length);
        }
        if let Ok(index) =
            self.known.binary_search_by_key(&(position, valid_set), |(set, it)| (it.start, *set))
        {
            let (_, Token { kind, end, .. }) = self.known[index];
            return (kind, end.min(length));
        }
        if let Some(lexeme) = self.table.overlaps.and_then(|it| (it.scan)(self, position, valid_set)) {
            return lexeme;
        }
        let mut found = self.longest_match(position, valid_set);
        let is_cut = found.is_cut;
        if found.kind == INVALID
            && let Some(fallback) = self.table.fallback(valid_set)
        {
            (found, valid_set) = (self.longest_match(position, fallback), fallback);
        }
        if found.kind == INVALID {
            return (INVALID, self.invalid_end(position, valid_set, found).min(length));
        }
        self.conclude(position, valid_set, Match { is_cut: is_cut || found.is_cut, ..found })
    }

    /// The kind and the end of the lexeme that starts with `found`.
    fn conclude(&mut self, position: usize, valid_set: u16, found: Match) -> (u16, usize) {
        let Match { kind, until, end, is_cut, .. } = found;
        self.note_unclosed(position, valid_set, found);
        if is_cut && end < self.input.len() {
            self.first_cut = self.first_cut.min(position);
        }
        let (kind, end) = match self.table.until.get(usize::from(until)) {
            Some(&until) => {
                self.look_at(usize::MAX);
                let found = until.length(self.input.slice(position..self.input.len()));
                self.end_by_until(found, Token { kind, start: position, end })
            }
            None => (kind, end),
        };
        (kind, end.min(self.parsed.len()))
    }

    #[inline(never)]
    fn longest_match(&mut self, position: usize, valid_set: u16) -> Match {
        if let Some(simulator) = self.table.simulator {
            let found = simulator.0(self, position, valid_set, &|_| true);
            self.look_at(found.stop);
            return found;
        }
        let walk = self.walk(position, self.table.start(valid_set));
        self.look_at(walk.position);
        self.match_of(walk)
    }

    fn match_of(&self, Walk { accepted, end, position: stop, .. }: Walk) -> Match {
        let [kind, until] = match accepted {
            LexerTable::NONE => [INVALID, LexerTable::NONE],
            _ => [LexerTable::KIND, LexerTable::UNTIL].map(|column| self.table.cell(accepted, column)),
        };
        Match { kind, until, end, stop, is_cut: stop == self.input.len() }
    }

    /// Runs the DFA until it stops.
    #[inline(never)]
    fn walk(&mut self, position: usize, state: u16) -> Walk {
        let mut walk = Walk::new(position, state);
        if position >= self.failures.until {
            self.table.advance(&mut walk, self.input, self.input.len());
            if walk.position - walk.end <= STRIDE {
                return walk;
            }
        }
        self.table.memo.map_or(walk, |memo| memo.0(self, position, state))
    }

    /// The kind and the end of a token for which its `until` function gave `length`.
    pub(crate) fn end_by_until(&self, length: Option<usize>, opener: Token) -> (u16, usize) {
        let rest = self.input.slice(opener.start..self.input.len());
        match length.filter(|&length| length <= rest.len()) {
            None => (UNTERMINATED, self.input.len()),
            Some(length) if length >= opener.end - opener.start && rest.is_boundary(length) => {
                (opener.kind, opener.start + length)
            }
            Some(_) => (INVALID, opener.end),
        }
    }

    /// Failed tokens that touch are one mistake, such as an unknown name.
    fn invalid_end(&mut self, position: usize, valid_set: u16, mut failed: Match) -> usize {
        let mut end = position;
        while failed.kind == INVALID {
            let walk = self.walk(end, self.table.start(valid_set));
            // A walk that accepts here was of a token that `#[not_before]` put out.
            end = if walk.accepted == LexerTable::NONE { self.failed_token_end(walk) } else { walk.end };
            end = end.max(failed.stop);
            if end >= self.input.len() || end - position >= MAX_JOINED_LENGTH {
                break;
            }
            failed = self.longest_match(end, valid_set);
        }
        end
    }

    /// A failed token ends where the DFA stopped. But a string or comment is read on past the fault, to
    /// its closer or the end of the line, or else the rest of its text would be taken for tokens.
    fn failed_token_end(&mut self, mut walk: Walk) -> usize {
        if walk.position == walk.end {
            return self.after_character(walk.position);
        }
        loop {
            let body = self.table.cell(walk.state, LexerTable::BODY);
            if body == LexerTable::NONE {
                return walk.position;
            }
            let position = match self.input.as_bytes().get(walk.position) {
                None => return walk.position,
                Some(_) if walk.state != body => walk.position,
                Some(b'\n' | b'\r') => return walk.position,
                Some(_) => self.after_character(walk.position),
            };
            walk = self.walk(position, body);
            if walk.accepted != LexerTable::NONE {
                return walk.end;
            }
        }
    }

    fn after_character(&self, position: usize) -> usize {
        (position + 1..self.input.len()).find(|&end| self.input.is_boundary(end)).unwrap_or(self.input.len())
    }
}
