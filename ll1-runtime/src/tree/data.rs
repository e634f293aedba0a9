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
}

impl Nodes {
    #[inline]
    pub fn span(&self, index: usize) -> Span {
        let node = self.array[index];
        let end = self.array.get(index + 1 + node.size()).map_or(self.end, |next| next.start);
        Span::new(node.start as usize, end as usize)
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
