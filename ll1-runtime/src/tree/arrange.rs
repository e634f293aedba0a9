//! Turns nodes from postorder to preorder, in place and in one pass from the back.
//!
//! On the way, skipped text and errors go into the innermost node that has tokens on both sides of them.

use super::RawNode;
use alloc::vec::Vec;

/// The `start` of what has no token. With an `end` of 0, it drops out when spans are joined.
pub(super) const NOWHERE: u32 = u32::MAX;

/// `extras` are in preorder already. The root, which is last in `nodes`, takes all `length` bytes.
pub(super) fn arrange(nodes: &mut Vec<RawNode>, mut extras: &[RawNode], length: u32) {
    let Some(root) = nodes.pop() else { return };
    let count = nodes.len();
    nodes.resize(count + 1 + extras.len(), root);
    let nodes = nodes.as_mut_slice();
    // What is placed starts at `free` in the array, which never overtakes `index`, and at `offset` in the input.
    let (mut free, mut offset) = (nodes.len(), length);
    // The nodes with children still to place, but for the root. Until then, `size` is where their place ends.
    // `first` is the index of the innermost one's first descendant, and each keeps that of the one around it.
    let (mut open, mut first) = (Vec::<(RawNode, u32)>::new(), u32::MAX);
    let last_start = |extras: &[RawNode]| extras.last().map_or(-1, |extra| i64::from(extra.start));
    let mut next_extra = last_start(extras);
    let mut index = count;
    while index > 0 {
        index -= 1;
        let mut node = nodes[index];
        if node.start == NOWHERE {
            (node.start, node.end) = (offset, offset);
        }
        while next_extra >= i64::from(node.end)
            && let Some(&extra) = extras.split_off_last()
        {
            free -= 1;
            (nodes[free], next_extra) = (extra, last_start(extras));
        }
        offset = node.start;
        match node.size {
            0 => {
                free -= 1;
                nodes[free] = node;
            }
            // A rule of one token is common enough to spare it the stack.
            1 if nodes[index - 1].start != NOWHERE => {
                (index, free) = (index - 1, free - 2);
                (nodes[free + 1], nodes[free]) = (nodes[index], node);
            }
            size => {
                open.push((RawNode { size: free as u32, ..node }, first));
                (first, offset) = (index as u32 - size, node.end);
                continue;
            }
        }
        while first == index as u32
            && let Some((parent, outer)) = open.pop()
        {
            free -= 1;
            (nodes[free], first) = (RawNode { size: parent.size - free as u32 - 1, ..parent }, outer);
        }
    }
    nodes[1..free].copy_from_slice(extras);
    nodes[0] = RawNode { start: 0, end: length, size: (nodes.len() - 1) as u32, ..root };
}
