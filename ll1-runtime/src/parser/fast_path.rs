//! The machine's own loop over tokens, for the long stretches of input where nothing is special.
//!
//! The fast path stops before any token that the machine does not simply match: the end, an error, an open cell. The
//! moves that it made on that token stand, and feeding the token again goes on from them. So the general step needs
//! to know nothing of the fast path.

use super::machine::{Listener, Machine, Rest};
use super::token_stream::{Cursor, TokenStream};
use crate::format::{GAP, ParseTable};
use crate::source::{BuiltIn, Position, TokenSource};
use crate::token::{OVERLAP, Token};

/// Hears of the tokens that the parser matches, and of the moves between them.
pub(crate) trait Consumer: Listener {
    /// The next token is read in this valid-token set.
    #[inline]
    fn set_valid_set(&mut self, _valid_set: u16) {}

    /// A token is matched. With the user's own lexer, `index` tells which.
    fn token(&mut self, token: Token, index: usize);

    /// A terminal that is not in the input is matched.
    fn insert(&mut self, terminal: u16);

    /// Whether the parser should read no further token.
    #[inline]
    fn is_done(&self) -> bool {
        false
    }

    /// May run the fast path, and so get a copy of it with its own methods inlined. A token has just been matched.
    fn take_fast_path(&mut self, _: FastPath<'_, '_>) {}

    /// In [`FastPath::run_specialized`], skipped text is read. The fast path may stop before the token after it.
    #[inline]
    fn skipped_lexeme(&mut self, _start: usize, _end: usize) {}

    /// A skipped lexeme ends here. It may have been told of before.
    #[inline]
    fn skipped_until(&mut self, _end: usize) {}

    /// Stands for `token` where `skipped_lexeme` has told of all the text before the token.
    #[inline]
    fn token_after_skips(&mut self, token: Token) {
        self.token(token, 0);
    }
}

/// Builds nothing.
impl Consumer for () {
    fn token(&mut self, _: Token, _: usize) {}

    fn insert(&mut self, _: u16) {}

    fn take_fast_path(&mut self, path: FastPath<'_, '_>) {
        (path.recognize)(path);
    }
}

/// The fast path that builds nothing. A program whose parsers do without it does not link it.
pub(crate) type Recognize = fn(FastPath<'_, '_>);

/// A machine that may match tokens until `cursor` counts `limit`.
pub(crate) struct FastPath<'p, 'a> {
    pub table: &'p ParseTable<'a>,
    pub tokens: &'p mut TokenStream<'a>,
    pub machine: &'p mut Machine,
    pub cursor: &'p mut Cursor,
    pub limit: usize,
    pub recognize: Recognize,
}

impl FastPath<'_, '_> {
    /// Runs on any source of tokens.
    #[inline(always)]
    pub fn run(self, consumer: &mut impl Consumer) {
        self.feed::<false>(consumer);
    }

    /// The same, with a second copy of the loop that calls the built-in lexer directly if that is the source.
    #[inline(always)]
    pub fn run_specialized(self, consumer: &mut impl Consumer) {
        if self.tokens.source.is_lexer() { self.feed::<true>(consumer) } else { self.run(consumer) }
    }

    #[inline(always)]
    fn feed<const IS_LEXER: bool>(self, consumer: &mut impl Consumer) {
        *self.cursor =
            feed::<IS_LEXER>(self.table, self.tokens, self.machine, *self.cursor, self.limit, consumer);
    }
}

/// Gives the cursor after the last token that is matched. The references are parameters of their own, since only
/// then does the optimiser know that they do not alias.
#[inline(never)]
fn feed<const IS_LEXER: bool>(
    table: &ParseTable<'_>,
    tokens: &mut TokenStream<'_>,
    machine: &mut Machine,
    cursor: Cursor,
    limit: usize,
    consumer: &mut impl Consumer,
) -> Cursor {
    let (token, after) = Default::default();
    let mut rest = Unread::<IS_LEXER> { tokens, matched: cursor, token, after, valid_set: 0, limit };
    if let Some(kind) = rest.read(machine.valid_set, consumer) {
        machine.feed(table, kind, &mut rest, consumer);
    }
    rest.matched
}

/// The tokens that the fast path has yet to match.
pub(super) struct Unread<'p, 'a, const IS_LEXER: bool> {
    pub tokens: &'p mut TokenStream<'a>,
    /// After the last token that is matched.
    pub matched: Cursor,
    /// The token that the machine is at.
    pub token: Token,
    /// The position after `token`. The lexer needs none, since there it is the token's end.
    pub after: Position,
    /// The valid-token set of `token`, which the lexer does not need either.
    pub valid_set: u16,
    pub limit: usize,
}

impl<const IS_LEXER: bool> Unread<'_, '_, IS_LEXER> {
    /// The kind of the next token, unless the input ends.
    #[inline(always)]
    fn read(&mut self, valid_set: u16, consumer: &mut impl Consumer) -> Option<u16> {
        let TokenStream { lexer, source, .. } = self.tokens;
        self.token = if IS_LEXER {
            let tell = |start, end| consumer.skipped_lexeme(start, end);
            lexer.next_with_skips(self.matched.position.offset, valid_set, tell)
        } else {
            consumer.set_valid_set(valid_set);
            (self.after, self.valid_set) = (self.matched.position, valid_set);
            source.token(lexer, &mut self.after, valid_set).0
        };
        if matches!(self.token.kind, 0 | OVERLAP) {
            return None;
        }
        consumer.look(self.token);
        Some(self.token.kind)
    }
}

impl<C: Consumer, const IS_LEXER: bool> Rest<C> for Unread<'_, '_, IS_LEXER> {
    #[inline(always)]
    fn advance(&mut self, valid_set: u16, consumer: &mut C) -> Option<u16> {
        if IS_LEXER {
            consumer.token_after_skips(self.token);
            self.matched.position.offset = self.token.end;
        } else {
            let place = (self.matched.position, self.valid_set);
            self.tokens.tell_skips(place, self.token, &mut |end| consumer.skipped_until(end));
            consumer.token(self.token, self.matched.position.offset);
            self.matched.position = self.after;
        }
        self.matched.count += 1;
        if self.matched.count < self.limit && !consumer.is_done() {
            self.read(valid_set, consumer)
        } else {
            None
        }
    }

    #[inline(always)]
    fn peeker(&mut self) -> impl FnMut(usize, u16) -> u16 {
        let start = if IS_LEXER { Position::new(self.token.end) } else { self.after };
        let next = (self.matched.position, self.token);
        let (tokens, mut position, (mut from, mut token)) = (&mut *self.tokens, start, next);
        move |distance, valid_set| {
            if valid_set == GAP {
                let (from, token) = if distance == 0 { next } else { (from, token) };
                return tokens.gap(from, token) as u16;
            }
            from = if distance == 1 { start } else { position };
            if IS_LEXER {
                position = from;
                let read = |after: &mut _| BuiltIn.token(&mut tokens.lexer, after, valid_set);
                token = tokens.long_tokens.get_or_read(&mut position, valid_set, read);
            } else {
                (token, position) = tokens.token(from, valid_set);
            }
            token.kind
        }
    }

    #[inline(always)]
    fn count(&self) -> usize {
        self.matched.count
    }
}
