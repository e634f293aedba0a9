//! A lexer's DFA as data, and the walk over it.

use super::{INVALID, LayoutTable, Lexer, Simulator};
use crate::RawInput;

/// Finds the end of a token that no pattern can match: given the input from its start, its length.
#[derive(Clone, Copy, Debug)]
pub enum Until {
    /// In a grammar for text.
    Text(fn(&str) -> Option<usize>),
    /// In a grammar with `#![bytes]`.
    Bytes(fn(&[u8]) -> Option<usize>),
}

impl Until {
    pub(super) fn length(self, rest: RawInput<'_>) -> Option<usize> {
        match self {
            Self::Text(function) => function(crate::Input::from_raw(rest)),
            Self::Bytes(function) => function(rest.as_bytes()),
        }
    }
}

/// Walks the DFA from a position and a state, without going where an earlier walk failed.
#[derive(Clone, Copy, Debug)]
pub struct Memo(pub(super) fn(&mut Lexer<'_>, usize, u16) -> Walk);

/// Gives the kind and the end of the lexeme at a position, in a valid-token set, if it ends just where the DFA stops and has
/// no `until` function, as nearly all do. For any other it may give the kind `UNDECIDED`.
pub type Scan = fn(&Lexer<'_>, usize, u16) -> (u16, usize);

/// A DFA over classes of characters. Its arrays are bytes, little-endian, since those compile fastest.
#[derive(Clone, Copy, Debug)]
pub struct LexerTable<'a> {
    /// [`walk_table`](super::walk_table), or the same as generated code.
    pub scan: Scan,
    /// The class of each ASCII character.
    pub ascii: &'a [u8; 128],
    /// The other characters, in sorted runs: three bytes for the first character, two for the class.
    pub ranges: &'a [u8],
    /// For each state, a row of two-byte cells: its kind, `until`, body and loop, then each class's next state.
    pub rows: &'a [u8],
    /// How many cells a row has.
    pub width: usize,
    /// For each loop, 256 bytes: 1 for each byte of the input that leaves its state as it is. They only
    /// speed `walk_table` up, and may be left out.
    pub loops: &'a [u8],
    /// The start of each valid-token set, in two bytes.
    pub starts: &'a [u8],
    /// The `until` functions: those of terminals in order, then those of skips.
    pub until: &'a [Until],
    /// Set only if a token can fail after any length, so that other grammars do not link the code.
    pub memo: Option<Memo>,
    /// Set only if the DFA cannot always decide, for the same reason.
    pub simulator: Option<Simulator>,
    /// The NFA that the simulator runs.
    pub program: &'a [u8],
    /// Under `#![contextual]`: the valid-token set to try where nothing matches, in which all tokens compete.
    pub fallback_valid_set: Option<u16>,
    /// Set under `#![indentation]`. The parsers apply it, and the lexer does not.
    pub layout: Option<LayoutTable<'a>>,
}

/// How far the DFA has come.
#[derive(Clone, Copy)]
pub(super) struct Walk {
    pub state: u16,
    pub position: usize,
    /// The last accepting state that it came to, or `NONE`.
    pub accepted: u16,
    /// Where that was; before any, where the walk began.
    pub end: usize,
}

impl Walk {
    #[inline]
    pub fn new(position: usize, state: u16) -> Self {
        Self { state, position, accepted: LexerTable::NONE, end: position }
    }
}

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
        scan: |_, _, _| (super::UNDECIDED, 0),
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
        layout: None,
    };

    #[inline]
    pub(crate) fn valid_set_count(&self) -> u16 {
        (self.starts.len() / 2) as u16
    }

    #[inline]
    pub(super) fn start(&self, valid_set: u16) -> u16 {
        u16::from_le_bytes(self.starts.as_chunks().0[usize::from(valid_set)])
    }

    #[inline]
    pub(super) fn cell(&self, state: u16, column: usize) -> u16 {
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
