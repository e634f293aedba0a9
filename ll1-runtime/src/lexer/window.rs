//! What a lexer knows of the stream around its input.

use crate::{RawInput, Token};

/// An input, with what follows it in its stream.
#[derive(Clone, Copy, Debug)]
pub struct Window<'a> {
    /// The input and what has come after it. That can decide where the last tokens end: an `until` function may
    /// have to see the line end after its token.
    pub(crate) text: RawInput<'a>,
    /// Where the first lexeme starts. Only the start of a stream has a byte order mark to pass.
    pub(crate) start: usize,
    /// Lexemes that took a long look into the stream to find, each after its valid-token set. They are sorted by
    /// start, and then by that set.
    pub(crate) lexemes: &'a [(u16, Token)],
}

impl<'a> Window<'a> {
    /// For a text that starts its stream.
    #[inline]
    pub(crate) fn new(text: RawInput<'a>) -> Self {
        Self { text, start: text.bom_length(), lexemes: &[] }
    }
}
