//! The filter in the service of the table-driven parser.

use super::{Filter, LayoutState, errors, recovery};
use crate::error::{Expectation, Locator};
use crate::format::RawSymbol;
use crate::layout::{Layout, LayoutTable, Position};
use crate::{Error, Lexer, RawTable, Token};
use alloc::boxed::Box;

/// The layout of a grammar with these `brackets`, encoded as the field of that name is.
pub const fn layout_table(brackets: &[u8]) -> LayoutTable<'_> {
    LayoutTable {
        brackets,
        endings: &[],
        new: |brackets, endings, input| Box::new(Filter { endings, ..Filter::new(brackets, input) }),
    }
}

impl Layout for Filter<'_> {
    fn token(&mut self, lexer: &mut Lexer<'_>, position: &mut Position, valid_set: u16) -> (Token, usize) {
        let mut reached = position.offset;
        let token = self.next(&mut position.layout, position.offset, |offset| {
            let token = lexer.next(offset, valid_set);
            reached = token.end;
            token
        });
        position.offset = token.end;
        (token, reached)
    }

    fn skip(&mut self, before: LayoutState, kind: u16, after: LayoutState) -> LayoutState {
        recovery::skip(self, before, kind, after)
    }

    fn insert(&mut self, state: LayoutState, terminal: u16) -> LayoutState {
        recovery::insert(self, state, terminal)
    }

    fn give_up(&mut self, table: &RawTable<'_>, state: LayoutState, symbols: &[RawSymbol]) -> LayoutState {
        recovery::give_up(self, table, state, symbols)
    }

    fn error(
        &mut self,
        table: &RawTable<'_>,
        lexer: &mut Lexer<'_>,
        (position, valid_set): (Position, u16),
        expected: &[Expectation],
        locator: &mut Locator<'_>,
    ) -> Option<Error> {
        errors::describe(
            self,
            position,
            |offset| lexer.next(offset, valid_set),
            &table.names,
            expected,
            locator,
        )
    }
}
