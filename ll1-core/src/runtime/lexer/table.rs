//! A lexer's DFA as data, and the walk over it.

use super::{INVALID, Lexer};
use alloc::vec::Vec;

/// Finds the end of a token that no pattern can match: given the input from its start, its length.
pub type Until = fn(&str) -> Option<usize>;

/// Walks the DFA from a position and a state, without going where an earlier walk failed.
#[derive(Clone, Copy, Debug)]
pub struct Memo(pub(super) fn(&mut Lexer<'_>, usize, u16) -> Walk);

/// A DFA over classes of characters. Its arrays are bytes, little-endian, since those compile fastest.
#[derive(Clone, Copy, Debug)]
pub struct LexerTable<'a> {
    /// The class of each ASCII character.
    pub ascii: &'a [u8; 128],
    /// The other characters, in sorted runs: three bytes for the first character, two for the class.
    pub ranges: &'a [u8],
    /// For each state, a row of two-byte cells: its kind, its hand-over, its body, and each class's next state.
    pub rows: &'a [u8],
    /// How many cells a row has.
    pub width: usize,
    /// The start of each mode, in two bytes.
    pub starts: &'a [u8],
    /// The functions that hand-overs refer to: those of terminals in order, then those of skips.
    pub until: &'a [Until],
    /// Set only if a token can fail after any length, so that other grammars do not link the code.
    pub memo: Option<Memo>,
}

/// The arrays of a [`LexerTable`], for a grammar that is read at run time.
#[derive(Clone, Debug)]
#[allow(missing_docs, reason = "the fields are those of `LexerTable`")]
pub struct OwnedLexerTable {
    pub ascii: [u8; 128],
    pub ranges: Vec<u8>,
    pub rows: Vec<u8>,
    pub width: usize,
    pub starts: Vec<u8>,
    pub until: Vec<Until>,
    pub memo: Option<Memo>,
}

impl OwnedLexerTable {
    /// The table that a [`Lexer`] reads.
    pub fn table(&self) -> LexerTable<'_> {
        let Self { ascii, ranges, rows, width, starts, until, memo } = self;
        LexerTable { ascii, ranges, rows, width: *width, starts, until, memo: *memo }
    }
}

/// How far the DFA has come.
#[derive(Clone, Copy)]
pub(super) struct Walk {
    pub state: u16,
    pub position: usize,
    /// The last accepting state that it left or stopped in, or `NONE`.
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
    /// In a cell: no state, or no hand-over.
    pub(crate) const NONE: u16 = u16::MAX;
    /// The cell with what the state accepts, or `INVALID`.
    pub(crate) const KIND: usize = 0;
    /// The cell with an index into `until`.
    pub(crate) const HAND_OVER: usize = 1;
    /// The cell with the state that reads the body of the string or comment that this state is inside.
    pub(crate) const BODY: usize = 2;
    /// The cell for the first class.
    pub(crate) const NEXT: usize = 3;

    /// The table of a grammar whose tokens come from elsewhere. It matches nothing.
    pub const EMPTY: LexerTable<'static> = LexerTable {
        ascii: &[0; 128],
        ranges: &[0; 5],
        rows: &[0xFF; 2 * (Self::NEXT + 1)],
        width: Self::NEXT + 1,
        starts: &[0; 2],
        until: &[],
        memo: None,
    };

    #[inline]
    pub(super) fn start(&self, mode: u16) -> u16 {
        u16::from_le_bytes(self.starts.as_chunks().0[usize::from(mode)])
    }

    #[inline]
    pub(super) fn cell(&self, state: u16, column: usize) -> u16 {
        u16::from_le_bytes(self.rows.as_chunks().0[usize::from(state) * self.width + column])
    }

    /// Goes on to the first character boundary at or past `limit`. Tells whether it got there.
    #[inline(always)]
    pub(super) fn advance(&self, walk: &mut Walk, input: &str, limit: usize) -> bool {
        let bytes = &input.as_bytes()[..limit];
        let cells = self.rows.as_chunks().0;
        loop {
            let row = &cells[usize::from(walk.state) * self.width..];
            // While the state stays the same, no look-up waits for the one before it.
            let (next, length) = loop {
                let Some(&byte) = bytes.get(walk.position) else { break (Self::NONE, 0) };
                let (class, length) = match self.ascii.get(usize::from(byte)) {
                    Some(&class) => (usize::from(class), 1),
                    None => self.wide_class(input, walk.position),
                };
                let next = u16::from_le_bytes(row[Self::NEXT + class]);
                if next != walk.state {
                    break (next, length);
                }
                walk.position += length;
            };
            if u16::from_le_bytes(row[Self::KIND]) != INVALID {
                (walk.accepted, walk.end) = (walk.state, walk.position);
            }
            if next == Self::NONE {
                return length == 0;
            }
            walk.state = next;
            walk.position += length;
        }
    }

    /// The class and the length of the character at `position`, which is not ASCII.
    fn wide_class(&self, input: &str, position: usize) -> (usize, usize) {
        let character = input.get(position..).and_then(|rest| rest.chars().next()).unwrap_or('\0');
        let ranges: &[[u8; 5]] = self.ranges.as_chunks().0;
        let after = ranges.partition_point(|&[low, middle, high, ..]| {
            u32::from_le_bytes([low, middle, high, 0]) <= u32::from(character)
        });
        let [.., low, high] = ranges[after.saturating_sub(1)];
        (usize::from(u16::from_le_bytes([low, high])), character.len_utf8())
    }
}
