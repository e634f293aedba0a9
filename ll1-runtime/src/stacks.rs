//! Stacks that share their lower parts, so that a position can hold one as a number.

use alloc::vec;
use alloc::vec::Vec;

/// How many of the stacks over one are searched for an equal. A duplicate costs only memory.
const MAX_SIBLINGS: usize = 32;

/// A stack, by its top. The default is the one that holds only the first item.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct StackId(u32);

impl StackId {
    pub const FIRST: Self = Self(0);
    pub const EMPTY: Self = Self(1);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Debug)]
struct Node<T> {
    top: T,
    below: StackId,
    /// The newest stack over this one, and the next older one beside it. `EMPTY` stands for none.
    child: StackId,
    sibling: StackId,
}

#[derive(Clone, Debug)]
pub(crate) struct Stacks<T>(Vec<Node<T>>);

impl<T: Copy + PartialEq> Stacks<T> {
    pub fn new(first: T) -> Self {
        let node = |child| Node { top: first, below: StackId::EMPTY, child, sibling: StackId::EMPTY };
        Self(vec![node(StackId::EMPTY), node(StackId::FIRST)])
    }

    #[inline]
    pub fn top(&self, stack: StackId) -> T {
        self.0[stack.index()].top
    }

    #[inline]
    pub fn pop(&self, stack: StackId) -> StackId {
        self.0[stack.index()].below
    }

    #[inline]
    pub fn push(&mut self, below: StackId, top: T) -> StackId {
        let newest = self.0[below.index()].child;
        let mut known = newest;
        for _ in 0..MAX_SIBLINGS {
            match &self.0[known.index()] {
                _ if known == StackId::EMPTY => break,
                node if node.top == top => return known,
                node => known = node.sibling,
            }
        }
        let new = StackId(self.0.len() as u32);
        self.0.push(Node { top, below, child: StackId::EMPTY, sibling: newest });
        self.0[below.index()].child = new;
        new
    }
}
