//! Tokens from the user's own lexer.

use crate::error::{Cause, with_lexer_cause};
use crate::{Error, INVALID, RawInput, Source, Token};
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::any::TypeId;
use core::fmt::{self, Debug};
use core::ops::Range;

/// What the user's own lexer gave in place of a token. It is the `source()` of the parse error.
///
/// A lexer's error needs only `Debug`, so this wrapper is what makes a standard error of it. An error of
/// type `()`, as `logos` has by default, says nothing and is not passed on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LexerError<E>(pub E);

impl<E: Debug> fmt::Display for LexerError<E> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{:?}", self.0)
    }
}

impl<E: Debug> core::error::Error for LexerError<E> {}

fn cause<E: Debug + Send + Sync + 'static>(error: E) -> Option<Cause> {
    (TypeId::of::<E>() != TypeId::of::<()>()).then(|| Box::new(LexerError(error)) as Cause)
}

/// Every token of an input, for the table-driven parser.
pub struct Collected<'input, T> {
    input: RawInput<'input>,
    tokens: Vec<Token>,
    values: Vec<Option<T>>,
    /// The lexer's errors, by where they start.
    causes: Vec<(usize, Option<Cause>)>,
}

/// Runs the lexer to its end.
pub fn collect<'input, T, E: Debug + Send + Sync + 'static>(
    input: impl Into<RawInput<'input>>,
    lexer: impl IntoIterator<Item = (Result<T, E>, Range<usize>)>,
    kind: impl Fn(&T) -> u16,
) -> Collected<'input, T> {
    let mut collected = Collected::new(input.into());
    for (lexed, Range { start, end }) in lexer {
        collected.push(Token { kind: lexed.as_ref().map_or(INVALID, &kind), start, end }, lexed.map(Some));
    }
    collected
}

impl<'input, T> Collected<'input, T> {
    pub(crate) fn new(input: RawInput<'input>) -> Self {
        Self { input, tokens: Vec::new(), values: Vec::new(), causes: Vec::new() }
    }

    pub(crate) fn push<E: Debug + Send + Sync + 'static>(
        &mut self,
        token: Token,
        lexed: Result<Option<T>, E>,
    ) {
        self.tokens.push(token);
        let value = lexed.map_err(|error| self.causes.push((token.start, cause(error))));
        self.values.push(value.ok().flatten());
    }

    /// What the table-driven parser reads.
    pub fn source(&self) -> Source<'_> {
        Source::with_tokens(self.input, Some(&self.tokens))
    }

    /// Moves the user's tokens out, in the order of `source`.
    pub fn take_values(&mut self) -> Vec<Option<T>> {
        core::mem::take(&mut self.values)
    }

    /// Makes the lexer's error the source of `error`, if that is where it lies.
    pub fn attach(&mut self, error: Error) -> Error {
        let found = self.causes.binary_search_by_key(&error.span().start, |&(start, _)| start);
        match found.ok().and_then(|index| self.causes[index].1.take()) {
            Some(cause) => with_lexer_cause(error, cause),
            None => error,
        }
    }

    /// The same for each of `errors`.
    pub fn attach_all(&mut self, errors: Vec<Error>) -> Vec<Error> {
        errors.into_iter().map(|error| self.attach(error)).collect()
    }
}

/// Moves one token out of what [`Collected::take_values`] gave. A token that recovery made up has none.
pub fn payload<T>(values: &mut [Option<T>], index: usize) -> Result<T, Cause> {
    values.get_mut(index).and_then(Option::take).ok_or_else(|| "a missing token has no value".into())
}
