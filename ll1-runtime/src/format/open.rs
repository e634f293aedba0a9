//! The cells that `#[lookahead(any)]` leaves open.
//!
//! Such a cell names a row whose first terminal is `NONE` and whose entries are alternatives, the winner of a tie
//! first. Before them stand the rule's first production, and a cell that narrows them down by peeking.

use super::{Cell, Choice, Peek, RawTable, fields};

/// The alternatives of an open cell.
#[derive(Clone, Copy)]
pub(crate) struct OpenCell<'a> {
    pub first_production: u16,
    alternatives: &'a [[u8; 2]],
}

impl<'a> OpenCell<'a> {
    pub fn productions(self) -> impl Iterator<Item = u16> + Clone + use<'a> {
        self.alternatives.iter().map(move |&bytes| self.first_production + u16::from_le_bytes(bytes))
    }
}

impl<'a> RawTable<'a> {
    #[inline]
    pub(crate) fn open_cell(&self, row: usize) -> OpenCell<'a> {
        let (_, length, offset) = fields(self.rows[row]);
        let cells = &self.cells[offset as usize - 2..][..2 + usize::from(length)];
        OpenCell { first_production: u16::from_le_bytes(cells[0]), alternatives: &cells[2..] }
    }

    /// What the next few tokens leave of an open cell.
    ///
    /// On valid input this never drops the survivor. On other input it may fail before the token at fault, or
    /// keep a reading that fails before another would have.
    #[inline]
    pub(crate) fn narrow(&self, row: usize, peek: &mut Peek<'_>) -> Choice {
        match self.decode_cell(self.cells[fields(self.rows[row]).2 as usize - 1]) {
            Cell::Peek(row) => self.decide_deeply(row, peek),
            _ => Choice::Open(row),
        }
    }
}
