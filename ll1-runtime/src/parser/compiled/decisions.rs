//! The decisions and checks that the compiled machine leaves to the table.

use super::registers::Registers;
use crate::format::{Cell, GAP, NONE, Op, Peek};
use crate::parser::fast_path::Unread;
use crate::parser::machine::Rest;
use crate::parser::{Cursor, Machine, Outcome, Parser, Patch, TokenStream};
use crate::source::LONG;
use crate::source::position::Phase;
use crate::token::{DEDENT, INVALID, Token};
use core::mem::swap;

impl Registers<'_, '_> {
    /// Calls `read` with the machine, and the function that peeks past the next token.
    #[inline(always)]
    fn peeking<R>(&mut self, read: impl FnOnce(&mut Machine, &mut Peek<'_>) -> R) -> R {
        if self.parser.tokens.is_stateful {
            let valid_set = self.parsers_valid_set();
            self.after = self.parser.tokens.token(self.before, valid_set).1;
        } else if self.is_plain || self.parser.tokens.source.has_layout() {
            if self.token.end == self.token.start + 1 {
                self.scan_again();
            }
            self.after.offset = self.token.end;
        }
        let Parser { tokens, machine, cursor, .. } = self.parser;
        let (matched, token, after) = (Cursor { position: self.before, ..*cursor }, self.token, self.after);
        read(
            machine,
            &mut Rest::<()>::peeker(&mut Unread::<false> {
                tokens,
                matched,
                token,
                after,
                valid_set: 0,
                limit: 0,
            }),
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
            Cell::Open(row) if machine.dfa_horizon == usize::MAX && machine.planned.is_empty() => {
                Some(table.open_cell(row).first_production + table.predict(row, &mut peek)?.0)
            }
            _ => None,
        }
    }

    #[inline(never)]
    fn decide_fully(&mut self, rule: u16) -> u16 {
        let (table, next) = (self.parser.table, (self.token.kind, self.count));
        while self.limit > 0 {
            match self.peeking(|machine, peek| machine.decide_further(table, rule, next, peek)) {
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
