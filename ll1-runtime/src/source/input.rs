//! What a parser is given to read.

use crate::lexer::Window;
use crate::state::{State, StateCode, UserState};
use crate::{Input, Lexer, LexerTable, RawInput, Token};

/// The input, and its tokens if the user's own lexer made them.
#[derive(Clone, Copy, Debug)]
pub struct Source<'a> {
    /// The text or the bytes.
    pub input: RawInput<'a>,
    /// Its tokens, with none for the end. A lexer's error is a token of kind `INVALID`.
    pub tokens: Option<&'a [Token]>,
    /// The input and, if it is one value of a stream, what has come after it.
    pub window: Window<'a>,
    pub(crate) state: Option<&'a dyn UserState>,
}

impl<'a> Source<'a> {
    /// A whole input, for the built-in lexer.
    #[inline]
    pub fn new(input: impl Into<RawInput<'a>>) -> Self {
        Self::with_tokens(input.into(), None)
    }

    #[inline]
    pub(crate) fn with_tokens(input: RawInput<'a>, tokens: Option<&'a [Token]>) -> Self {
        Self { input, tokens, window: Window::new(input), state: None }
    }

    /// The same input, in a grammar with a `state`.
    pub fn with_state<'input, C: StateCode<'input, S, I>, S, I: Input + ?Sized>(
        self,
        state: &'a State<'input, C, S, I>,
    ) -> Self {
        Self { state: Some(state), ..self }
    }

    pub(crate) fn lexer(&self, table: &'a LexerTable<'a>) -> Lexer<'a> {
        let mut lexer = Lexer::new(table, self.input);
        lexer.look_into(self.window);
        lexer
    }
}
