//! Tokens from the user's own lexer.

use super::typed::At;
use super::{INVALID, RawTable, Source, Token, with_lexer_cause};
use crate::Error;
use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::any::TypeId;
use core::fmt::{self, Debug};
use core::iter::Fuse;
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

type Cause = Box<dyn core::error::Error + Send + Sync>;

fn cause<E: Debug + Send + Sync + 'static>(error: E) -> Option<Cause> {
    (TypeId::of::<E>() != TypeId::of::<()>()).then(|| Box::new(LexerError(error)) as Cause)
}

/// Every token of an input, for the table-driven parser.
pub struct Collected<'input, T> {
    input: &'input str,
    tokens: Vec<Token>,
    values: Vec<Option<T>>,
    /// The lexer's errors, by where they start.
    causes: Vec<(usize, Option<Cause>)>,
}

/// Runs the lexer to its end.
pub fn collect<T, E: Debug + Send + Sync + 'static>(
    input: &str,
    lexer: impl IntoIterator<Item = (Result<T, E>, Range<usize>)>,
    kind: impl Fn(&T) -> u16,
) -> Collected<'_, T> {
    let mut collected = Collected { input, tokens: Vec::new(), values: Vec::new(), causes: Vec::new() };
    for (lexed, Range { start, end }) in lexer {
        collected.tokens.push(Token { kind: lexed.as_ref().map_or(INVALID, &kind), start, end });
        let value = lexed.map_err(|error| collected.causes.push((start, cause(error))));
        collected.values.push(value.ok());
    }
    collected
}

impl<T> Collected<'_, T> {
    /// What the table-driven parser reads.
    pub fn source(&self) -> Source<'_> {
        Source { input: self.input, tokens: Some(&self.tokens) }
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

/// What the typed parser asks of a [`Stream`]. The trait spares generated functions its type parameters.
pub trait Supply<T> {
    /// The next token.
    fn at(&self) -> At;
    /// Where the next token ends.
    fn token_end(&self) -> usize;
    /// Moves the next token out, and reads the one after it.
    fn take(&mut self) -> Option<T>;
    /// The kind of the token that is `depth + 1` places past the next one.
    fn peek(&mut self, depth: usize) -> u16;
}

/// Tokens as the typed parser needs them: one at a time.
pub struct Stream<T, E, I, K> {
    lexer: Fuse<I>,
    kind: K,
    input_length: usize,
    next: Lexed<T, E>,
    ahead: VecDeque<Lexed<T, E>>,
    /// The kinds of the tokens taken. A lexer cannot be run twice, but the recogniser can run on these.
    taken: Vec<u16>,
}

/// A token, with what the lexer gave for it; the end of input has nothing.
type Lexed<T, E> = (Token, Option<Result<T, E>>);

impl<T, E, I, K> Stream<T, E, I, K>
where
    E: Debug + Send + Sync + 'static,
    I: Iterator<Item = (Result<T, E>, Range<usize>)>,
    K: Fn(&T) -> u16,
{
    /// Reads the first token.
    pub fn new(input: &str, lexer: impl IntoIterator<IntoIter = I>, kind: K) -> Self {
        let mut stream = Self {
            lexer: lexer.into_iter().fuse(),
            kind,
            input_length: input.len(),
            next: (Token::default(), None),
            ahead: VecDeque::new(),
            taken: Vec::new(),
        };
        stream.next = stream.read();
        stream
    }

    #[inline]
    fn read(&mut self) -> Lexed<T, E> {
        match self.lexer.next() {
            Some((lexed, Range { start, end })) => {
                (Token { kind: lexed.as_ref().map_or(INVALID, &self.kind), start, end }, Some(lexed))
            }
            None => (Token { kind: 0, start: self.input_length, end: self.input_length }, None),
        }
    }

    /// The error in the input, which lies within `lookahead` tokens of where the typed parser stopped.
    #[cold]
    pub fn diagnose(mut self, table: &RawTable<'_>, entry: u16, input: &str, lookahead: usize) -> Error {
        // The recogniser may peek as far again from there.
        self.peek(2 * lookahead);
        let tokens = self.taken.iter().map(|&kind| Token { kind, start: 0, end: 0 }).collect();
        let mut collected = Collected::<T> { input, tokens, values: Vec::new(), causes: Vec::new() };
        for (token, lexed) in core::iter::once(self.next).chain(self.ahead) {
            let Some(lexed) = lexed else { break };
            collected.tokens.push(token);
            collected.causes.extend(lexed.err().map(|error| (token.start, cause(error))));
        }
        let error = table.first_error(entry, collected.source());
        collected.attach(error)
    }
}

impl<T, E, I, K> Supply<T> for Stream<T, E, I, K>
where
    E: Debug + Send + Sync + 'static,
    I: Iterator<Item = (Result<T, E>, Range<usize>)>,
    K: Fn(&T) -> u16,
{
    #[inline]
    fn at(&self) -> At {
        At { offset: self.next.0.start, kind: self.next.0.kind }
    }

    #[inline]
    fn token_end(&self) -> usize {
        self.next.0.end
    }

    #[inline]
    fn take(&mut self) -> Option<T> {
        let following = self.ahead.pop_front().unwrap_or_else(|| self.read());
        let (token, lexed) = core::mem::replace(&mut self.next, following);
        self.taken.push(token.kind);
        lexed?.ok()
    }

    fn peek(&mut self, depth: usize) -> u16 {
        while self.ahead.len() <= depth {
            let lexed = self.read();
            self.ahead.push_back(lexed);
        }
        self.ahead[depth].0.kind
    }
}
