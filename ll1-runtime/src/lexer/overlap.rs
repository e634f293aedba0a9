//! Under `#![scannerless]` tokens do not compete: each takes its own longest match, and the parser chooses.
//!
//! The DFA of a valid-token set accepts only where nothing else can match. For the rest, each token that shares a
//! first character with another has a *lone* start. Set 0 has the other tokens and the skips.

use super::failures::STRIDE;
use super::state::{Lexer, LexerTable, Overlaps, Walk};
use crate::token::{INVALID, OVERLAP, SKIP, Token, UNTERMINATED};
use alloc::collections::BTreeMap;
use alloc::vec::Vec;

/// How a walk ends, by the position and the state in which it passed a checkpoint.
type Walks = BTreeMap<(usize, u16), Walk>;

impl<'a> Overlaps<'a> {
    /// `members` has a row of bits for each valid-token set, with one bit for each lone start.
    pub const fn new(members: &'a [u8]) -> Self {
        Self { members, scan, settle }
    }
}

fn scan(lexer: &mut Lexer<'_>, position: usize, valid_set: u16) -> Option<(u16, usize)> {
    let mut found = None;
    // A tree is given the text before a token lexeme by lexeme, so an overlap ends where its skip does.
    lexer.each_match(position, &[valid_set], &mut |kind, end| {
        found = Some(match found {
            None => (kind, end),
            Some((_, earlier)) => (OVERLAP, if kind == SKIP { end } else { earlier }),
        });
    });
    // The DFA of a set after which GLL has a test to make is empty.
    let (class, _) = lexer.table.class(lexer.input, position)?;
    let next = lexer.table.cell(lexer.table.start(valid_set), LexerTable::NEXT + class);
    found.map(|(kind, end)| (if next == LexerTable::NONE { OVERLAP } else { kind }, end))
}

fn settle(lexer: &mut Lexer<'_>, mut token: Token, valid_set: u16) -> Token {
    while token.kind == OVERLAP {
        let mut best = Token { end: token.start, ..token };
        lexer.each_match(token.start, &[valid_set], &mut |kind, end| {
            best = if end > best.end { Token { kind, end, ..best } } else { best };
        });
        token = if best.kind == SKIP { lexer.next(best.end, valid_set) } else { best };
    }
    token
}

impl Lexer<'_> {
    /// Whether the parser may have to choose between tokens.
    pub(crate) fn has_overlaps(&self) -> bool {
        self.table.overlaps.is_some()
    }

    /// Gives the kind and the end of each token of these sets that matches at `position`, then those of the skip.
    /// The tokens come in the order in which they would win a tie if they competed.
    pub(crate) fn each_match(
        &mut self,
        position: usize,
        valid_sets: &[u16],
        visit: &mut dyn FnMut(u16, usize),
    ) {
        let (Some(Overlaps { members, .. }), Some((class, _))) =
            (self.table.overlaps, self.table.class(self.input, position))
        else {
            return;
        };
        let first_lone = self.table.valid_set_count();
        let width = members.len() / usize::from(first_lone);
        for column in 0..width {
            let mut bits =
                valid_sets.iter().fold(0, |all, &set| all | members[usize::from(set) * width + column]);
            while bits != 0 {
                let lone = first_lone + 8 * column as u16 + bits.trailing_zeros() as u16;
                bits &= bits - 1;
                self.visit_match(position, class, lone, visit);
            }
        }
        self.visit_match(position, class, 0, visit);
    }

    /// For an `OVERLAP`: the token that would come next if the tokens competed.
    #[inline]
    pub(crate) fn settle(&mut self, token: Token, valid_set: u16) -> Option<Token> {
        let overlaps = self.table.overlaps.filter(|_| token.kind == OVERLAP)?;
        Some((overlaps.settle)(self, token, valid_set))
    }

    #[inline]
    fn visit_match(&mut self, position: usize, class: usize, set: u16, visit: &mut dyn FnMut(u16, usize)) {
        let start = self.table.start(set);
        if self.table.cell(start, LexerTable::NEXT + class) == LexerTable::NONE {
            return;
        }
        let walk = self.walk_with_memo(position, start);
        self.look_at(walk.position);
        let found = match self.table.cell(walk.state, LexerTable::KIND) {
            INVALID if self.table.simulator.is_some() => self.longest_match(position, set),
            _ => self.match_of(walk),
        };
        if found.kind != INVALID
            && let (kind @ ..UNTERMINATED, end) = self.conclude(position, set, found)
        {
            visit(kind, end);
        }
    }

    /// In `(LETTER | WORD)*`, a walk to the end of a word starts at each of its letters. So a walk leaves its result
    /// at each checkpoint that it passes, for the next one that gets there in the same state.
    fn walk_with_memo(&mut self, position: usize, start: u16) -> Walk {
        let (mut walk, mut passed) = (Walk::new(position, start), Vec::new());
        let Self { table, input, walks, failures, .. } = self;
        loop {
            let limit = (walk.position / STRIDE + 1 + usize::from(walk.position == position)) * STRIDE;
            if !table.advance(&mut walk, *input, limit) || walk.position >= input.len() {
                break;
            } else if let Some(&rest) =
                walks.get::<Walks>().and_then(|it| it.get(&(walk.position, walk.state)))
            {
                let accepts_later = rest.accepted != LexerTable::NONE && rest.end >= walk.position;
                walk = if accepts_later {
                    rest
                } else {
                    Walk { state: rest.state, position: rest.position, ..walk }
                };
                break;
            }
            passed.push((walk.position, walk.state));
        }
        for checkpoint in passed {
            // The quick scan keeps no memo.
            failures.until = failures.until.max(walk.position);
            walks.get_or_insert_with(Walks::new).insert(checkpoint, walk);
        }
        walk
    }
}
