//! Where the parser's tokens come from, and how a trial sees them changed.

use crate::format::RawSymbol;
use crate::layout::{DEDENT, Layout, Position};
use crate::lexer::Window;
use crate::{INVALID, Lexer, RawInput, RawTable, SKIP, Token};
use alloc::boxed::Box;
use alloc::vec::Vec;

/// The input, and its tokens if the user's own lexer made them.
#[derive(Clone, Copy, Debug)]
pub struct Source<'a> {
    /// The text or the bytes.
    pub input: RawInput<'a>,
    /// Its tokens, with none for the end. A lexer's error is a token of kind `INVALID`.
    pub tokens: Option<&'a [Token]>,
    /// The input and, if it is one value of a stream, what has come after it.
    pub window: Window<'a>,
}

impl<'a> Source<'a> {
    /// A whole input, for the built-in lexer.
    #[inline]
    pub fn new(input: impl Into<RawInput<'a>>) -> Self {
        Self::with_tokens(input.into(), None)
    }

    #[inline]
    pub(crate) fn with_tokens(input: RawInput<'a>, tokens: Option<&'a [Token]>) -> Self {
        Self { input, tokens, window: Window::new(input) }
    }

    pub(crate) fn lexer(&self, table: &RawTable<'a>) -> Lexer<'a> {
        let mut lexer = Lexer::new(&table.lexer, self.input);
        lexer.look_into(self.window);
        lexer
    }
}

/// Gives the token at a position in a valid-token set, and the position after it.
pub(crate) type Supply<'a> = &'a dyn Fn(Position, u16) -> (Token, Position);

/// How far a parser has read.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cursor {
    pub position: Position,
    /// How many tokens the parser has matched.
    pub count: usize,
}

/// A change to the tokens.
#[derive(Clone, Debug)]
pub(crate) struct Patch {
    /// The `count` of the cursor where it applies.
    pub at: usize,
    pub inserted: Vec<u16>,
    /// The position where the input goes on after those. With none, what comes there is left open.
    pub resume: Option<Position>,
}

impl Patch {
    pub const NONE: Self = Self { at: usize::MAX, inserted: Vec::new(), resume: None };

    pub fn inserts_at(&self, count: usize) -> Option<u16> {
        self.inserted.get(count.checked_sub(self.at)?).copied()
    }
}

pub(crate) struct Reader<'a> {
    pub lexer: Lexer<'a>,
    pub source: Source<'a>,
    /// Under `#![indentation]`.
    pub layout: Option<Box<dyn Layout + 'a>>,
    /// For an input that may still grow, this takes the place of the lexer and the layout.
    pub supply: Option<Supply<'a>>,
    /// Set when a token that a patch leaves open is asked for.
    pub overran: bool,
    /// How much has been read, counting each time: in tokens, with long ones counting as several.
    pub work: u64,
    /// The long tokens at one position, by valid-token set. Recovery may ask for one again for each frame that it pops.
    long_tokens: (Position, Vec<(u16, Token, Position)>),
}

impl<'a> Reader<'a> {
    pub fn new(table: &RawTable<'a>, entry_rule: u16, source: Source<'a>) -> Self {
        Self {
            lexer: source.lexer(table),
            supply: None,
            source,
            layout: table
                .lexer
                .layout
                .filter(|_| source.tokens.is_none())
                .map(|it| it.filter(entry_rule, source.input.as_bytes())),
            overran: false,
            work: 0,
            long_tokens: Default::default(),
        }
    }

    /// Whether the tokens are just what `lexer` reads.
    pub fn is_plain(&self) -> bool {
        self.source.tokens.is_none() && self.layout.is_none() && self.supply.is_none()
    }

    pub fn start(&self) -> Cursor {
        let offset = if self.source.tokens.is_some() { 0 } else { self.lexer.start() };
        Cursor { position: Position::new(offset), count: 0 }
    }

    /// The token at `position`, and the position after it.
    #[inline(never)]
    pub fn token(&mut self, position: Position, valid_set: u16) -> (Token, Position) {
        self.work += 1;
        let Some(tokens) = self.source.tokens else { return self.scan(position, valid_set) };
        let end = self.source.input.len().max(tokens.last().map_or(0, |last| last.end));
        let after = Position::new(position.offset + 1);
        tokens
            .get(position.offset)
            .map_or((Token { kind: 0, start: end, end }, position), |&token| (token, after))
    }

    /// The position after a token that recovery skips, given those before it and after it when it is matched.
    pub fn skipping(&mut self, before: Position, token: Token, mut after: Position) -> Position {
        if let Some(layout) = &mut self.layout {
            after.layout = layout.skip(before.layout, token.kind, after.layout);
        }
        after
    }

    /// The position once recovery has taken these symbols off the stack.
    pub fn giving_up(
        &mut self,
        table: &RawTable<'_>,
        mut position: Position,
        symbols: &[RawSymbol],
    ) -> Position {
        if let Some(layout) = &mut self.layout {
            self.work += symbols.len() as u64;
            position.layout = layout.give_up(table, position.layout, symbols);
        }
        position
    }

    /// The position once recovery has inserted these terminals.
    fn inserting(&mut self, mut position: Position, terminals: &[u16]) -> Position {
        if let Some(layout) = &mut self.layout {
            position.layout =
                terminals.iter().fold(position.layout, |state, &kind| layout.insert(state, kind));
        }
        position
    }

    /// Whether the default recovery may skip a token. Without its `DEDENT`, a block would never end.
    pub fn can_skip(&self, token: Token) -> bool {
        token.kind != 0 && (token.kind != DEDENT || self.layout.is_none())
    }

    /// Whether more input could put a terminal that is `expected` in the place of `found`.
    pub fn is_cut_short(&mut self, found: Token, valid_set: u16, expected: &dyn Fn(u16) -> bool) -> bool {
        found.kind == 0
            || self.source.tokens.is_none()
                && (self.lexer.is_cut_before(found.start)
                    || self
                        .lexer
                        .could_become(found.start, valid_set, &|kind| kind == SKIP || expected(kind)))
    }

    /// `token` for the built-in lexer.
    fn scan(&mut self, position: Position, valid_set: u16) -> (Token, Position) {
        const BYTES_PER_UNIT: usize = 32;
        const LONG: usize = 8 * BYTES_PER_UNIT;
        if let Some(supply) = self.supply {
            return supply(position, valid_set);
        }
        let (known_at, known) = &mut self.long_tokens;
        if *known_at == position
            && let Some(&(_, token, after)) =
                known.iter().find(|(known_valid_set, ..)| *known_valid_set == valid_set)
        {
            return (token, after);
        }
        let mut after = position;
        let (token, reached) = match &mut self.layout {
            Some(layout) => layout.token(&mut self.lexer, &mut after, valid_set),
            None => {
                let token = self.lexer.next(position.offset, valid_set);
                after.offset = token.end;
                (token, token.end)
            }
        };
        self.work += ((reached - position.offset) / BYTES_PER_UNIT) as u64;
        if reached - position.offset >= LONG {
            if core::mem::replace(known_at, position) != position {
                known.clear();
            }
            known.push((valid_set, token, after));
        }
        (token, after)
    }

    /// The token at `cursor` once `patch` is applied, and the cursor after it.
    #[inline(never)]
    pub fn read(&mut self, cursor: Cursor, valid_set: u16, patch: &Patch) -> (Token, Cursor) {
        let mut after = Cursor { count: cursor.count + 1, ..cursor };
        if let Some(kind) = patch.inserts_at(cursor.count) {
            after.position = self.inserting(after.position, &[kind]);
            return (Token { kind, start: 0, end: 0 }, after);
        }
        if cursor.count.checked_sub(patch.at) == Some(patch.inserted.len()) {
            let Some(resume) = patch.resume else {
                self.overran = true;
                return (Token { kind: INVALID, start: 0, end: 0 }, after);
            };
            after.position = self.inserting(resume, &patch.inserted);
        }
        let (token, position) = self.token(after.position, valid_set);
        (token, Cursor { position, ..after })
    }

    /// What a decision calls to see the tokens from `start` on. It leaves them to be read again.
    #[inline]
    pub fn peeker(&mut self, start: Cursor, patch: &Patch) -> impl FnMut(usize, u16) -> u16 {
        let mut cursor = start;
        move |distance, valid_set| {
            let token;
            (token, cursor) = self.read(if distance == 1 { start } else { cursor }, valid_set, patch);
            token.kind
        }
    }
}
