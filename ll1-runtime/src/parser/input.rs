//! Where the parser's tokens come from, and how a trial sees them changed.

use crate::{INVALID, Lexer, RawInput, RawTable, SKIP, Token};
use alloc::vec::Vec;

/// The input, and its tokens if the user's own lexer made them.
#[derive(Clone, Copy, Debug)]
pub struct Source<'a> {
    /// The text or the bytes.
    pub input: RawInput<'a>,
    /// Its tokens, with none for the end. A lexer's error is a token of kind `INVALID`.
    pub tokens: Option<&'a [Token]>,
}

/// A place between two tokens.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cursor {
    /// A byte offset; with the user's own lexer, a token's index.
    pub position: usize,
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
    pub resume: Option<usize>,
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
    /// Set when a token that a patch leaves open is asked for.
    pub overran: bool,
    /// How much has been read, counting each time: in tokens, with long ones counting as several.
    pub work: u64,
    /// The long tokens at one position, by mode. Recovery may ask for one again for each frame that it pops.
    long_tokens: (usize, Vec<(u16, Token)>),
}

impl<'a> Reader<'a> {
    pub fn new(table: &RawTable<'a>, source: Source<'a>) -> Self {
        Self {
            lexer: Lexer::new(&table.lexer, source.input),
            source,
            overran: false,
            work: 0,
            long_tokens: Default::default(),
        }
    }

    pub fn start(&self) -> Cursor {
        Cursor { position: if self.source.tokens.is_some() { 0 } else { self.lexer.start() }, count: 0 }
    }

    /// The token at `position`, and the position after it.
    #[inline(never)]
    pub fn token(&mut self, position: usize, mode: u16) -> (Token, usize) {
        self.work += 1;
        let Some(tokens) = self.source.tokens else {
            let token = self.scan(position, mode);
            return (token, token.end);
        };
        let end = self.source.input.len().max(tokens.last().map_or(0, |last| last.end));
        tokens
            .get(position)
            .map_or((Token { kind: 0, start: end, end }, position), |&token| (token, position + 1))
    }

    /// Whether more input could put a terminal that is `expected` in the place of `found`.
    pub fn is_cut_short(&mut self, found: Token, mode: u16, expected: &dyn Fn(u16) -> bool) -> bool {
        found.kind == 0
            || self.source.tokens.is_none()
                && (self.lexer.is_cut_before(found.start)
                    || self.lexer.could_become(found.start, mode, &|kind| kind == SKIP || expected(kind)))
    }

    /// The built-in lexer's first token at or after `offset`.
    fn scan(&mut self, offset: usize, mode: u16) -> Token {
        const BYTES_PER_UNIT: usize = 32;
        const LONG: usize = 8 * BYTES_PER_UNIT;
        let (known_at, known) = &mut self.long_tokens;
        if *known_at == offset
            && let Some(&(_, token)) = known.iter().find(|(known_mode, _)| *known_mode == mode)
        {
            return token;
        }
        let token = self.lexer.next(offset, mode);
        self.work += ((token.end - offset) / BYTES_PER_UNIT) as u64;
        if token.end - offset >= LONG {
            if core::mem::replace(known_at, offset) != offset {
                known.clear();
            }
            known.push((mode, token));
        }
        token
    }

    /// The token at `cursor` once `patch` is applied, and the cursor after it.
    #[inline(never)]
    pub fn read(&mut self, cursor: Cursor, mode: u16, patch: &Patch) -> (Token, Cursor) {
        let mut after = Cursor { count: cursor.count + 1, ..cursor };
        if let Some(kind) = patch.inserts_at(cursor.count) {
            return (Token { kind, start: 0, end: 0 }, after);
        }
        if cursor.count.checked_sub(patch.at) == Some(patch.inserted.len()) {
            let Some(resume) = patch.resume else {
                self.overran = true;
                return (Token { kind: INVALID, start: 0, end: 0 }, after);
            };
            after.position = resume;
        }
        let (token, position) = self.token(after.position, mode);
        (token, Cursor { position, ..after })
    }

    /// What a decision calls to see the tokens from `start` on. It leaves them to be read again.
    #[inline]
    pub fn peeker(&mut self, start: Cursor, patch: &Patch) -> impl FnMut(usize, u16) -> u16 {
        let mut cursor = start;
        move |distance, mode| {
            let token;
            (token, cursor) = self.read(if distance == 1 { start } else { cursor }, mode, patch);
            token.kind
        }
    }
}
