//! Nodes, and walks over them.

use super::data::Data;
use super::print;
use super::raw::RawNode;
use crate::kind::Marker;
use crate::{Input, Kind, RawInput, Span};
use core::fmt;
use core::hash::{Hash, Hasher};
use core::iter::{FusedIterator, successors};
use core::marker::PhantomData;
use core::ops::Range;

/// What a [`Node`] stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NodeKind<T, N> {
    /// A rule. If recovery gave it up before it began, it has no [alternative](Node::alternative).
    Rule(N),
    /// A token.
    Token(T),
    /// Text between tokens: one match of a `skip`, or a byte order mark.
    Skip,
    /// What recovery passed over. Its children are those tokens; text that is no token is an `Error` with none.
    Error,
    /// A token that recovery took to be there. It has no text.
    Missing(T),
}

/// A place in a [`Tree`](super::Tree). It borrows the tree for `'t`, and its text lives for `'a`.
pub struct Node<'t, 'a, T, N, I: ?Sized = str> {
    pub(super) data: &'t Data<'a>,
    pub(super) input: RawInput<'a>,
    pub(super) index: usize,
    kinds: Marker<T, N, I>,
}

impl<'t, 'a, T, N, I: ?Sized> Node<'t, 'a, T, N, I> {
    pub(crate) fn new(data: &'t Data<'a>, input: RawInput<'a>, index: usize) -> Self {
        Self { data, input, index, kinds: PhantomData }
    }

    /// Another node of its tree.
    pub(super) fn at(self, index: usize) -> Self {
        Self { index, ..self }
    }

    pub(super) fn is_leaf(self) -> bool {
        self.raw().size() == 0 && self.raw().tag >= RawNode::ERROR
    }

    pub(crate) fn print_in_full(self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        print::indented((self.data, self.input), self.index, true, formatter)
    }

    pub(super) fn raw(self) -> RawNode {
        self.data.nodes[self.index]
    }

    /// The index just past its last descendant.
    pub(super) fn end(self) -> usize {
        self.index + 1 + self.raw().size()
    }

    /// What it stands for.
    pub fn kind(self) -> NodeKind<T, N>
    where
        T: Kind,
        N: Kind,
    {
        let RawNode { symbol, tag, .. } = self.raw();
        match tag {
            RawNode::TOKEN => NodeKind::Token(T::from_index(symbol.into())),
            RawNode::SKIP => NodeKind::Skip,
            RawNode::ERROR => NodeKind::Error,
            RawNode::MISSING => NodeKind::Missing(T::from_index(symbol.into())),
            _ => NodeKind::Rule(N::from_index(symbol.into())),
        }
    }

    /// For a rule, which of its alternatives matched, counted from 0.
    pub fn alternative(self) -> Option<usize> {
        Some(self.raw().tag).filter(|&tag| tag < RawNode::ABANDONED).map(usize::from)
    }

    /// From its first token to its last. With no token it is empty, and stands right after the token before
    /// it, or at the start of its parent if that is later.
    pub fn span(self) -> Span {
        self.data.nodes.span(self.index)
    }

    /// The input at its span.
    pub fn text(self) -> &'a I
    where
        I: Input,
    {
        I::from_raw(self.input).part(self.span().range())
    }

    /// Its children in order, with the skipped text and the errors between them.
    pub fn children(self) -> Children<'t, 'a, T, N, I> {
        Children(Preorder { root: self, indices: self.index + 1..self.end() })
    }

    /// Itself and every node under it, each before its children.
    pub fn preorder(self) -> Preorder<'t, 'a, T, N, I> {
        Preorder { root: self, indices: self.index..self.end() }
    }

    /// The nodes in it that hold text and have no children, in order. Joined, they are its text.
    pub fn leaves(self) -> impl DoubleEndedIterator<Item = Self> + Clone {
        self.preorder().filter(|node| node.is_leaf())
    }

    /// Whether recovery has passed over or made up anything in it. It looks at every node under it.
    pub fn has_error(self) -> bool {
        self.preorder()
            .any(|it| matches!(it.raw().tag, RawNode::ERROR | RawNode::MISSING | RawNode::ABANDONED))
    }
}

impl<T, N, I: ?Sized> Clone for Node<'_, '_, T, N, I> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T, N, I: ?Sized> Copy for Node<'_, '_, T, N, I> {}

/// Nodes are equal if they are the same place in the same tree.
impl<T, N, I: ?Sized> PartialEq for Node<'_, '_, T, N, I> {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.data, other.data) && self.index == other.index
    }
}

impl<T, N, I: ?Sized> Eq for Node<'_, '_, T, N, I> {}

impl<T, N, I: ?Sized> Hash for Node<'_, '_, T, N, I> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (core::ptr::from_ref(self.data), self.index).hash(state);
    }
}

impl<T, N, I: ?Sized> fmt::Display for Node<'_, '_, T, N, I> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        print::indented((self.data, self.input), self.index, false, formatter)
    }
}

impl<T, N, I: ?Sized> fmt::Debug for Node<'_, '_, T, N, I> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&print::label((self.data, self.input), self.index, true))
    }
}

/// A node and every node under it, each before its children.
#[derive(Debug)]
pub struct Preorder<'t, 'a, T, N, I: ?Sized = str> {
    root: Node<'t, 'a, T, N, I>,
    indices: Range<usize>,
}

impl<T, N, I: ?Sized> Clone for Preorder<'_, '_, T, N, I> {
    fn clone(&self) -> Self {
        Self { root: self.root, indices: self.indices.clone() }
    }
}

impl<'t, 'a, T, N, I: ?Sized> Iterator for Preorder<'t, 'a, T, N, I> {
    type Item = Node<'t, 'a, T, N, I>;

    fn next(&mut self) -> Option<Self::Item> {
        self.indices.next().map(|index| self.root.at(index))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.indices.size_hint()
    }
}

impl<T, N, I: ?Sized> DoubleEndedIterator for Preorder<'_, '_, T, N, I> {
    fn next_back(&mut self) -> Option<Self::Item> {
        self.indices.next_back().map(|index| self.root.at(index))
    }
}

impl<T, N, I: ?Sized> ExactSizeIterator for Preorder<'_, '_, T, N, I> {}

impl<T, N, I: ?Sized> FusedIterator for Preorder<'_, '_, T, N, I> {}

/// The children of a node, in order.
#[derive(Debug)]
pub struct Children<'t, 'a, T, N, I: ?Sized = str>(Preorder<'t, 'a, T, N, I>);

impl<T, N, I: ?Sized> Clone for Children<'_, '_, T, N, I> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<'t, 'a, T, N, I: ?Sized> Iterator for Children<'t, 'a, T, N, I> {
    type Item = Node<'t, 'a, T, N, I>;

    fn next(&mut self) -> Option<Self::Item> {
        let child = self.0.next()?;
        self.0.indices.start = child.end();
        Some(child)
    }
}

impl<T, N, I: ?Sized> DoubleEndedIterator for Children<'_, '_, T, N, I> {
    fn next_back(&mut self) -> Option<Self::Item> {
        let (parent, last) = (self.0.root, self.0.next_back()?);
        let way_up = successors(Some(last.index), |&index| parent.data.parents.of(&parent.data.nodes, index));
        self.0.indices.end = way_up.take_while(|&index| index != parent.index).last()?;
        Some(parent.at(self.0.indices.end))
    }
}

impl<T, N, I: ?Sized> FusedIterator for Children<'_, '_, T, N, I> {}
