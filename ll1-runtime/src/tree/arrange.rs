//! Puts the nodes of a finished forest into one array, in preorder.

use super::raw::RawNode;
use alloc::vec::Vec;

/// A rule's node that came too late to stand before its descendants.
#[derive(Clone, Copy)]
pub(super) struct LateNode {
    pub node: RawNode,
    /// The index of the node that it belongs before.
    pub before: u32,
}

/// Inserts the `late` nodes, which are in postorder. It goes from the back, so that each node moves only once.
pub(super) fn insert_late(nodes: &mut Vec<RawNode>, late: &[LateNode]) {
    let (mut unmoved, mut shift) = (nodes.len(), late.len());
    nodes.reserve_exact(shift);
    nodes.resize(unmoved + shift, RawNode::new(0, 0, 0, 0));
    let mut insert = |LateNode { node, before }: LateNode| {
        let before = before as usize;
        match unmoved - before {
            0 => {}
            // A call of `memmove` would cost more.
            1..=4 => (before..unmoved).rev().for_each(|index| nodes[index + shift] = nodes[index]),
            _ => nodes.copy_within(before..unmoved, before + shift),
        }
        (unmoved, shift) = (before, shift - 1);
        nodes[before + shift] = node;
    };
    // A node waits here until the late ones among its descendants are in their places.
    let mut ancestors = Vec::<LateNode>::new();
    for &node in late.iter().rev() {
        while let Some(done) = ancestors.pop_if(|ancestor| ancestor.before > node.before) {
            insert(done);
        }
        ancestors.push(node);
    }
    ancestors.into_iter().rev().for_each(insert);
}

/// Moves the root before the skipped text and the errors that precede it, and lets it cover all nodes.
pub(super) fn put_root_first(nodes: &mut [RawNode]) {
    let mut root = 0;
    while let Some(extra) = nodes.get(root).filter(|node| node.is_extra()) {
        root += 1 + extra.size();
    }
    if let Some(&RawNode { symbol, tag, .. }) = nodes.get(root) {
        nodes.copy_within(..root, 1);
        nodes[0] = RawNode::new(symbol, tag, 0, nodes.len() - 1);
    }
}
