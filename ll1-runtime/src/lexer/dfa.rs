//! The rows of a lexer's DFA, and the walk over them.

use super::state::{LexerTable, Walk};
use crate::RawInput;
use crate::token::{INVALID, UNDECIDED};

impl LexerTable<'_> {
    /// In a cell: no state, function or loop.
    pub const NONE: u16 = u16::MAX;
    /// The cell with what the state accepts, or `INVALID`.
    pub const KIND: usize = 0;
    /// The cell with an index into `until`.
    pub const UNTIL: usize = 1;
    /// The cell with the state that reads the body of the string or comment that this state is inside.
    pub const BODY: usize = 2;
    /// The cell with an index into `loops`.
    pub const LOOP: usize = 3;
    /// The cell for the first class.
    pub const NEXT: usize = 4;

    /// The table of a grammar whose tokens come from elsewhere. It matches nothing.
    pub const EMPTY: LexerTable<'static> = LexerTable {
        scan: |_, _, _| (UNDECIDED, 0),
        ascii: &[0; 128],
        ranges: &[0; 5],
        rows: &[0xFF; 2 * (Self::NEXT + 1)],
        width: Self::NEXT + 1,
        loops: &[],
        starts: &[0; 2],
        until: &[],
        memo: None,
        simulator: None,
        program: &[],
        fallback_valid_set: None,
        overlaps: None,
        layout: None,
        modes: None,
    };

    #[inline]
    pub(crate) fn valid_set_count(&self) -> u16 {
        self.fallback_valid_set.map_or((self.starts.len() / 2) as u16, |last| last + 1)
    }

    /// The valid-token set to try where nothing in this one matches.
    pub(super) fn fallback(&self, valid_set: u16) -> Option<u16> {
        self.fallback_valid_set.map(|only| self.modes.map_or(only, |modes| modes.fallback(valid_set)))
    }

    /// Whether a lexeme of this kind is, or may become, one that is `wanted`.
    pub(super) fn may_give(&self, kind: u16, wanted: &dyn Fn(u16) -> bool) -> bool {
        self.modes.map_or_else(|| wanted(kind), |modes| modes.may_give(kind, wanted))
    }

    #[inline]
    pub(super) fn start(&self, valid_set: u16) -> u16 {
        u16::from_le_bytes(self.starts.as_chunks().0[usize::from(valid_set)])
    }

    #[inline]
    pub(crate) fn cell(&self, state: u16, column: usize) -> u16 {
        u16::from_le_bytes(self.rows.as_chunks().0[usize::from(state) * self.width + column])
    }

    /// The kind and end of a lexeme that ends just where the DFA stops and has no `until`, as nearly
    /// all do. Leaving the others to `advance` spares this walk from keeping track of a fall-back.
    #[inline(always)]
    pub(super) fn scan_without_fallback(
        &self,
        input: RawInput<'_>,
        mut position: usize,
        mut state: u16,
    ) -> Option<(u16, usize)> {
        let (cells, loops) = (self.rows.as_chunks().0, self.loops.as_chunks().0);
        loop {
            let (head, nexts) =
                cells.get(usize::from(state) * self.width..)?.split_first_chunk::<{ LexerTable::NEXT }>()?;
            if let Some(stays) = loops.get(usize::from(u16::from_le_bytes(head[Self::LOOP]))) {
                position += run_length(stays, input.as_bytes().get(position..)?);
            }
            if let Some((class, length)) = self.class(input, position) {
                state = u16::from_le_bytes(*nexts.get(class)?);
                if state != Self::NONE {
                    position += length;
                    continue;
                }
            }
            let [kind, until] = [head[Self::KIND], head[Self::UNTIL]].map(u16::from_le_bytes);
            return (kind != INVALID && until == Self::NONE).then_some((kind, position));
        }
    }

    /// Goes on to the first character boundary at or past `limit`. Tells whether it got there.
    pub(super) fn advance(&self, walk: &mut Walk, input: RawInput<'_>, limit: usize) -> bool {
        while let Some((class, length)) = self.class(input, walk.position).filter(|_| walk.position < limit) {
            let next = self.cell(walk.state, Self::NEXT + class);
            if next == Self::NONE {
                return false;
            }
            (walk.state, walk.position) = (next, walk.position + length);
            if self.cell(next, Self::KIND) != INVALID {
                (walk.accepted, walk.end) = (next, walk.position);
            }
        }
        true
    }

    /// The class and the length of the character at `position`.
    #[inline]
    pub(super) fn class(&self, input: RawInput<'_>, position: usize) -> Option<(usize, usize)> {
        Some(match self.ascii.get(usize::from(*input.as_bytes().get(position)?)) {
            Some(&class) => (usize::from(class), 1),
            None => self.wide_class(input, position),
        })
    }

    #[inline(never)]
    fn wide_class(&self, input: RawInput<'_>, position: usize) -> (usize, usize) {
        let (character, length) = input.character_at(position).unwrap_or(('\0', 1));
        let ranges: &[[u8; 5]] = self.ranges.as_chunks().0;
        let after = ranges.partition_point(|&[low, middle, high, ..]| {
            u32::from_le_bytes([low, middle, high, 0]) <= u32::from(character)
        });
        let [.., low, high] = ranges[after.saturating_sub(1)];
        (usize::from(u16::from_le_bytes([low, high])), length)
    }
}

/// How many bytes at the start of `bytes` are marked in `stays`.
#[inline]
fn run_length(stays: &[u8; 256], bytes: &[u8]) -> usize {
    let leaves = |&byte: &u8| stays[usize::from(byte)] == 0;
    // Chunks of a known size are unrolled, with one test for the end of input in each.
    let (chunks, rest) = bytes.as_chunks::<8>();
    for (index, chunk) in chunks.iter().enumerate() {
        if let Some(offset) = chunk.iter().position(leaves) {
            return 8 * index + offset;
        }
    }
    8 * chunks.len() + rest.iter().position(leaves).unwrap_or(rest.len())
}
