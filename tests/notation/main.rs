//! Both notations, through the macro.

mod conditions;
mod ends;
mod forms;
mod fragments;
mod names;
mod parameters;
mod parts;
mod pitfalls;
mod rust;
mod textbook;

use ll1::{Kind, NodeKind, Tree};
use std::ops::Range;

/// The tokens of a tree, with their places.
fn tokens<T: Kind, N: Kind>(tree: &Tree<'_, T, N>) -> Vec<(T, Range<usize>)> {
    let token = |leaf: ll1::Node<'_, '_, T, N>| match leaf.kind() {
        NodeKind::Token(terminal) => Some((terminal, leaf.span().range())),
        _ => None,
    };
    tree.leaves().filter_map(token).collect()
}
