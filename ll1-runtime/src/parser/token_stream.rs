//! The parser's view of its source of tokens: changed by a trial's patch, and with the work counted.

use super::machine::Machine;
use crate::format::{Effect, GAP, Op, ParseTable, RawRule, RawSymbol};
use crate::gap::{Gap, GapFinder};
use crate::source::{LongTokens, Position, TokenSource};
use crate::state::{Holder, UserState};
use crate::token::DEDENT;
use crate::{INVALID, Lexer, SKIP, Span, Token, UNTERMINATED};
use alloc::boxed::Box;
use alloc::vec::Vec;

/// How far a parser has read.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cursor {
    pub position: Position,
    /// How many tokens the parser has matched.
    pub count: usize,
    /// In a cursor that [`TokenStream::read`] gives: the gap before the token that it read.
    pub gap: Gap,
}

impl Cursor {
    pub fn new(position: Position, count: usize) -> Self {
        Self { position, count, gap: Gap::default() }
    }
}

/// A change to the tokens.
#[derive(Clone, Debug)]
pub(crate) struct Patch {
    /// The `count` of the cursor where the patch applies.
    pub at: usize,
    /// Terminals, each with the gap before it.
    pub inserted: Vec<(u16, Gap)>,
    /// The position where the input goes on after `inserted`. With none, what comes there is left open.
    pub resume: Option<Position>,
}

impl Patch {
    pub const NONE: Self = Self { at: usize::MAX, inserted: Vec::new(), resume: None };

    pub fn is_none(&self) -> bool {
        self.at == Self::NONE.at
    }

    /// Whether it plays no further part once `count` tokens are matched.
    pub fn is_passed(&self, count: usize) -> bool {
        self.is_none() || count > self.at + self.inserted.len()
    }

    pub fn inserts_at(&self, count: usize) -> Option<u16> {
        self.with_gap_at(count).map(|(terminal, _)| terminal)
    }

    fn with_gap_at(&self, count: usize) -> Option<(u16, Gap)> {
        self.inserted.get(count.checked_sub(self.at)?).copied()
    }
}

/// What a patch does at one cursor.
pub(crate) enum Patched {
    /// It gives this token, and this cursor after it.
    Token(Token, Cursor),
    /// The input goes on from here.
    Resume(Position),
    Not,
}

/// A token that GLL has chosen for the real parser. Readings that take other tokens use up counts too.
#[derive(Clone, Copy)]
pub(crate) struct Planned {
    pub token: Token,
    /// The `count` of the cursor before it.
    pub count: usize,
    pub after: Cursor,
}

/// The tokens of one input, at any position.
pub(crate) struct TokenStream<'a> {
    pub lexer: Lexer<'a>,
    pub source: Box<dyn TokenSource + 'a>,
    /// Set when a token that a patch leaves open is asked for.
    pub overran: bool,
    /// How much has been read, counting each time: in tokens, with long ones counting as several.
    pub work: u64,
    pub long_tokens: LongTokens,
    /// Under `#![scannerless]`: the real parser's next tokens, the first of them last.
    pub planned: Vec<Planned>,
    /// None in a grammar without tests.
    pub gaps: Option<GapFinder>,
    /// Whether the source has the filter of modes and state.
    pub is_stateful: bool,
    pub state: Option<&'a dyn UserState>,
}

impl<'a> TokenStream<'a> {
    pub fn new(lexer: Lexer<'a>, source: Box<dyn TokenSource + 'a>) -> Self {
        Self {
            lexer,
            source,
            overran: false,
            work: 0,
            long_tokens: Default::default(),
            planned: Vec::new(),
            gaps: None,
            is_stateful: false,
            state: None,
        }
    }

    /// The position after a `do` that stands before `next`. Where no token depends on the state, there may be none.
    pub fn run(&self, position: Position, effect: Effect, next: Token) -> Position {
        let after = |state: &dyn UserState| state.after(position.history, effect, position.last, next.start);
        Position { history: self.state.map_or(position.history, after), ..position }
    }

    /// Takes a machine past the `do` that it has stopped at.
    #[inline(never)]
    pub fn pass_effect(
        &self,
        table: &ParseTable<'_>,
        machine: &mut Machine,
        position: &mut Position,
        next: Token,
    ) {
        if let Op::Do { effect, valid_set } = table.op(machine.top.address) {
            (*position, machine.valid_set) = (self.run(*position, effect, next), valid_set);
            machine.top.address += 1;
        }
    }

    /// The position once recovery has stepped over an instruction. The `do`s run as the actions do, so that what one
    /// has opened, another closes.
    pub fn discarding(&self, table: &ParseTable<'_>, mut position: Position, address: u32) -> Position {
        let (mut next, mut pending) = (Some(address).filter(|_| self.state.is_some()), Vec::new());
        let end = self.source.last_end(position).min(self.lexer.bytes().len());
        while let Some(address) = next {
            let op = table.op(address);
            if !matches!(op, Op::Return { .. }) && pending.pop().is_some() {
                pending.push(address + 1);
            }
            match op {
                Op::Do { effect, .. } => {
                    position = self.run(position, effect, Token { kind: 0, start: end, end })
                }
                Op::Call(call)
                    if !table.is_user_rule(call.rule) || table.rule(call.rule).has(RawRule::NULLABLE) =>
                {
                    pending.push(table.production(table.rule(call.rule).exit_production).address);
                }
                Op::Call(_) | Op::Match { .. } => position.last.start = position.last.end,
                Op::Return { .. } => drop(pending.pop()),
                _ => {}
            }
            next = pending.last().copied();
        }
        position
    }

    pub fn hold(&self, holder: Holder, position: Position) {
        if let Some(state) = self.state {
            state.hold(holder, position.history);
        }
    }

    /// Tells the end of each skipped lexeme before `token`, if a lexer could not find those by itself.
    #[inline(always)]
    pub fn tell_skips(&mut self, place: (Position, u16), token: Token, tell: &mut dyn FnMut(usize)) {
        if self.is_stateful && place.0.offset < token.start {
            self.source.skips(&mut self.lexer, place, token.start, tell);
        }
    }

    /// The gap before `token`, which is read at `position`.
    #[inline]
    pub fn gap(&mut self, position: Position, token: Token) -> Gap {
        if self.gaps.is_some() {
            self.gap_after(self.source.last_end(position), token)
        } else {
            Gap::default()
        }
    }

    #[inline]
    fn gap_after(&mut self, last_end: usize, token: Token) -> Gap {
        let Some(gaps) = &mut self.gaps else { return Gap::default() };
        gaps.find(self.lexer.bytes(), self.lexer.start(), last_end, token)
    }

    /// The token at `position`, and the position after it. Of tokens that overlap it is the longest, which is good
    /// enough for a message and for recovery to skip.
    pub fn token(&mut self, mut position: Position, valid_set: u16) -> (Token, Position) {
        let token = self.pass(&mut position, valid_set);
        (self.settle(token, &mut position, valid_set), position)
    }

    #[inline(always)]
    fn settle(&mut self, token: Token, after: &mut Position, valid_set: u16) -> Token {
        let Some(longest) = self.lexer.settle(token, valid_set) else { return token };
        *after = Position::new(longest.end);
        longest
    }

    /// Moves `position` past the token there. Positions are large, so the hot paths change them in place.
    #[inline(never)]
    fn pass(&mut self, position: &mut Position, valid_set: u16) -> Token {
        const BYTES_PER_UNIT: usize = 32;
        self.work += 1;
        self.long_tokens.get_or_read(position, valid_set, |after| {
            let (token, length) = self.source.token(&mut self.lexer, after, valid_set);
            self.work += (length / BYTES_PER_UNIT) as u64;
            (token, length)
        })
    }

    /// The position after a token that recovery skips, given those before it and after it when it is matched.
    pub fn skipping(&mut self, before: Position, token: Token, after: Position) -> Position {
        before
            .moved_to(Position { layout: self.source.skip(before.layout, token.kind, after.layout), ..after })
    }

    /// The position once recovery has taken these symbols off the stack.
    pub fn giving_up(
        &mut self,
        table: &ParseTable<'_>,
        position: Position,
        symbols: &[RawSymbol],
    ) -> Position {
        if self.source.follows_repairs() {
            self.work += symbols.len() as u64;
        }
        Position { layout: self.source.give_up(table, position.layout, symbols), ..position }
    }

    /// The position once recovery has inserted these terminals.
    fn inserting(&mut self, position: Position, terminals: &[(u16, Gap)]) -> Position {
        let layout =
            terminals.iter().fold(position.layout, |state, &(kind, _)| self.source.insert(state, kind));
        Position { layout, ..position }
    }

    /// Whether the default recovery may skip a token. Without its `DEDENT`, a block would never end.
    pub fn can_skip(&self, token: Token) -> bool {
        token.kind != 0 && (token.kind != DEDENT || !self.source.has_layout())
    }

    /// Whether more input could put a terminal that is `expected` in the place of `found`.
    pub fn is_cut_short(
        &mut self,
        found: Token,
        (position, valid_set): (Position, u16),
        expected: &dyn Fn(u16) -> bool,
    ) -> bool {
        let last_scan = self.source.last_scan(&mut self.lexer, position, valid_set);
        let is_lexed = self.source.is_lexer() || self.source.has_layout() || last_scan.is_some();
        let (found, valid_set) = last_scan.unwrap_or((found, valid_set));
        found.kind == 0
            || found.kind == UNTERMINATED && last_scan.is_some()
            || is_lexed
                && (self.lexer.is_cut_before(found.start)
                    || self
                        .lexer
                        .could_become(found.start, valid_set, &|kind| kind == SKIP || expected(kind)))
    }

    /// The token at `cursor` once `patch` is applied, and the cursor after it. It may be an `OVERLAP`.
    #[inline(always)]
    pub fn read(&mut self, mut cursor: Cursor, valid_set: u16, patch: &Patch) -> (Token, Cursor) {
        (self.advance(&mut cursor, valid_set, patch, false), cursor)
    }

    /// The same, with an overlap settled as [`Self::token`] does.
    #[inline(always)]
    pub fn read_settled(&mut self, mut cursor: Cursor, valid_set: u16, patch: &Patch) -> (Token, Cursor) {
        (self.advance(&mut cursor, valid_set, patch, true), cursor)
    }

    #[inline(never)]
    fn advance(&mut self, cursor: &mut Cursor, valid_set: u16, patch: &Patch, settles: bool) -> Token {
        if cursor.count.wrapping_sub(patch.at) <= patch.inserted.len() {
            match self.patched(*cursor, patch) {
                Patched::Token(token, after) => {
                    *cursor = after;
                    return token;
                }
                Patched::Resume(position) => cursor.position = position,
                Patched::Not => {}
            }
        }
        let last_end = self.gaps.is_some().then(|| self.source.last_end(cursor.position));
        let mut token = self.pass(&mut cursor.position, valid_set);
        if settles {
            token = self.settle(token, &mut cursor.position, valid_set);
        }
        cursor.count += 1;
        cursor.gap = last_end.map_or(Gap::default(), |end| self.gap_after(end, token));
        token
    }

    /// What `patch` does at `cursor`.
    pub fn patched(&mut self, cursor: Cursor, patch: &Patch) -> Patched {
        let after = Cursor { count: cursor.count + 1, ..cursor };
        if let Some((kind, gap)) = patch.with_gap_at(cursor.count) {
            let last = Span::new(cursor.position.last.end, cursor.position.last.end);
            let position = Position { last, ..self.inserting(cursor.position, &[(kind, gap)]) };
            return Patched::Token(Token { kind, start: 0, end: 0 }, Cursor { position, gap, ..after });
        } else if cursor.count.checked_sub(patch.at) != Some(patch.inserted.len()) {
            return Patched::Not;
        }
        let Some(resume) = patch.resume else {
            self.overran = true;
            return Patched::Token(Token { kind: INVALID, start: 0, end: 0 }, after);
        };
        Patched::Resume(cursor.position.moved_to(self.inserting(resume, &patch.inserted)))
    }

    /// What a decision calls to see the tokens from `start` on. It leaves them to be read again.
    #[inline]
    pub fn peeker(&mut self, start: Cursor, patch: &Patch) -> impl FnMut(usize, u16) -> u16 {
        let mut cursor = start;
        move |distance, valid_set| {
            if valid_set == GAP {
                return if distance == 0 { start.gap } else { cursor.gap } as u16;
            }
            if distance == 1 {
                cursor = start;
            }
            self.advance(&mut cursor, valid_set, patch, false).kind
        }
    }
}
