//! The typed parser's tokens when they come from the user's own lexer.

use super::source::{NextToken, TypedSource};
use crate::own_lexer::Collected;
use crate::source::Position;
use crate::{Error, INVALID, Input, RawTable, Token};
use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::fmt::Debug;
use core::iter::Fuse;
use core::ops::Range;

/// What the typed parser asks of a [`Stream`]. The trait spares generated functions its type parameters.
pub trait OwnTokens<T>: TypedSource {
    /// The next token.
    fn at(&self) -> NextToken;
    /// Where the next token ends.
    fn token_end(&self) -> usize;
    /// Keeps the range of the next token for an error, in a grammar whose tests need the gaps.
    fn keep_range(&mut self);
    /// Moves the next token out, and reads the one after it.
    fn take(&mut self) -> Option<T>;
    /// The kind of the token that is `depth + 1` places past the next one.
    fn peek(&mut self, depth: usize) -> u16;
}

/// Tokens as the typed parser needs them: one at a time.
pub struct Stream<T, E, I, K> {
    lexer: Fuse<I>,
    kind: K,
    /// Where the input ends: after the text, and after every token so far.
    end: usize,
    next: Lexed<T, E>,
    ahead: VecDeque<Lexed<T, E>>,
    /// The kinds of the tokens taken. A lexer cannot be run twice, but the recogniser can run on these.
    taken: Vec<u16>,
    /// Their ranges, or none.
    ranges: Vec<Range<usize>>,
    /// Those of the last few, each at its index modulo the length. An error is explained by the text just before it.
    recent: [(usize, usize); RECENT],
}

const RECENT: usize = 64;

/// A token, with what the lexer gave for it; the end of input has nothing.
type Lexed<T, E> = (Token, Option<Result<T, E>>);

impl<T, E, I, K> Stream<T, E, I, K>
where
    E: Debug + Send + Sync + 'static,
    I: Iterator<Item = (Result<T, E>, Range<usize>)>,
    K: Fn(&T) -> u16,
{
    /// Reads the first token.
    pub fn new(input: &(impl Input + ?Sized), lexer: impl IntoIterator<IntoIter = I>, kind: K) -> Self {
        let mut stream = Self {
            lexer: lexer.into_iter().fuse(),
            kind,
            end: input.raw().len(),
            next: (Token::default(), None),
            ahead: VecDeque::new(),
            taken: Vec::new(),
            ranges: Vec::new(),
            recent: [(0, 0); RECENT],
        };
        stream.next = stream.lex();
        stream
    }

    #[inline]
    fn lex(&mut self) -> Lexed<T, E> {
        match self.lexer.next() {
            Some((lexed, Range { start, end })) => {
                self.end = self.end.max(end);
                (Token { kind: lexed.as_ref().map_or(INVALID, &self.kind), start, end }, Some(lexed))
            }
            None => (Token { kind: 0, start: self.end, end: self.end }, None),
        }
    }

    /// The error in the input, which lies within `lookahead` tokens of where the typed parser stopped.
    #[cold]
    pub fn diagnose(
        mut self,
        table: &RawTable<'_>,
        entry: u16,
        input: &(impl Input + ?Sized),
        lookahead: usize,
    ) -> Error {
        // The recogniser may peek as far again from there.
        self.peek(2 * lookahead);
        let mut collected = Collected::<T>::new(input.raw());
        for (index, &kind) in self.taken.iter().enumerate() {
            let recent =
                if self.taken.len() - index <= RECENT { self.recent[index % RECENT] } else { (0, 0) };
            let (start, end) = self.ranges.get(index).map_or(recent, |range| (range.start, range.end));
            collected.push::<E>(Token { kind, start, end }, Ok(None));
        }
        for (token, lexed) in core::iter::once(self.next).chain(self.ahead) {
            let Some(lexed) = lexed else { break };
            collected.push(token, lexed.map(Some));
        }
        let error = table.first_error(entry, collected.source(), None);
        collected.attach(error)
    }
}

/// The offset of a position is the index of a token.
impl<T, E, I, K> TypedSource for Stream<T, E, I, K>
where
    E: Debug + Send + Sync + 'static,
    I: Iterator<Item = (Result<T, E>, Range<usize>)>,
    K: Fn(&T) -> u16,
{
    fn end_of(&mut self, _: NextToken) -> usize {
        self.next.0.end
    }

    fn position_after(&self, _: usize) -> Position {
        Position::new(self.taken.len() + 1)
    }

    fn last_end(&self, position: Position) -> usize {
        let depth = position.offset - (self.taken.len() + 1);
        depth.checked_sub(1).map_or(&self.next, |depth| &self.ahead[depth]).0.end
    }

    fn read(&mut self, position: &mut Position, _: u16) -> (Token, usize) {
        let depth = position.offset - (self.taken.len() + 1);
        self.peek(depth);
        position.offset += 1;
        (self.ahead[depth].0, 0)
    }
}

impl<T, E, I, K> OwnTokens<T> for Stream<T, E, I, K>
where
    E: Debug + Send + Sync + 'static,
    I: Iterator<Item = (Result<T, E>, Range<usize>)>,
    K: Fn(&T) -> u16,
{
    #[inline]
    fn at(&self) -> NextToken {
        NextToken { offset: self.next.0.start, kind: self.next.0.kind }
    }

    #[inline]
    fn token_end(&self) -> usize {
        self.next.0.end
    }

    #[inline]
    fn keep_range(&mut self) {
        self.ranges.push(self.next.0.start..self.next.0.end);
    }

    #[inline]
    fn take(&mut self) -> Option<T> {
        let following = self.ahead.pop_front().unwrap_or_else(|| self.lex());
        let (token, lexed) = core::mem::replace(&mut self.next, following);
        self.recent[self.taken.len() % RECENT] = (token.start, token.end);
        self.taken.push(token.kind);
        lexed?.ok()
    }

    fn peek(&mut self, depth: usize) -> u16 {
        while self.ahead.len() <= depth {
            let lexed = self.lex();
            self.ahead.push_back(lexed);
        }
        self.ahead[depth].0.kind
    }
}

/// The end of the next token. The user's lexer has read all of it.
pub fn own_token_end(tokens: &mut impl TypedSource, at: NextToken) -> Option<usize> {
    Some(tokens.end_of(at))
}
