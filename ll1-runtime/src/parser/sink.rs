//! What a parser tells of its moves when it runs ahead.

use super::fast_path::Consumer;
use crate::Token;

/// What the compiled machine builds. The provided methods build nothing.
pub trait Sink {
    /// Moves all that it has built into a new one.
    fn take(&mut self) -> Self;

    /// Runs code that several places call. Each place gets a copy of it, unless size matters more than speed.
    #[inline(always)]
    fn share(&mut self, code: impl FnOnce(&mut Self) -> u32) -> u32 {
        code(self)
    }

    /// The token is next, and was read in this valid-token set. Gives it as it is to be built.
    #[inline(always)]
    fn approach(&mut self, token: Token, _valid_set: u16) -> Token {
        token
    }

    /// Stands for `approach`, for each lexeme that is skipped.
    #[inline(always)]
    fn skipped(&mut self, _start: usize, _end: usize) {}

    /// A skipped lexeme ends here. It may have been told of before.
    #[inline(always)]
    fn skip_to(&mut self, _end: usize) {}

    /// Takes back the skipped lexemes since the last token.
    #[inline(always)]
    fn forget_skips(&mut self) {}

    /// This many nodes are certain to start with the next token.
    #[inline(always)]
    fn reserve<const N: usize>(&mut self) {}

    /// An operator is next. Its node will start with the operand in the top slot.
    #[inline(always)]
    fn reserve_for_operator(&mut self) {}

    /// A token is matched. It needs no slot if that would only be merged into the one below.
    #[inline(always)]
    fn leaf(&mut self, _token: Token, _has_slot: bool) {}

    /// The same as `reserve`, and then `leaf` with a slot.
    #[inline(always)]
    fn first_leaf(&mut self, _token: Token) {}

    /// An alternative of one token is matched.
    #[inline(always)]
    fn node_with_leaf(&mut self, _rule: u16, _alternative: u16, _token: Token) {}

    /// Pushes a slot that holds nothing.
    #[inline(always)]
    fn empty_slot(&mut self) {}

    /// Merges this many slots into the one below them.
    #[inline(always)]
    fn merge(&mut self, _count: usize) {}

    /// Puts a node over the top slot, which may be certain to hold a token.
    #[inline(always)]
    fn node(&mut self, _rule: u16, _alternative: u16, _has_token: bool) {}

    /// Puts these nodes, the outermost first, over the last token. Their places were reserved right before it.
    #[inline(always)]
    fn nodes<const N: usize>(&mut self, _nodes: [(u16, u16); N]) {}

    /// Runs an action that the other methods cannot express.
    #[inline(always)]
    fn action(&mut self, _id: u32) {}
}

impl Sink for () {
    fn take(&mut self) {}

    /// Every typed parser links this sink, and only for bad input.
    #[inline(never)]
    fn share(&mut self, code: impl FnOnce(&mut Self) -> u32) -> u32 {
        code(self)
    }
}

/// A consumer that can take back what it was told.
pub(crate) trait Rewind: Consumer + Sink {
    type Mark;

    /// Its present state, and how many entries were copied for that.
    fn mark(&self) -> (Self::Mark, usize);

    fn rewind(&mut self, mark: Self::Mark);
}

impl Rewind for () {
    type Mark = ();

    fn mark(&self) -> ((), usize) {
        ((), 0)
    }

    fn rewind(&mut self, (): ()) {}
}
