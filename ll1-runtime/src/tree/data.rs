//! What a tree holds.

use super::parents::Parents;
use super::raw::RawNode;
use crate::format::Names;
use crate::{RawTable, Span};
use alloc::vec::Vec;
use core::ops::Deref;

/// The nodes of a tree.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Nodes {
    /// In preorder.
    pub(super) array: Vec<RawNode>,
    /// Where the root ends.
    pub end: u32,
    /// The nodes from this index on start `shift` later than they say, modulo 2³². So an edit of a document changes only
    /// the nodes between it and the last edit.
    pub(super) shifted: usize,
    pub(super) shift: u32,
}

impl Nodes {
    pub(super) fn new(array: Vec<RawNode>, end: u32) -> Self {
        Self { array, end, shifted: 0, shift: 0 }
    }

    /// Where the node at `index` starts, or past the last, where the root ends.
    #[inline]
    pub fn start(&self, index: usize) -> usize {
        let shift = if index < self.shifted { 0 } else { self.shift };
        self.array.get(index).map_or(self.end, |node| node.start.wrapping_add(shift)) as usize
    }

    #[inline]
    pub fn span(&self, index: usize) -> Span {
        Span::new(self.start(index), self.start(index + 1 + self.array[index].size()))
    }

    /// How many nodes start before `offset`.
    pub fn count_before(&self, offset: usize) -> usize {
        let (first, nodes, shift) = match self.start(self.shifted) < offset {
            true => (self.shifted, &self.array[self.shifted..], self.shift),
            false => (0, &self.array[..self.shifted], 0),
        };
        first + nodes.partition_point(|node| (node.start.wrapping_add(shift) as usize) < offset)
    }
}

impl Deref for Nodes {
    type Target = [RawNode];

    #[inline]
    fn deref(&self) -> &[RawNode] {
        &self.array
    }
}

/// The part of a tree that does not depend on the grammar's types, so that its code is compiled once. It
/// lacks the text, which a document owns.
#[derive(Clone)]
pub(crate) struct Data<'a> {
    pub names: Names<'a>,
    pub nodes: Nodes,
    pub(super) parents: Parents,
}

impl<'a> Data<'a> {
    pub fn new(table: &RawTable<'a>, nodes: Nodes) -> Self {
        Self { names: table.names, parents: Parents::new(&nodes), nodes }
    }
}
