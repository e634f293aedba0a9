//! The cells that `#[lookahead(any)]` leaves open.
//!
//! Such a cell names a row whose first terminal is `NONE` and whose entries are alternatives, the winner of a tie
//! first. Before them stand the rule's first production, and the edge into the cell's lookahead DFA.

use super::{Choice, NONE, ParseTable, Peek, fields};

/// The most tokens that a lookahead DFA reads. Without a bound, a loop in one would scan a long list again for each
/// of its elements.
const MAX_DISTANCE: usize = 32;

/// Where a token leads in a lookahead DFA.
#[derive(Clone, Copy)]
pub enum Edge {
    State(usize),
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

    /// An edge that is too large for a cell counts as missing.
    pub fn encode(self) -> u16 {
        let cell = match self {
            Self::State(state) if state < Self::PREDICT => state,
            Self::Predict { rank, is_exact } => Self::PREDICT + 2 * rank + usize::from(is_exact),
            _ => return NONE,
        };
        cell.try_into().unwrap_or(NONE)
    }

    #[inline]
    fn decode(bytes: [u8; 2]) -> Self {
        let cell = u16::from_le_bytes(bytes);
        match usize::from(cell).checked_sub(Self::PREDICT) {
            None => Self::State(cell.into()),
            Some(_) if cell == NONE => Self::Missing,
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
        let cells = &self.cells[offset as usize - 2..][..2 + usize::from(length)];
        OpenCell { first_production: u16::from_le_bytes(cells[0]), alternatives: &cells[2..] }
    }

    /// Runs the lookahead DFA of an open cell. Gives the alternative that it predicts, and whether that is exact.
    pub(crate) fn predict(&self, row: usize, peek: &mut Peek<'_>) -> Option<(u16, bool)> {
        let alternatives = fields(self.rows[row]).2 as usize;
        let (mut edge, mut distance) = (self.cells[alternatives - 1], 0);
        loop {
            distance += 1;
            let (first, length, offset) = match Edge::decode(edge) {
                Edge::State(state) if distance <= MAX_DISTANCE => fields(self.states[state]),
                Edge::Predict { rank, is_exact } => {
                    return Some((u16::from_le_bytes(self.cells[alternatives + rank]), is_exact));
                }
                _ => return None,
            };
            let (valid_set, edges) = self.cells[offset as usize - 1..][..=length.into()].split_first()?;
            edge = *edges
                .get(usize::from(peek(distance, u16::from_le_bytes(*valid_set)).wrapping_sub(first)))?;
        }
    }

    /// What its lookahead DFA leaves of an open cell.
    ///
    /// On valid input this never drops the survivor. On other input it may keep a reading that fails before another
    /// would have.
    #[inline]
    pub(crate) fn narrow(&self, row: usize, peek: &mut Peek<'_>) -> Choice {
        match self.predict(row, peek) {
            Some((alternative, _)) => Choice::Take(self.open_cell(row).first_production + alternative),
            None => Choice::Open(row),
        }
    }
}
