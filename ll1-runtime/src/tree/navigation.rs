//! Ways up and sideways in a tree, and from an offset into it.

use super::{Node, Tree};
use crate::Span;
use core::iter::successors;

impl<'a, T, N, I: ?Sized> Tree<'a, T, N, I> {
    /// The leaf that holds the byte at `offset`: a token, skipped text, or text that is no token.
    /// Its [ancestors](Node::ancestors) are the rules around it. There is none at the end of the input.
    pub fn node_at(&self, offset: usize) -> Option<Node<'_, 'a, T, N, I>> {
        Node::new(&self.data, self.input, 0).leaf_at(offset)
    }

    /// The innermost node that holds all of `span`, unless that is not in the input. For an empty span it is the leaf that
    /// starts or goes on there, or at the end the root.
    pub fn node_covering(&self, span: impl Into<Span>) -> Option<Node<'_, 'a, T, N, I>> {
        Node::new(&self.data, self.input, 0).covering(span.into())
    }
}

impl<'t, 'a, T, N, I: ?Sized> Node<'t, 'a, T, N, I> {
    /// The node that it is a child of. The root has none.
    pub fn parent(self) -> Option<Self> {
        self.data.parents.of(&self.data.nodes, self.index).map(|index| self.at(index))
    }

    /// Its parent, that one's parent, and so on up to the root.
    pub fn ancestors(self) -> impl Iterator<Item = Self> + Clone {
        successors(self.parent(), |node| node.parent())
    }

    /// The next of its parent's [children](Self::children), which may be skipped text.
    pub fn next_sibling(self) -> Option<Self> {
        (self.end() < self.parent()?.end()).then(|| self.at(self.end()))
    }

    /// The previous of its parent's [children](Self::children), which may be skipped text.
    pub fn previous_sibling(self) -> Option<Self> {
        let parent = self.parent()?;
        // The node just before it is the last one in that sibling.
        let way_up = successors(Some(self.at(self.index - 1)), |node| node.parent());
        way_up.take_while(|&node| node != parent).last()
    }

    /// The first of the tree's [leaves](Self::leaves) after it, which may be skipped text.
    pub fn next_leaf(self) -> Option<Self> {
        (self.end()..self.data.nodes.len()).map(|index| self.at(index)).find(|node| node.is_leaf())
    }

    /// The last of the tree's [leaves](Self::leaves) before it, which may be skipped text.
    pub fn previous_leaf(self) -> Option<Self> {
        (0..self.index).map(|index| self.at(index)).rfind(|node| node.is_leaf())
    }

    pub(crate) fn leaf_at(self, offset: usize) -> Option<Self> {
        let index = self.data.nodes.count_before(offset.saturating_add(1)).checked_sub(1)?;
        (offset < self.data.nodes.span(index).end).then(|| self.at(index))
    }

    /// For the root.
    pub(crate) fn covering(self, span: Span) -> Option<Self> {
        let way_up = successors(self.leaf_at(span.start), |node| node.parent());
        way_up.chain([self]).find(|node| span.start <= span.end && span.end <= node.span().end)
    }
}
