//! What a tree holds.

use super::parents::Parents;
use super::raw::RawNode;
use crate::format::Names;
use crate::{RawInput, RawTable};
use alloc::vec::Vec;

/// The part of a tree that does not depend on the grammar's types, so that its code is compiled once.
#[derive(Clone)]
pub(super) struct Data<'a> {
    pub names: Names<'a>,
    pub input: RawInput<'a>,
    /// In preorder.
    pub nodes: Vec<RawNode>,
    pub parents: Parents,
}

impl<'a> Data<'a> {
    pub fn new(table: &RawTable<'a>, input: RawInput<'a>, nodes: Vec<RawNode>) -> Self {
        Self { names: table.names, input, parents: Parents::new(&nodes), nodes }
    }
}
