//! GLL in the service of the typed parser, which has its own tokens and makes its own moves.

use super::open_cells::Gll;
use super::{Cursor, Frame, Outcome, Parser, Patch, TokenStream};
use crate::source::TokenSource;
use crate::{RawTable, Source};
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::mem::swap;

/// All that a parser keeps from one open cell to the next.
#[derive(Default)]
pub(crate) struct Planner {
    /// The stack that the machine would have, less the frames that have only actions left.
    pub frames: Vec<Frame>,
    /// The alternatives to take at the next open cells, the first of them last.
    pub planned: Vec<u16>,
    gll: Option<Box<dyn Gll>>,
}

impl Planner {
    /// As [`Parser::plan`], for a parser that stands at `top` and at `cursor`, and reads `source` through `supply`.
    pub fn plan(
        &mut self,
        table: &RawTable<'_>,
        (source, supply): (Source<'_>, Box<dyn TokenSource + '_>),
        top: Frame,
        cursor: Cursor,
    ) -> Result<(), Outcome> {
        let tokens = TokenStream::new(source.lexer(&table.lexer), supply);
        self.plan_with(&mut Parser::at(table, 0, tokens, cursor.position), top, cursor)
    }

    /// The same with the tokens of `parser`.
    pub fn plan_with(&mut self, parser: &mut Parser<'_>, top: Frame, cursor: Cursor) -> Result<(), Outcome> {
        (parser.machine.top, parser.cursor) = (top, cursor);
        self.trade(parser);
        let outcome = parser.plan(&Patch::NONE);
        self.trade(parser);
        outcome
    }

    fn trade(&mut self, parser: &mut Parser<'_>) {
        swap(&mut self.frames, &mut parser.machine.frames);
        swap(&mut self.planned, &mut parser.machine.planned);
        swap(&mut self.gll, &mut parser.gll);
    }
}
