//! What the typed parser's sources of tokens have in common.

use crate::Token;
use crate::source::Position;

/// The next token: where it starts and what it is.
#[derive(Clone, Copy)]
pub struct NextToken {
    /// The offset of its first byte.
    pub offset: usize,
    /// Its kind, as in [`Token`].
    pub kind: u16,
}

/// The built-in lexer, with or without indentation, or the user's own.
///
/// Generated code takes tokens from each in its own way. This is how errors and decisions look at them.
pub trait TypedSource {
    /// The end of `at`, which is the next token.
    fn end_of(&mut self, at: NextToken) -> usize;

    /// The position after the next token, which ends at `end`.
    fn position_after(&self, end: usize) -> Position;

    /// The end of the token before a position that is past the next token.
    fn last_end(&self, position: Position) -> usize {
        position.offset
    }

    /// The token at a position past the next token, and how many bytes the lexer read to find it. It moves the
    /// position past the token. The source stays where it is.
    fn read(&mut self, position: &mut Position, valid_set: u16) -> (Token, usize);
}
