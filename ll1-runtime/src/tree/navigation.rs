//! Ways up and sideways in a tree, and from an offset into it.

use super::{Node, RawNode, Tree};
use core::iter::successors;

impl<'a, T, N, I: ?Sized> Tree<'a, T, N, I> {
    /// The leaf that holds the byte at `offset`: a token, skipped text, or text that is no token.
    /// Its [ancestors](Node::ancestors) are the rules around it. There is none at the end of the input.
    pub fn node_at(&self, offset: usize) -> Option<Node<'_, 'a, T, N, I>> {
        let index = self.data.nodes.partition_point(|node| node.start as usize <= offset).checked_sub(1)?;
        (offset < self.data.nodes.span(index).end).then(|| Node::new(&self.data, index))
    }
}

impl<'t, 'a, T, N, I: ?Sized> Node<'t, 'a, T, N, I> {
    fn at(self, index: usize) -> Self {
        Self::new(self.data, index)
    }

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

    /// The skipped text that is not blank, between the token before it and its own first token, in order.
    ///
    /// Each is one match of a `skip`. With your own lexer, all the text between two tokens is one.
    pub fn comments_before(self) -> impl DoubleEndedIterator<Item = Self> + Clone {
        let nodes = &self.data.nodes;
        let has_token = |&index: &usize| {
            nodes[index].size() == 0 && nodes[index].tag != RawNode::SKIP && !nodes.span(index).is_empty()
        };
        // Only the root starts with skipped text of its own.
        let end = match self.index {
            0 => (0..nodes.len()).find(has_token).unwrap_or(nodes.len()),
            index => index,
        };
        let start = (0..end).rfind(has_token).map_or(0, |token| token + 1);
        (start..end).map(move |index| self.at(index)).filter(|node| {
            let mut characters = node.data.input.slice(node.span()).characters();
            node.raw().tag == RawNode::SKIP && characters.any(|it| !it.is_whitespace() && it != '\u{FEFF}')
        })
    }
}
