//! The lossless tree.

mod arrange;
mod build;
mod comments;
mod data;
mod depth;
mod forest;
mod hidden;
mod navigation;
mod node;
mod parents;
mod print;
mod raw;
mod splice;
pub(crate) mod view;
mod walk;

pub(crate) use build::TreeBuilder;
pub use build::TreeCode;
pub(crate) use data::{Data, Nodes};
pub use node::{Children, Node, NodeKind, Preorder};
pub use view::View;
pub use walk::{Walk, WalkEvent};

use super::error::Locator;
use super::parser::{Outcome, Parser, Patch, Runner};
use super::recovery::{self, Nesting, Output, Routine};
use super::{Error, Input, Kind, RawInput, RawTable, Source, Span, Token};
use crate::kind::Marker;
use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;
use depth::DepthLimited;
use raw::RawNode;

/// The parse tree of an input, with terminals `T` and nonterminals `N`. With `#![bytes]`, `I` is `[u8]`.
///
/// It has the shape of the grammar as written: a node for each rule, and none for groups, options and
/// lists. It is lossless: its [leaves](Self::leaves), joined, are the input. Its nodes lie in one array,
/// 12 bytes each, and nothing that it does recurses.
///
/// `Display` prints it indented. `Debug` adds spans and skipped text.
pub struct Tree<'a, T, N, I: ?Sized = str> {
    data: Data<'a>,
    input: RawInput<'a>,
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
        (max_depth, code): (Option<usize>, Option<TreeCode>),
    ) -> Result<Self, Error> {
        let nodes = match max_depth {
            None => build_valid(table, entry_rule, source, code),
            Some(max_depth) => build_within(table, entry_rule, source, max_depth),
        };
        Ok(Self { data: Data::new(table, nodes?), input, errors: Vec::new(), kinds: PhantomData })
    }

    pub(super) fn recover(
        table: &RawTable<'a>,
        entry_rule: u16,
        input: RawInput<'a>,
        source: Source<'_>,
        (routine, code): (Option<Routine<'_>>, Option<TreeCode>),
    ) -> Self {
        let (nodes, errors) = build_recovering(table, entry_rule, source, routine, code);
        Self { data: Data::new(table, nodes), input, errors, kinds: PhantomData }
    }

    pub(crate) fn into_parts(self) -> (Nodes, Vec<Error>) {
        (self.data.nodes, self.errors)
    }

    /// The node of the start rule. Unlike any other, it also covers the blanks before and after its tokens.
    pub fn root(&self) -> Node<'_, 'a, T, N, I> {
        Node::new(&self.data, self.input, 0)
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
        I::from_raw(self.input)
    }

    /// Prints it for Graphviz, without the skipped text.
    pub fn dot(&self) -> impl fmt::Display {
        print::Dot((&self.data, self.input))
    }

    #[doc(hidden)]
    #[must_use]
    pub fn map_errors(self, change: impl FnMut(Error) -> Error) -> Self {
        Self { errors: self.errors.into_iter().map(change).collect(), ..self }
    }
}

fn build_valid(
    table: &RawTable<'_>,
    entry_rule: u16,
    source: Source<'_>,
    code: Option<TreeCode>,
) -> Result<Nodes, Error> {
    let (mut builder, mut parser) =
        (TreeBuilder::new(table, source, code)?, Parser::new(table, entry_rule, source));
    if builder.run_ahead(&mut parser) { builder.finish() } else { Err(parser.next_error(source.input)) }
}

fn build_within(
    table: &RawTable<'_>,
    entry_rule: u16,
    source: Source<'_>,
    max_depth: usize,
) -> Result<Nodes, Error> {
    let (builder, nesting) = (TreeBuilder::new(table, source, None)?, Nesting::new(table, max_depth));
    let mut limited = DepthLimited { builder, nesting, next: Token::default() };
    let mut parser = Parser::new(table, entry_rule, source);
    parser.machine.dfa_horizon = usize::MAX;
    let stop = parser.run_until(Runner::Real(&mut limited), usize::MAX, &Patch::NONE);
    let DepthLimited { builder, nesting, next } = limited;
    if nesting.is_too_deep {
        let Token { start, end, .. } = builder.fitted(next);
        return Err(Locator::new(source.input).depth_error(Span::new(start, end), max_depth));
    }
    match stop {
        Some(stop) if stop.outcome == Outcome::Accepted => builder.finish(),
        _ => Err(table.first_error(entry_rule, source, None)),
    }
}

fn build_recovering(
    table: &RawTable<'_>,
    entry_rule: u16,
    source: Source<'_>,
    routine: Option<Routine<'_>>,
    code: Option<TreeCode>,
) -> (Nodes, Vec<Error>) {
    let built = TreeBuilder::new(table, source, code).and_then(|mut builder| {
        let errors = recovery::run(table, entry_rule, source, routine, &mut builder);
        Ok((builder.finish()?, errors))
    });
    built.unwrap_or_else(|error| {
        (Nodes::new(alloc::vec![RawNode::new(entry_rule, RawNode::ABANDONED, 0, 0)], 0), alloc::vec![error])
    })
}

#[cfg(target_has_atomic = "ptr")]
impl<T, N, I: ?Sized> Clone for Tree<'_, T, N, I> {
    fn clone(&self) -> Self {
        Self { data: self.data.clone(), errors: self.errors.clone(), ..*self }
    }
}

/// Trees are equal if they have the same text and the same nodes.
impl<T, N, I: ?Sized> PartialEq for Tree<'_, T, N, I> {
    fn eq(&self, other: &Self) -> bool {
        self.input == other.input && self.data.nodes == other.data.nodes
    }
}

impl<T, N, I: ?Sized> Eq for Tree<'_, T, N, I> {}

impl<T, N, I: ?Sized> fmt::Display for Tree<'_, T, N, I> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        print::indented((&self.data, self.input), 0, false, formatter)
    }
}

impl<T, N, I: ?Sized> fmt::Debug for Tree<'_, T, N, I> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        print::indented((&self.data, self.input), 0, true, formatter)
    }
}
