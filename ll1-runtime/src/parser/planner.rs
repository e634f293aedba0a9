//! GLL in the service of the typed parser, which has its own tokens and makes its own moves.

use super::input::Supply;
use super::{Cursor, Frame, Graph, Outcome, Parser, Patch, Source, Split};
use crate::RawTable;
use alloc::vec::Vec;
use core::mem::swap;

/// All that a parser keeps from one open cell to the next.
#[derive(Default)]
pub(crate) struct Planner {
    /// The stack that the machine would have, less the frames that have only actions left.
    pub frames: Vec<Frame>,
    /// The alternatives to take at the next open cells, the first of them last.
    pub planned: Vec<u16>,
    graph: Graph,
    split: Split,
}

impl Planner {
    /// As [`Parser::plan`], for a parser that stands at `top` and at `cursor`, and reads `source` through `supply`.
    pub fn plan(
        &mut self,
        table: &RawTable<'_>,
        (source, supply): (Source<'_>, Supply<'_>),
        top: Frame,
        cursor: Cursor,
    ) -> Result<(), Outcome> {
        let mut parser = Parser::new(table, 0, source);
        (parser.reader.supply, parser.machine.top, parser.cursor) = (Some(supply), top, cursor);
        self.trade(&mut parser);
        let outcome = parser.plan(&Patch::NONE);
        self.trade(&mut parser);
        outcome
    }

    fn trade(&mut self, parser: &mut Parser<'_>) {
        swap(&mut self.frames, &mut parser.machine.frames);
        swap(&mut self.planned, &mut parser.machine.planned);
        swap(&mut self.graph, &mut parser.graph);
        swap(&mut self.split, &mut parser.split);
    }
}
