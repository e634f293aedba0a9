//! How the typed parser gets past the open cells of `#[lookahead(any)]`.
//!
//! It takes what the cell's lookahead DFA predicts, if that is exact. Otherwise GLL runs ahead until one reading is
//! left, and the typed parser follows its decisions. So no action ever runs for a reading that is given up.
//!
//! GLL needs the real callers. So around each call that can lead to an open cell, generated code keeps the frame that
//! the table-driven parser would have.

use super::scanner::Scanner;
use super::source::{NextToken, TypedSource};
use crate::format::{GAP, Op};
use crate::parser::planner::Planner;
use crate::parser::{Cursor, Frame, Outcome, Parser};
use crate::source::{LongTokens, Position, TokenSource};
use crate::{INVALID, Lexer, RawTable, Source, Token};
use alloc::boxed::Box;

/// What [`Decisions::decide`] gives if the next token is at fault.
const NO_ALTERNATIVE: usize = usize::MAX;

/// Stands for the position before the next token, which the typed parser does not keep.
const BEFORE_NEXT: usize = usize::MAX;

/// Gives the end of the next token, unless that is broken. Generated code may have read only its first byte.
pub type FindEnd<S> = fn(&mut S, NextToken) -> Option<usize>;

/// The state of the open cells of one input.
pub struct Decisions<'a> {
    table: &'static RawTable<'static>,
    source: Source<'a>,
    planner: Planner,
    /// The token of the last open cell.
    next: Option<Token>,
    /// The end of the token before it. Generated code sets this if the grammar has tests or overlaps.
    pub last_end: usize,
    long_tokens: LongTokens,
    /// Where tokens overlap, GLL reads them with the lexer of this parser, and leaves it those that it has chosen.
    chooser: Option<Box<Parser<'a>>>,
    has_refused: bool,
}

impl<'a> Decisions<'a> {
    /// It allocates nothing. Of `source`, only the text counts.
    #[inline]
    pub fn new(table: &'static RawTable<'static>, source: Source<'a>) -> Self {
        let (planner, long_tokens) = Default::default();
        Self {
            table,
            source,
            planner,
            next: None,
            last_end: 0,
            long_tokens,
            chooser: None,
            has_refused: false,
        }
    }

    /// Notes a call after which the table-driven parser would go on at `address`, at this operator level.
    #[inline]
    pub fn push(&mut self, address: u32, level: u32) {
        self.planner.frames.push(Frame::new(address, level as u16));
    }

    /// That call has returned.
    #[inline]
    pub fn pop(&mut self) {
        self.planner.frames.pop();
    }

    /// The alternative at the open cell of the call at `address`, or `usize::MAX` if `at` is at fault. None if the
    /// input is too ambiguous to tell.
    #[inline(never)]
    pub fn decide<S: TypedSource>(
        &mut self,
        (address, level): (u32, u32),
        (tokens, at, find_end): (&mut S, NextToken, FindEnd<S>),
    ) -> Option<usize> {
        if let Some(next) = self.unplanned(tokens, at, find_end) {
            match self.predict(address, tokens, next) {
                Some(alternative) => return Some(alternative.into()),
                None => self.plan(Frame::new(address, level as u16), tokens, next)?,
            }
        }
        Some(self.planner.planned.pop().map_or(NO_ALTERNATIVE, usize::from))
    }

    /// Comes before the check at `address` for a chain of non-associative operators, if `at` has an open cell. The
    /// readings have to know of that check.
    #[inline(never)]
    pub fn plan_for_check<S: TypedSource>(
        &mut self,
        (address, level): (u32, u32),
        (tokens, at, find_end): (&mut S, NextToken, FindEnd<S>),
    ) -> Option<()> {
        let Some(next) = self.unplanned(tokens, at, find_end) else { return Some(()) };
        self.plan(Frame::new(address, level as u16), tokens, next)
    }

    /// The token for an `OVERLAP` that was read in `valid_set`, by a parser that goes on at `address`. If no reading
    /// can take any, it stays, and fails as an invalid token does.
    #[inline(never)]
    pub fn choose_token(
        &mut self,
        (address, level): (u32, u32),
        (scanner, at, valid_set): (&mut Scanner<'_>, NextToken, u16),
    ) -> NextToken {
        if self.planned_token(at).is_none() {
            self.plan_tokens(Frame::new(address, level as u16), valid_set);
        }
        let Some(Token { kind, start, end }) = self.planned_token(at) else { return at };
        scanner.token_end = end;
        NextToken { offset: start, kind }
    }

    /// The first planned token that is not before `at`. The typed parser has read the earlier ones by itself.
    fn planned_token(&mut self, at: NextToken) -> Option<Token> {
        let planned = &mut self.chooser.as_mut()?.tokens.planned;
        while planned.pop_if(|it| it.token.start < at.offset).is_some() {}
        planned.last().map(|it| it.token)
    }

    fn plan_tokens(&mut self, top: Frame, valid_set: u16) -> Option<()> {
        let parser = self.chooser.get_or_insert_with(|| Box::new(Parser::new(self.table, 0, self.source)));
        parser.tokens.planned.clear();
        parser.machine.valid_set = valid_set;
        let offset = self.last_end.max(parser.tokens.lexer.start());
        let outcome = self.planner.plan_with(parser, top, Cursor::new(Position::new(offset), offset));
        self.conclude(outcome)
    }

    fn conclude(&mut self, outcome: Result<(), Outcome>) -> Option<()> {
        self.has_refused |= outcome.is_err();
        (outcome != Err(Outcome::TooAmbiguous)).then_some(())
    }

    /// Whether no reading could take the token of an open cell. The typed parser still runs the actions before it.
    #[inline]
    pub fn has_refused(&self) -> bool {
        self.has_refused
    }

    /// The whole of the token `at`, if the decision there is yet to be made.
    #[inline]
    fn unplanned<S>(&mut self, tokens: &mut S, at: NextToken, find_end: FindEnd<S>) -> Option<Token> {
        if self.has_refused || !self.planner.planned.is_empty() {
            return None;
        }
        let NextToken { offset: start, kind } = at;
        if self.next.is_none_or(|known| (known.start, known.kind) != (start, kind)) {
            let end = if kind == 0 { Some(start) } else { find_end(tokens, at) };
            (self.next, self.has_refused) = (end.map(|end| Token { kind, start, end }), end.is_none());
        }
        self.next
    }

    fn predict(&mut self, address: u32, tokens: &mut dyn TypedSource, next: Token) -> Option<u16> {
        let Op::Call(call) = self.table.op(address) else { return None };
        let row = self.table.open_row(call.rule, next.kind)?;
        let mut position = tokens.position_after(next.end);
        let (alternative, is_exact) = self.table.predict(row, &mut |_, valid_set| {
            if valid_set == GAP {
                return INVALID;
            }
            self.long_tokens.get_or_read(&mut position, valid_set, |after| tokens.read(after, valid_set)).kind
        })?;
        is_exact.then_some(alternative)
    }

    fn plan(&mut self, top: Frame, tokens: &mut dyn TypedSource, next: Token) -> Option<()> {
        let lexer = &self.table.lexer;
        // The typed parser does not keep the valid-token set, and one with more tokens is as good.
        if let Some(all) = lexer.overlaps.and(lexer.fallback_valid_set) {
            return self.plan_tokens(top, all);
        }
        let after_next = tokens.position_after(next.end);
        let (long_tokens, last_end) = (&mut self.long_tokens, self.last_end);
        let supply = Box::new(Ahead { tokens, long_tokens, last_end, next, after_next });
        // The count only earns GLL its steps. The typed parser counts no tokens, so their bytes stand in for them.
        let cursor = Cursor::new(Position::new(BEFORE_NEXT), after_next.offset);
        let outcome = self.planner.plan(self.table, (self.source, supply), top, cursor);
        self.conclude(outcome)
    }
}

/// The typed parser's tokens, from the next one on.
struct Ahead<'a> {
    tokens: &'a mut dyn TypedSource,
    long_tokens: &'a mut LongTokens,
    last_end: usize,
    next: Token,
    after_next: Position,
}

impl TokenSource for Ahead<'_> {
    fn token(&mut self, _: &mut Lexer<'_>, position: &mut Position, valid_set: u16) -> (Token, usize) {
        if position.offset == BEFORE_NEXT {
            *position = self.after_next;
            return (self.next, 0);
        }
        (self.long_tokens.get_or_read(position, valid_set, |after| self.tokens.read(after, valid_set)), 0)
    }

    fn last_end(&self, position: Position) -> usize {
        if position.offset == BEFORE_NEXT { self.last_end } else { self.tokens.last_end(position) }
    }
}
