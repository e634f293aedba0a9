//! A text that is edited in place, with its tree.

mod lists;
mod recorder;
mod reparse;
mod valid_rest;

use crate::input::Change;
use crate::lexer::walk_table;
use crate::tree::{Data, Nodes};
use crate::{Error, Input, Kind, Node, RawTable, Span, Table, Tree};
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::borrow::Borrow;
use core::fmt;
use core::mem::take;
use core::ops::{Bound, RangeBounds};
use lists::Lists;
use reparse::{Failure, Recovered, Reparser};

type Parse<'g, T, N, I> = dyn for<'a> Fn(&'a I) -> Tree<'a, T, N, I> + Send + Sync + 'g;

/// A text and its tree, both owned. After any edits, the tree and the errors are those of a fresh parse.
///
/// [`Table::document`] makes it. `'g` is the lifetime of that table, which for a generated `TABLE` is `'static`.
pub struct Document<'g, T, N, I: Input + ?Sized = str> {
    table: Table<'g, T, N, I>,
    own_parse: Option<Box<Parse<'g, T, N, I>>>,
    text: I::Owned,
    data: Data<'g>,
    errors: Vec<Error>,
    /// Those of the last text that had no error.
    lists: Lists,
    /// While the text has an error: the nodes that go with the lists, and all edits since as one.
    last_valid: Option<(Nodes, Change)>,
}

impl<'g, T: Kind, N: Kind, I: Input + ?Sized> Table<'g, T, N, I> {
    /// Parses `text` from the first rule, and keeps it for edits.
    ///
    /// # Panics
    ///
    /// If the grammar's tokens depend on a `state`. That needs [`document_with`](Self::document_with).
    pub fn document(&self, text: impl Into<I::Owned>) -> Document<'g, T, N, I> {
        Document::new(*self, None, text.into())
    }

    /// A document that gives its whole text to `parse` after each edit: for a `state`, your own lexer, or another
    /// start. `parse` must give a tree of this grammar.
    pub fn document_with(
        &self,
        text: impl Into<I::Owned>,
        parse: impl for<'a> Fn(&'a I) -> Tree<'a, T, N, I> + Send + Sync + 'g,
    ) -> Document<'g, T, N, I> {
        Document::new(*self, Some(Box::new(parse)), text.into())
    }
}

impl<'g, T: Kind, N: Kind, I: Input + ?Sized> Document<'g, T, N, I> {
    fn new(table: Table<'g, T, N, I>, own_parse: Option<Box<Parse<'g, T, N, I>>>, text: I::Owned) -> Self {
        let data = Data::new(&table.raw, Nodes::default());
        let mut document = Self {
            table,
            own_parse,
            text,
            data,
            errors: Vec::new(),
            lists: Lists::default(),
            last_valid: None,
        };
        document.data = Data::new(&table.raw, document.parse_all(true));
        document
    }

    /// The text as it is now.
    pub fn text(&self) -> &I {
        self.text.borrow()
    }

    /// The node of the start rule, which covers the whole text.
    pub fn root(&self) -> Node<'_, '_, T, N, I> {
        Node::new(&self.data, self.text().raw(), 0)
    }

    /// What is wrong with the text, in its order.
    pub fn errors(&self) -> &[Error] {
        &self.errors
    }

    /// As [`Tree::node_at`].
    pub fn node_at(&self, offset: usize) -> Option<Node<'_, '_, T, N, I>> {
        self.root().leaf_at(offset)
    }

    /// As [`Tree::node_covering`].
    pub fn node_covering(&self, span: impl Into<Span>) -> Option<Node<'_, '_, T, N, I>> {
        self.root().covering(span.into())
    }

    /// Puts `text` in the place of the bytes in `range`, and brings the tree up to date.
    ///
    /// It gives the span that has changed, in the new text. Every node outside of that, and every node around it, was
    /// in the tree before.
    ///
    /// # Panics
    ///
    /// As `String::replace_range` does: if the range ends before it starts, or an end of it is past the text or inside
    /// a character. The document then stays as it was.
    #[track_caller]
    pub fn edit(&mut self, range: impl RangeBounds<usize>, text: &I) -> Span {
        let (input, inserted) = (self.text().raw(), text.raw().len());
        let start = match range.start_bound() {
            Bound::Included(&start) => start,
            Bound::Excluded(&before) => before.saturating_add(1),
            Bound::Unbounded => 0,
        };
        let end = match range.end_bound() {
            Bound::Included(&last) => last.saturating_add(1),
            Bound::Excluded(&end) => end,
            Bound::Unbounded => input.len(),
        };
        assert!(
            start <= end && input.is_boundary(start) && input.is_boundary(end),
            "{start}..{end} is no range of whole characters in a text of {} bytes",
            input.len()
        );
        I::splice(&mut self.text, start..end, text);
        let change = Change { start, old_end: end, new_end: start + inserted };

        let shown = take(&mut self.data.nodes);
        let (nodes, changed) = match self.last_valid.take() {
            None => self.update(shown, change),
            Some((valid, earlier)) => {
                let (nodes, _) = self.update(valid, earlier.then(change));
                let changed = nodes.changed_since(&shown, change);
                (nodes, changed)
            }
        };
        self.data = Data::new(&self.table.raw, nodes);
        changed
    }

    /// Takes a tree, which is that of the lists if there are any, past `change`. Also gives the span that has changed.
    fn update(&mut self, mut old: Nodes, change: Change) -> (Nodes, Span) {
        let (table, text): (_, &I) = (self.watched_table(), self.text.borrow());
        let failure = match Reparser::new(&table, text.raw()).around(change, &mut self.lists, &mut old) {
            Ok(changed) => {
                self.errors.clear();
                return (old, changed);
            }
            Err(failure) => failure,
        };
        if failure == Failure::Stuck
            && let Some(Recovered { nodes, errors, changed }) =
                Reparser::new(&self.table.raw, text.raw()).recover(change, &self.lists, &old)
        {
            (self.errors, self.last_valid) = (errors, Some((old, change)));
            return (nodes, changed);
        }
        let nodes = self.parse_all(failure == Failure::NoList && self.errors.is_empty());
        let changed = nodes.changed_since(&old, change);
        self.last_valid = (!self.errors.is_empty() && !self.lists.all.is_empty()).then_some((old, change));
        (nodes, changed)
    }

    /// Only the lexer that walks the table tells how far it has read.
    fn watched_table(&self) -> RawTable<'g> {
        let mut table = self.table.raw;
        table.lexer.scan = walk_table;
        table
    }

    /// Noting the lists is slower than a plain parse, so a text that may be broken gets that first.
    fn parse_all(&mut self, is_likely_valid: bool) -> Nodes {
        let (table, text) = (self.watched_table(), self.text());
        let valid = || self.own_parse.is_none().then(|| Reparser::new(&table, text.raw()).whole()).flatten();
        let (nodes, errors, lists) = match is_likely_valid.then(valid).flatten() {
            Some((nodes, lists)) => (nodes, Vec::new(), Some(lists)),
            None => {
                let tree = self.own_parse.as_ref().map_or_else(|| self.table.run(text).tree(), |it| it(text));
                let (nodes, errors) = tree.into_parts();
                let lists = errors.is_empty().then(|| valid().map(|(_, lists)| lists).unwrap_or_default());
                (nodes, errors, lists)
            }
        };
        (self.errors, self.lists) = (errors, lists.unwrap_or_else(|| take(&mut self.lists)));
        nodes
    }
}

/// It prints as its [`Tree`] would.
impl<T: Kind, N: Kind, I: Input + ?Sized> fmt::Display for Document<'_, T, N, I> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.root(), formatter)
    }
}

impl<T: Kind, N: Kind, I: Input + ?Sized> fmt::Debug for Document<'_, T, N, I> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.root().print_in_full(formatter)
    }
}
