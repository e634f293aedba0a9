//! Tokens, and the kinds that have a fixed meaning.

/// Under `#![indentation]`, the terminal that ends a line.
pub const NEWLINE: u16 = 1;
/// Under `#![indentation]`, the terminal that opens a block.
pub const INDENT: u16 = 2;
/// Under `#![indentation]`, the terminal that closes a block.
pub const DEDENT: u16 = 3;
/// The kind of the empty token before a line whose indentation fits no open block. No parser takes it.
pub(crate) const MISINDENTED: u16 = crate::format::MAX_TABLE_INDEX as u16 + 1;

/// Under `#![scannerless]`, the kind of a place where several lexemes match. No cell has it, and GLL chooses.
pub const OVERLAP: u16 = u16::MAX - 4;
/// The kind that a [`Scan`](crate::lexer::Scan) gives a lexeme to leave it to the slower search.
pub const UNDECIDED: u16 = u16::MAX - 3;
/// The kind of text between tokens.
pub const SKIP: u16 = u16::MAX - 2;
/// The kind of a token whose `until` function found no end. It runs to the end of the input.
pub const UNTERMINATED: u16 = u16::MAX - 1;
/// The kind of text that no token matches.
pub const INVALID: u16 = u16::MAX;

/// A lexeme that is not skipped.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Token {
    /// A terminal's index, which is 0 for the end of input; or `INVALID` or `UNTERMINATED`.
    pub kind: u16,
    /// The offset of its first byte.
    pub start: usize,
    /// The offset just past its last byte.
    pub end: usize,
}
