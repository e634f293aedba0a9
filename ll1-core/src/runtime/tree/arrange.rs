//! Turns nodes from postorder to preorder, in place and in one pass from the back.
//!
//! On the way, skipped text and errors go into the innermost node that has tokens on both sides of them.

use super::RawNode;
use alloc::vec::Vec;

/// The `start` of what has no token. With an `end` of 0, it drops out when spans are joined.
pub(super) const NOWHERE: u32 = u32::MAX;

/// A node with children still to place.
#[derive(Clone, Copy)]
struct Open {
    node: RawNode,
    /// The index of its first descendant in postorder.
    first: usize,
    /// The index just past its last descendant in preorder.
    end: usize,
}

/// `extras` are in preorder already. The root, which is last in `nodes`, takes all `length` bytes.
pub(super) fn arrange(nodes: &mut Vec<RawNode>, mut extras: &[RawNode], length: u32) {
    let Some(root) = nodes.pop() else { return };
    let count = nodes.len();
    nodes.resize(count + 1 + extras.len(), root);
    let nodes = nodes.as_mut_slice();
    // What is placed starts at `free` in the array, which never overtakes `index`, and at `offset` in the input.
    let (mut free, mut offset) = (nodes.len(), length);
    let mut outer = Vec::new();
    // The root is closed last, below.
    let mut parent = Open { node: root, first: usize::MAX, end: free };
    for index in (0..count).rev() {
        let mut node = nodes[index];
        if node.start == NOWHERE {
            (node.start, node.end) = (offset, offset);
        }
        while let [rest @ .., extra] = extras
            && extra.start >= node.end
        {
            free -= 1;
            (nodes[free], extras) = (*extra, rest);
        }
        if node.size > 0 {
            outer.push(parent);
            (parent, offset) = (Open { node, first: index - node.size as usize, end: free }, node.end);
            continue;
        }
        free -= 1;
        (nodes[free], offset) = (node, node.start);
        while parent.first == index {
            free -= 1;
            nodes[free] = RawNode { size: (parent.end - free - 1) as u32, ..parent.node };
            parent = outer.pop().unwrap_or(Open { first: usize::MAX, ..parent });
        }
    }
    nodes[1..free].copy_from_slice(extras);
    nodes[0] = RawNode { start: 0, end: length, size: (nodes.len() - 1) as u32, ..root };
}
