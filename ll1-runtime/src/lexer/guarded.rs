//! Tokens with an `if`. Each is read by itself, and then competes with what the others give.

use super::state::Match;
use super::{INVALID, Lexer, LexerTable, UNDECIDED};

impl Lexer<'_> {
    /// Whether it has both contextual tokens, and modes or guards.
    pub(crate) fn has_contextual_lanes(&self) -> bool {
        self.table.modes.is_some_and(|modes| modes.start(1, 0) > 1)
    }

    /// Whether any token of this start can begin with the character at `position`.
    #[inline]
    pub(crate) fn may_match(&self, position: usize, start: u16) -> bool {
        let next = |(class, _)| self.table.cell(self.table.start(start), LexerTable::NEXT + class);
        self.table.class(self.input, position).map(next).is_some_and(|state| state != LexerTable::NONE)
    }

    /// Whether some lexemes end where a function says.
    #[inline]
    pub(crate) fn has_until(&self) -> bool {
        !self.table.until.is_empty()
    }

    /// The end of the longest match of a start's own patterns, before any `until`.
    #[inline]
    pub(crate) fn match_end(&mut self, position: usize, start: u16) -> Option<usize> {
        let quick = (position >= self.failures.until).then(|| (self.table.scan)(self, position, start));
        let (kind, end) = quick.filter(|lexeme| lexeme.0 != UNDECIDED).unwrap_or_else(|| {
            let Match { kind, end, .. } = self.longest_match(position, start);
            (kind, end)
        });
        self.look_at(end);
        (kind != INVALID).then_some(end)
    }
}
