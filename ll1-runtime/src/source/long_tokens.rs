//! Keeps time linear where one token is read many times.
//!
//! Thousands of nested rules may each peek at a token, and recovery may ask for one for each frame that it pops.

use super::position::Position;
use crate::Token;
use alloc::collections::VecDeque;

/// A token is long if the lexer reads this many bytes to find it.
pub(crate) const LONG: usize = 256;

/// How many tokens are kept, unless they are all at one position. It is more than a decision peeks at.
const CAPACITY: usize = 130;

/// The latest long tokens.
#[derive(Default)]
pub(crate) struct LongTokens {
    /// The position and the valid-token set of each, then the token and the position after it. The newest is first.
    known: VecDeque<((Position, u16), (Token, Position))>,
    /// The offsets of all their positions are below this.
    until: usize,
}

impl LongTokens {
    /// Moves `position` past the token there. `read` is as `TokenSource::token`.
    #[inline(always)]
    pub fn get_or_read(
        &mut self,
        position: &mut Position,
        valid_set: u16,
        read: impl FnOnce(&mut Position) -> (Token, usize),
    ) -> Token {
        let before = *position;
        if self.may_know(position.offset)
            && let Some((token, after)) = self.get((before, valid_set))
        {
            *position = after;
            return token;
        }
        let (token, length) = read(position);
        if length >= LONG {
            self.insert((before, valid_set), (token, *position));
        }
        token
    }

    /// Whether it may have a token for a position at `offset`.
    #[inline(always)]
    pub fn may_know(&self, offset: usize) -> bool {
        offset < self.until
    }

    #[cold]
    fn get(&self, key: (Position, u16)) -> Option<(Token, Position)> {
        self.known.iter().find(|(known, _)| *known == key).map(|&(_, value)| value)
    }

    #[cold]
    fn insert(&mut self, key: (Position, u16), value: (Token, Position)) {
        while self.known.len() >= CAPACITY && self.known.back().is_some_and(|((at, _), _)| *at != key.0) {
            self.known.pop_back();
        }
        self.known.push_front((key, value));
        self.until = self.until.max(key.0.offset + 1);
    }
}
