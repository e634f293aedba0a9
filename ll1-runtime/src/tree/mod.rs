//! The lossless tree.

mod arrange;
mod build;
mod data;
mod navigation;
mod node;
mod parents;
mod print;
mod raw;
pub(crate) mod view;

pub use node::{Children, Node, NodeKind, Preorder};
pub use view::View;

use super::recovery::{self, Routine};
use super::{Error, Input, Kind, RawInput, RawTable, Source, Token};
use crate::kind::Marker;
use alloc::vec::Vec;
use build::TreeBuilder;
use core::fmt;
use core::marker::PhantomData;
use data::Data;
use raw::RawNode;

/// The parse tree of an input, with terminals `T` and nonterminals `N`. With `#![bytes]`, `I` is `[u8]`.
///
/// It has the shape of the grammar as written: a node for each rule, and none for groups, options and
/// lists. It is lossless: its [leaves](Self::leaves), joined, are the input. Its nodes lie in one array,
/// 16 bytes each, and nothing that it does recurses.
///
/// `Display` prints it indented. `Debug` adds spans and skipped text.
pub struct Tree<'a, T, N, I: ?Sized = str> {
    data: Data<'a>,
    errors: Vec<Error>,
    kinds: Marker<T, N, I>,
}

impl<'a, T: Kind, N: Kind, I: Input + ?Sized> Tree<'a, T, N, I> {
    #[inline(always)]
    pub(super) fn parse(
        table: &RawTable<'a>,
        entry_rule: u16,
        input: RawInput<'a>,
        source: Source<'_>,
        max_depth: Option<usize>,
    ) -> Result<Self, Error> {
        let built = match max_depth {
            None => build::valid(table, entry_rule, source),
            Some(max_depth) => build::valid_within(table, entry_rule, source, max_depth),
        };
        let nodes = built?.ok_or_else(|| table.first_error(entry_rule, source))?;
        Ok(Self { data: Data::new(table, input, nodes), errors: Vec::new(), kinds: PhantomData })
    }

    pub(super) fn recover(
        table: &RawTable<'a>,
        entry_rule: u16,
        input: RawInput<'a>,
        tokens: Option<&[Token]>,
        routine: Option<Routine<'_>>,
    ) -> Self {
        let (nodes, errors) =
            build_recovering(table, entry_rule, Source::with_tokens(input, tokens), routine);
        Self { data: Data::new(table, input, nodes), errors, kinds: PhantomData }
    }

    /// The node of the start rule. Unlike any other, it also covers the blanks before and after its tokens.
    pub fn root(&self) -> Node<'_, 'a, T, N, I> {
        Node::new(&self.data, 0)
    }

    /// Every node, each before its children.
    pub fn preorder(&self) -> Preorder<'_, 'a, T, N, I> {
        self.root().preorder()
    }

    /// The nodes that hold text and have no children, in order.
    pub fn leaves(&self) -> impl DoubleEndedIterator<Item = Node<'_, 'a, T, N, I>> + Clone {
        self.root().leaves()
    }

    /// What is wrong with the input, in its order. There are at most [`MAX_ERRORS`](super::MAX_ERRORS).
    pub fn errors(&self) -> &[Error] {
        &self.errors
    }

    /// The text that was parsed.
    pub fn input(&self) -> &'a I {
        I::from_raw(self.data.input)
    }

    /// Prints it for Graphviz, without the skipped text.
    pub fn dot(&self) -> impl fmt::Display {
        print::Dot(&self.data)
    }

    #[doc(hidden)]
    #[must_use]
    pub fn map_errors(self, change: impl FnMut(Error) -> Error) -> Self {
        Self { errors: self.errors.into_iter().map(change).collect(), ..self }
    }
}

/// Valid input needs no recovery. For any other, the first attempt is thrown away.
fn build_recovering(
    table: &RawTable<'_>,
    entry_rule: u16,
    source: Source<'_>,
    routine: Option<Routine<'_>>,
) -> (Vec<RawNode>, Vec<Error>) {
    let recovered = || {
        let mut builder = TreeBuilder::new(table, source);
        let errors = recovery::run(table, entry_rule, source, routine, &mut builder);
        Ok((builder.finish()?, errors))
    };
    let built = build::valid(table, entry_rule, source);
    built.and_then(|nodes| nodes.map_or_else(recovered, |nodes| Ok((nodes, Vec::new())))).unwrap_or_else(
        |error| (alloc::vec![RawNode::empty(entry_rule, RawNode::ABANDONED)], alloc::vec![error]),
    )
}

#[cfg(target_has_atomic = "ptr")]
impl<T, N, I: ?Sized> Clone for Tree<'_, T, N, I> {
    fn clone(&self) -> Self {
        Self { data: self.data.clone(), errors: self.errors.clone(), kinds: PhantomData }
    }
}

/// Trees are equal if they have the same text and the same nodes.
impl<T, N, I: ?Sized> PartialEq for Tree<'_, T, N, I> {
    fn eq(&self, other: &Self) -> bool {
        self.data.input == other.data.input && self.data.nodes == other.data.nodes
    }
}

impl<T, N, I: ?Sized> Eq for Tree<'_, T, N, I> {}

impl<T, N, I: ?Sized> fmt::Display for Tree<'_, T, N, I> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        print::indented(&self.data, 0, false, formatter)
    }
}

impl<T, N, I: ?Sized> fmt::Debug for Tree<'_, T, N, I> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        print::indented(&self.data, 0, true, formatter)
    }
}
