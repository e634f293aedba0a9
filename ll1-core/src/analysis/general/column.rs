//! The cells of a CYK chart that end at one place.
//!
//! An ambiguous grammar finds each entry again at every split. With the starts of a symbol as bits, one
//! operation passes over 64 entries that are known.

use crate::ProductionId;
use std::cmp::Reverse;
use std::collections::BTreeMap;

const BITS: usize = u64::BITS as usize;

/// For a rule: its production, and where the first symbol of that ends.
pub(super) type Step = Option<(ProductionId, usize)>;

/// Places in the input as words of bits, by their index. Empty words are left out, as most of a long input's are.
pub(super) type Starts = BTreeMap<usize, u64>;

#[derive(Default)]
pub(super) struct Column {
    /// In the order of start and symbol.
    entries: Vec<((Reverse<usize>, usize), Step)>,
    /// By symbol.
    starts: BTreeMap<usize, Starts>,
    cell_count: usize,
}

impl Column {
    /// Adds the symbols of a cell, which must start before all the others.
    pub fn add_cell(&mut self, start: usize, cell: BTreeMap<usize, Step>) {
        self.cell_count += 1;
        for (symbol, step) in cell {
            self.entries.push(((Reverse(start), symbol), step));
            *self.starts.entry(symbol).or_default().entry(start / BITS).or_default() |= 1 << (start % BITS);
        }
    }

    pub fn cell_count(&self) -> usize {
        self.cell_count
    }

    /// How the symbol derives the stretch from `start`, if it does.
    pub fn step(&self, start: usize, symbol: usize) -> Option<Step> {
        let place = self.entries.binary_search_by_key(&(Reverse(start), symbol), |&(key, _)| key).ok()?;
        Some(self.entries[place].1)
    }

    /// Visits each start of the symbol that is not yet `known`, and adds it there.
    pub fn visit_new_starts(&self, symbol: usize, known: &mut Starts, mut visit: impl FnMut(usize)) {
        let Some(starts) = self.starts.get(&symbol) else { return };
        for (&index, &word) in starts {
            let known = known.entry(index).or_default();
            let mut new = word & !*known;
            *known |= word;
            while new != 0 {
                visit(index * BITS + new.trailing_zeros() as usize);
                new &= new - 1;
            }
        }
    }
}
