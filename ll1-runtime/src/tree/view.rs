//! Typed views of nodes, which `#![views]` generates.
//!
//! Groups, options and lists make no nodes, so a rule's children are one flat row. In
//! `Class -> NAME ("extends" base:Type)? ("implements" traits:Type ++ ",")?`, no count tells `base` from `traits`.
//! So an accessor matches the row against the alternative again. Recovery fills in whatever is missing, so the row
//! fits even in a tree with errors, unless what is missing is a `#[hidden]` rule.

use super::{Children, Node, RawNode};
use crate::{Lexer, LexerTable, Span};
use alloc::vec::Vec;

/// A typed view of a rule's node. Each type in the module `views` of a grammar with `#![views]` is one.
pub trait View<'t, 'a, T, N, I: ?Sized = str>: Sized {
    /// The view of `node`, if that is this rule and recovery did not give it up before it began.
    fn cast(node: Node<'t, 'a, T, N, I>) -> Option<Self>;
}

impl<'t, 'a, T, N, I: ?Sized> Node<'t, 'a, T, N, I> {
    /// The node as the view `V`, if it is one.
    pub fn view<V: View<'t, 'a, T, N, I>>(self) -> Option<V> {
        V::cast(self)
    }
}

/// Names a grammar's enums inside the module of its views. `super` would not reach those in a function.
pub trait Kinds {
    /// `Terminal`.
    type Terminal;
    /// `Nonterminal`.
    type Nonterminal;
}

/// The index of a node's rule, unless it is something else or was given up.
pub fn rule_index<T, N, I: ?Sized>(node: Node<'_, '_, T, N, I>) -> Option<usize> {
    node.alternative().map(|_| node.raw().symbol.into())
}

/// For a skip: the kind that it has in a lexer of only skips, counted from 0.
pub fn skip_index<T, N, I: ?Sized>(node: Node<'_, '_, T, N, I>, skips: &LexerTable<'_>) -> Option<usize> {
    let Span { start, end } = node.input.clamp(node.span());
    let scan = || Lexer::new(skips, node.input.slice(0..end)).scan(start, 0).0;
    (node.raw().tag == RawNode::SKIP).then(scan).and_then(|kind| usize::from(kind).checked_sub(1))
}

/// The one of `variants` that stands for the alternative of a view's node.
pub fn variant<T, N, I: ?Sized, V: Copy>(node: Node<'_, '_, T, N, I>, variants: &[V]) -> V {
    variants[usize::from(node.raw().tag)]
}

/// The alternatives of a rule as an automaton over its children, with no empty moves.
///
/// It begins with the offset of each alternative's first state. A state is: whether the row may end there, how many
/// edges it has, and three numbers for each edge, the preferred first: its symbol, its item, and the next state.
#[derive(Clone, Copy)]
pub struct ChildAutomaton(pub &'static [u32]);

impl ChildAutomaton {
    /// Added to the index of a rule, to tell it from a terminal.
    pub const RULE: u32 = 1 << 16;

    fn edges(self, state: u32) -> &'static [[u32; 3]] {
        let state = &self.0[state as usize..];
        state[2..][..3 * state[1] as usize].as_chunks().0
    }

    /// The item and next state of each edge for `symbol`.
    fn moves(self, state: u32, symbol: u32) -> impl Iterator<Item = (u32, u32)> + Clone {
        let edges = self.edges(state).iter();
        edges.filter(move |&&[wanted, _, _]| wanted == symbol).map(|&[_, item, next]| (item, next))
    }

    /// The nearest state from `state` on that takes `symbol`. It is a later one where a hidden rule is missing.
    fn catch_up(self, state: u32, symbol: u32) -> u32 {
        let (mut reached, mut done, mut current) = (Vec::new(), 0, state);
        while self.moves(current, symbol).next().is_none() {
            for &[_, _, next] in self.edges(current) {
                if !reached.contains(&next) {
                    reached.push(next);
                }
            }
            let Some(&next) = reached.get(done) else { return state };
            (current, done) = (next, done + 1);
        }
        current
    }

    fn step(self, states: &[u32], symbol: u32) -> Vec<u32> {
        let mut next: Vec<u32> =
            states.iter().flat_map(|&state| self.moves(state, symbol)).map(|it| it.1).collect();
        next.sort_unstable();
        next.dedup();
        next
    }

    /// Whether the `rest` of a row fits from `state`, given that it fits from that or from one of `others`.
    fn fits(self, state: u32, mut others: Vec<u32>, rest: impl Iterator<Item = u32>) -> bool {
        let mut own = alloc::vec![state];
        for symbol in rest {
            if own.is_empty() || others.iter().all(|other| own.contains(other)) {
                return !own.is_empty();
            }
            (own, others) = (self.step(&own, symbol), self.step(&others, symbol));
        }
        own.iter().any(|&state| self.0[state as usize] != 0)
    }
}

/// The children of a node that stand for some items of its rule, less those that recovery made up.
pub struct Field<'t, 'a, T, N, I: ?Sized> {
    children: Children<'t, 'a, T, N, I>,
    automaton: ChildAutomaton,
    state: u32,
    items: &'static [u32],
}

impl<'t, 'a, T, N, I: ?Sized> Field<'t, 'a, T, N, I> {
    /// `node` is a node of the automaton's rule, with an alternative.
    pub fn new(node: Node<'t, 'a, T, N, I>, automaton: ChildAutomaton, items: &'static [u32]) -> Self {
        Self { children: node.children(), automaton, state: automaton.0[usize::from(node.raw().tag)], items }
    }
}

/// What a child stands for in its rule. Skipped text, errors and the end of the input stand for nothing.
fn symbol(node: RawNode) -> Option<u32> {
    match node.tag {
        RawNode::SKIP | RawNode::ERROR => None,
        RawNode::TOKEN | RawNode::MISSING => Some(node.symbol.into()).filter(|&terminal| terminal != 0),
        _ => Some(ChildAutomaton::RULE + u32::from(node.symbol)),
    }
}

impl<'t, 'a, T, N, I: ?Sized> Iterator for Field<'t, 'a, T, N, I> {
    type Item = Node<'t, 'a, T, N, I>;

    fn next(&mut self) -> Option<Self::Item> {
        while let Some(child) = self.children.next() {
            let Some(found) = symbol(child.raw()) else { continue };
            let mut moves = self.automaton.moves(self.automaton.catch_up(self.state, found), found);
            while let Some((item, next)) = moves.next() {
                // Mostly one edge fits. In `a:X? b:X`, only the children to come tell which.
                let others: Vec<u32> = moves.clone().map(|(_, other)| other).collect();
                let rest = self.children.clone().filter_map(|child| symbol(child.raw()));
                if others.is_empty() || self.automaton.fits(next, others, rest) {
                    self.state = next;
                    let is_made_up = matches!(child.raw().tag, RawNode::MISSING | RawNode::ABANDONED);
                    if self.items.contains(&item) && !is_made_up {
                        return Some(child);
                    }
                    break;
                }
            }
        }
        None
    }
}

impl<T, N, I: ?Sized> Clone for Field<'_, '_, T, N, I> {
    fn clone(&self) -> Self {
        Self { children: self.children.clone(), ..*self }
    }
}
