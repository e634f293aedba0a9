//! The cells that `#[lookahead(any)]` leaves open.
//!
//! Such a cell names a row whose first terminal is `NONE` and whose entries are alternatives, the winner of a tie
//! first. Before them stand the rule's first production, and the edges into the cell's two lookahead DFAs: the one
//! that reads what is in brackets, and the one that skips it.

use super::{Cell, Choice, NONE, ParseTable, Peek, fields};
use crate::gap::Gap;

/// One of the lookahead DFAs of an open cell.
struct Dfa {
    /// How many cells before the alternatives the edge into it stands.
    place: usize,
    /// The most tokens that it reads. Without a bound, a loop would scan a long list again for each of its elements.
    max_distance: usize,
}

const READING: Dfa = Dfa { place: 2, max_distance: 32 };
const SKIPPING: Dfa = Dfa { place: 1, max_distance: 128 };

/// The most brackets that may be open inside one that is skipped, so that `((((` is given up soon.
const MAX_DEPTH: usize = 8;

/// Where a token leads in a lookahead DFA.
#[derive(Clone, Copy)]
pub enum Edge {
    State(usize),
    /// It opens a bracket inside one that is being skipped. The state stays, also at the closer of this one.
    Deeper,
    /// To the alternative at this place in the open cell. It is exact if GLL would follow it on invalid input too.
    Predict {
        rank: usize,
        is_exact: bool,
    },
    /// GLL has to decide.
    Missing,
}

impl Edge {
    const PREDICT: usize = 1 << 15;
    const DEEPER: u16 = NONE - 1;

    /// An edge that is too large for a cell counts as missing.
    pub fn encode(self) -> u16 {
        let cell = match self {
            Self::State(state) if state < Self::PREDICT => state,
            Self::Predict { rank, is_exact } => Self::PREDICT + 2 * rank + usize::from(is_exact),
            Self::Deeper => return Self::DEEPER,
            _ => return NONE,
        };
        cell.try_into().ok().filter(|&cell| cell < Self::DEEPER).unwrap_or(NONE)
    }

    #[inline]
    fn decode(bytes: [u8; 2]) -> Self {
        let cell = u16::from_le_bytes(bytes);
        match usize::from(cell).checked_sub(Self::PREDICT) {
            None => Self::State(cell.into()),
            Some(_) if cell == NONE => Self::Missing,
            Some(_) if cell == Self::DEEPER => Self::Deeper,
            Some(rest) => Self::Predict { rank: rest / 2, is_exact: rest % 2 == 1 },
        }
    }
}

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

impl<'a> ParseTable<'a> {
    #[inline]
    pub(crate) fn open_cell(&self, row: usize) -> OpenCell<'a> {
        let (_, length, offset) = fields(self.rows[row]);
        let cells = &self.cells[offset as usize - 3..][..3 + usize::from(length)];
        OpenCell { first_production: u16::from_le_bytes(cells[0]), alternatives: &cells[3..] }
    }

    /// The row of the open cell that a rule has for a token. It is the same after every gap that has one.
    #[inline]
    pub(crate) fn open_row(&self, rule: u16, kind: u16) -> Option<usize> {
        Gap::ALL.into_iter().find_map(|gap| match self.cell_after(gap, rule, kind) {
            Cell::Open(row) => Some(row),
            _ => None,
        })
    }

    /// Runs the DFA of an open cell that reads into brackets. Gives the alternative that it predicts, and whether that
    /// is exact.
    #[inline]
    pub(crate) fn predict(
        &self,
        row: usize,
        peek: &mut (impl FnMut(usize, u16) -> u16 + ?Sized),
    ) -> Option<(u16, bool)> {
        self.run_dfa(row, READING, usize::MAX, peek)
    }

    /// What its lookahead DFAs leave of an open cell, if they may see `sight` tokens from its own on.
    ///
    /// Where those tokens fit some reading, this never drops the survivor. Elsewhere it may keep a reading that fails
    /// before another would have.
    pub(crate) fn narrow(&self, row: usize, sight: usize, peek: &mut Peek<'_>) -> Choice {
        match [READING, SKIPPING]
            .into_iter()
            .filter(|_| sight > 0)
            .find_map(|it| self.run_dfa(row, it, sight, peek))
        {
            Some((alternative, _)) => Choice::Take(self.open_cell(row).first_production + alternative),
            None => Choice::Open(row),
        }
    }

    #[inline]
    fn run_dfa(
        &self,
        row: usize,
        Dfa { place, max_distance }: Dfa,
        sight: usize,
        peek: &mut (impl FnMut(usize, u16) -> u16 + ?Sized),
    ) -> Option<(u16, bool)> {
        let alternatives = fields(self.rows[row]).2 as usize;
        let mut edge = self.cells[alternatives - place];
        let (mut distance, mut depth) = (0, 0);
        loop {
            distance += 1;
            let (first, length, offset) = match Edge::decode(edge) {
                Edge::State(state) if distance <= max_distance && distance < sight && depth <= MAX_DEPTH => {
                    fields(self.states[state])
                }
                Edge::Predict { rank, is_exact } => {
                    return Some((u16::from_le_bytes(self.cells[alternatives + rank]), is_exact));
                }
                _ => return None,
            };
            let (valid_set, edges) = self.cells[offset as usize - 1..][..=length.into()].split_first()?;
            let kind = peek(distance, u16::from_le_bytes(*valid_set));
            let next = *edges.get(usize::from(kind.wrapping_sub(first)))?;
            match Edge::decode(next) {
                Edge::Missing => return None,
                Edge::Deeper => depth += 1,
                // Inside a bracket, only a closer leads to another state.
                _ if depth > 0 => depth -= usize::from(next != edge),
                _ => edge = next,
            }
        }
    }
}
