//! Tests of the next token in a table.
//!
//! Where a decision depends on the gap before a token, the token's cell names a row with a cell for each gap.

use super::{Cell, GAP_IS_TESTED, ParseTable, RawTest, fields};
use crate::gap::Gap;
use alloc::vec::Vec;

impl ParseTable<'_> {
    pub(crate) fn has_tests(&self) -> bool {
        self.sets.len() > 2 * self.rules.len()
    }

    /// The gaps that the grammar can tell apart before `terminal`, which may be the first token.
    pub(crate) fn gaps(&self, terminal: u16, is_first: bool) -> &'static [Gap] {
        let possible = Gap::possible(self.has_tests() && (is_first || terminal == 0));
        if self.names.has(terminal, GAP_IS_TESTED) { possible } else { &possible[..1] }
    }

    /// Each of `terminals` after each of its gaps.
    pub(crate) fn insertions(
        &self,
        terminals: impl IntoIterator<Item = u16>,
        is_first: bool,
    ) -> Vec<(u16, Gap)> {
        let mut insertions = Vec::new();
        for terminal in terminals {
            for &gap in self.gaps(terminal, is_first) {
                insertions.push((terminal, gap));
            }
        }
        insertions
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
