//! A walk that enters and leaves each node.

use super::Node;
use alloc::vec::Vec;
use core::iter::FusedIterator;

/// A step of a [`Walk`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WalkEvent<Node> {
    /// Its children come next.
    Enter(Node),
    /// Its children are done.
    Leave(Node),
}

/// Enters and leaves a node and every node under it, with no recursion. [`Node::walk`] makes it.
#[derive(Debug)]
pub struct Walk<'t, 'a, T, N, I: ?Sized = str> {
    root: Node<'t, 'a, T, N, I>,
    /// The index of the next node to enter.
    next: usize,
    /// Those of the nodes that are entered and not left.
    open: Vec<usize>,
}

impl<'t, 'a, T, N, I: ?Sized> Node<'t, 'a, T, N, I> {
    /// Enters and leaves itself and every node under it.
    pub fn walk(self) -> Walk<'t, 'a, T, N, I> {
        Walk { root: self, next: self.index, open: Vec::new() }
    }
}

impl<T, N, I: ?Sized> Walk<'_, '_, T, N, I> {
    /// Passes over what is left of the innermost node that is entered. The next step leaves it.
    pub fn skip_subtree(&mut self) {
        self.next = self.open.last().map_or(self.next, |&index| self.root.at(index).end());
    }
}

impl<'t, 'a, T, N, I: ?Sized> Iterator for Walk<'t, 'a, T, N, I> {
    type Item = WalkEvent<Node<'t, 'a, T, N, I>>;

    fn next(&mut self) -> Option<Self::Item> {
        let (root, next) = (self.root, self.next);
        if let Some(index) = self.open.pop_if(|index| root.at(*index).end() == next) {
            return Some(WalkEvent::Leave(root.at(index)));
        }
        (next < root.end()).then(|| {
            self.open.push(next);
            self.next += 1;
            WalkEvent::Enter(root.at(next))
        })
    }
}

impl<T, N, I: ?Sized> FusedIterator for Walk<'_, '_, T, N, I> {}
