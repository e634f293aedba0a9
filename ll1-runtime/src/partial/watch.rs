//! Waiting for the next token. Only the lexer reads a chunk that does not settle it.

use crate::lexer::{GrowingLexer, Pending};
use crate::token::NEWLINE;
use crate::{SKIP, Token};
use alloc::vec::Vec;

/// What the parser waits for.
pub(super) struct Watch {
    pub lexeme: Pending,
    /// Whether line ends are as blank as skipped text is.
    pub skips_newlines: bool,
    /// The parser can also go on once the lexeme cannot be of any of these kinds.
    pub kinds_that_matter: Option<Vec<u16>>,
}

/// What has come of reading on.
pub(super) enum Sighting {
    Nothing,
    /// A lexeme that no parser sees. The watch is now on the one after it.
    Blank(Token),
    /// The parser has something to do.
    News,
}

impl Watch {
    /// Reads on by at most one lexeme.
    pub fn step(&mut self, lexer: &mut GrowingLexer<'_>) -> Sighting {
        match lexer.resume(&mut self.lexeme) {
            Some(token) if token.kind == SKIP || token.kind == NEWLINE && self.skips_newlines => {
                self.lexeme = lexer.start(token.end, self.lexeme.valid_set);
                Sighting::Blank(token)
            }
            Some(_) => Sighting::News,
            None => match &self.kinds_that_matter {
                Some(kinds) if !lexer.could_be(&mut self.lexeme, &|kind| kinds.contains(&kind)) => {
                    Sighting::News
                }
                _ => Sighting::Nothing,
            },
        }
    }

    /// Reads on as far as it can, and tells whether the parser has something to do.
    pub fn has_news(&mut self, lexer: &mut GrowingLexer<'_>) -> bool {
        loop {
            match self.step(lexer) {
                Sighting::Blank(_) => {}
                sighting => return matches!(sighting, Sighting::News),
            }
        }
    }
}
