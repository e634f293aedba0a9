//! Tests of the next token in a table.
//!
//! Where a decision depends on the gap before a token, the token's cell names a row with a cell for each gap.

use super::{Cell, ParseTable, RawTest, fields};
use crate::gap::Gap;

impl ParseTable<'_> {
    pub(crate) fn has_tests(&self) -> bool {
        self.sets.len() > 2 * self.rules.len()
    }

    /// The gaps that the grammar can tell apart, at an end of the input or else between two tokens.
    pub(crate) fn gaps(&self, is_at_edge: bool) -> &'static [Gap] {
        if self.has_tests() { Gap::possible(is_at_edge) } else { &[Gap::Space] }
    }

    /// Whether `terminal` is the `X`, or one in the group, of `&X` or `!X`.
    pub fn is_tested(&self, test: RawTest, terminal: u16) -> bool {
        self.holds(2 * self.rules.len() + test.id as usize, terminal)
    }

    /// Whether a token of this kind passes after this gap, which is given by its number.
    pub(crate) fn passes(&self, test: RawTest, kind: u16, gap: u16) -> bool {
        test.is_for_gll && kind != 0
            || test.gaps >> gap & 1 == 1 && self.is_tested(test, kind) != test.is_negated
    }

    /// The cell of a row of gaps for the gap of this number.
    pub(crate) fn gap_cell(&self, row: usize, gap: u16) -> Cell {
        self.decode_cell(self.cells[fields(self.rows[row]).2 as usize + usize::from(gap)])
    }

    /// The cell of a rule for a token whose gap is known.
    #[inline]
    pub(crate) fn cell_after(&self, gap: Gap, rule: u16, kind: u16) -> Cell {
        match self.cell(rule.into(), kind) {
            Cell::Gap(row) => self.gap_cell(row, gap as u16),
            cell => cell,
        }
    }
}
