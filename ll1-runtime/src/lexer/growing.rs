//! Lexing an input that may still grow.
//!
//! A lexeme is *settled* once no further input could change it. Until then it is *pending*, and the search for
//! its end goes on from where it stopped, so a long token that arrives in small chunks is not read again for each.

use super::failures::Failures;
use super::state::{Cache, Walk};
use super::{INVALID, Lexer, LexerTable, Match, Token, UNTERMINATED};
use crate::RawInput;
use alloc::vec::Vec;
use core::mem::take;

/// A lexeme that is not settled, and how far it has been read.
pub(crate) struct Pending {
    pub position: usize,
    pub valid_set: u16,
    /// It cannot settle in a shorter input than this.
    pub needed: usize,
    /// In its own valid-token set, and in the one where all tokens compete.
    walks: [Walk; 2],
}

/// What the lexers of one growing input pass on to each other, so that a long token that fails is not read again
/// for each value that starts inside it.
#[derive(Default)]
pub(crate) struct Memory {
    failures: Failures,
    cache: Cache,
    /// The length of the input that `failures` hold for.
    length: usize,
    /// The settled lexemes within the reach of a failed match, each after its valid-token set.
    pub lexemes: Vec<(u16, Token)>,
    /// How many bytes have been read, counting each time.
    pub work: u64,
}

impl Memory {
    /// Forgets the input.
    pub fn clear(&mut self) {
        *self = Self { work: self.work, ..Self::default() };
    }
}

/// A lexer for the input so far.
pub(crate) struct GrowingLexer<'a> {
    lexer: Lexer<'a>,
    /// Whether the input has ended, so that every lexeme is settled.
    is_final: bool,
    /// Its memo tables are in `lexer` until this is dropped.
    memory: &'a mut Memory,
}

impl Drop for GrowingLexer<'_> {
    fn drop(&mut self) {
        (self.memory.failures, self.memory.cache) =
            (take(&mut self.lexer.failures), take(&mut self.lexer.cache));
    }
}

impl<'a> GrowingLexer<'a> {
    pub fn new(
        table: &'a LexerTable<'a>,
        input: RawInput<'a>,
        is_final: bool,
        memory: &'a mut Memory,
    ) -> Self {
        // A match that failed at the end of a shorter input may now go on.
        if input.len() != memory.length && memory.failures.until >= memory.length {
            memory.failures = Failures::default();
        }
        memory.length = input.len();
        let lexer = Lexer {
            failures: take(&mut memory.failures),
            cache: take(&mut memory.cache),
            ..Lexer::new(table, input)
        };
        Self { lexer, is_final, memory }
    }

    /// Takes the input as ended.
    pub fn finish(&mut self) {
        self.is_final = true;
    }

    /// The lexeme at `position`. If that is invalid or nests too deep, it ends where the longest attempt at a token
    /// failed: whether the text after that is invalid too may take any amount of further input to tell.
    #[inline]
    pub fn scan(&mut self, position: usize, valid_set: u16) -> Result<Token, Pending> {
        let (kind, end) = self.lexer.scan(position, valid_set);
        self.memory.work += (end - position) as u64;
        let is_clear = end < self.lexer.input.len() && !self.lexer.is_cut_before(position + 1);
        let token = if self.is_final || is_clear && kind != INVALID {
            Token { kind, start: position, end }
        } else {
            let mut pending = self.start(position, valid_set);
            self.resume(&mut pending).ok_or(pending)?
        };
        if token.end < self.lexer.failures.until {
            self.memory.lexemes.push((valid_set, token));
        }
        Ok(token)
    }

    /// The lexeme at `position`, with none of it read.
    pub fn start(&self, position: usize, valid_set: u16) -> Pending {
        let table = &self.lexer.table;
        let walks = [valid_set, table.fallback(valid_set).unwrap_or(valid_set)]
            .map(|valid_set| Walk::new(position, table.start(valid_set)));
        Pending { position, valid_set, needed: 0, walks }
    }

    /// Reads on, and gives the lexeme if that settles it.
    pub fn resume(&mut self, pending: &mut Pending) -> Option<Token> {
        let (start, input) = (pending.position, self.lexer.input);
        if input.len() < pending.needed.max(start + 1) {
            return None;
        }
        let mut found = self.longest_match(pending, None, &|_| true);
        if found.kind == INVALID && !found.is_cut && self.lexer.table.fallback_valid_set.is_some() {
            found = self.longest_match(pending, self.lexer.table.fallback(pending.valid_set), &|_| true);
        }
        let Match { kind, until, end, stop, is_cut } = found;
        if is_cut {
            return None;
        }
        if kind == INVALID || kind == UNTERMINATED {
            return Some(Token { kind, start, end: stop.max(self.lexer.after_character(start)) });
        }
        let Some(&until) = self.lexer.table.until.get(usize::from(until)) else {
            return Some(Token { kind, start, end });
        };
        let length = until.length(input.slice(start..input.len()));
        let (kind, end) = self.lexer.end_by_until(length, Token { kind, start, end });
        if kind == UNTERMINATED {
            pending.needed = length.map_or(0, |length| start.saturating_add(length));
            return None;
        }
        Some(Token { kind, start, end })
    }

    /// Whether the lexeme could turn out to be of a kind that is `wanted`.
    pub fn could_be(&mut self, pending: &mut Pending, wanted: &dyn Fn(u16) -> bool) -> bool {
        if pending.position == self.lexer.input.len() {
            return true;
        }
        let table = self.lexer.table;
        let wanted = &|kind| table.may_give(kind, wanted);
        let found = self.longest_match(pending, None, wanted);
        found.is_cut || found.kind != INVALID && wanted(found.kind)
    }

    /// The match is cut if more input could give a longer one of a kind that is `wanted`.
    fn longest_match(
        &mut self,
        pending: &mut Pending,
        fallback: Option<u16>,
        wanted: &dyn Fn(u16) -> bool,
    ) -> Match {
        let (lexer, work) = (&mut self.lexer, &mut self.memory.work);
        if let Some(simulator) = lexer.table.simulator {
            let before = lexer.simulated_steps();
            let found = simulator.0(lexer, pending.position, fallback.unwrap_or(pending.valid_set), wanted);
            *work += lexer.simulated_steps() - before;
            return found;
        }
        let (walk, length) = (&mut pending.walks[usize::from(fallback.is_some())], lexer.input.len());
        let before = walk.position;
        if before == pending.position {
            *walk = lexer.walk(before, walk.state);
        }
        lexer.table.advance(walk, lexer.input, length);
        *work += (walk.position - before) as u64;
        Match {
            is_cut: walk.position == length && lexer.table.can_reach(walk.state, wanted),
            ..lexer.match_of(*walk)
        }
    }
}
