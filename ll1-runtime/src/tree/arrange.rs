//! Turns nodes from postorder to preorder, in place and in one pass from the back.
//!
//! On the way, skipped text and errors go into the innermost node that has tokens on both sides of them. A node
//! with no token goes right after the token before it, or to the start of its parent if that is later.

use super::raw::RawNode;
use alloc::vec::Vec;

/// The `start` of what has no token. With an `end` of 0, it drops out when spans are joined.
pub(super) const NOWHERE: u32 = u32::MAX;

/// `extras` are in preorder already. The root, which is last in `nodes`, takes all `length` bytes.
pub(super) fn arrange(nodes: &mut Vec<RawNode>, mut extras: &[RawNode], length: u32) {
    let Some(root) = nodes.pop() else { return };
    let count = nodes.len();
    nodes.resize(count + 1 + extras.len(), root);
    let nodes = nodes.as_mut_slice();
    // `nodes[free..]` is in its final place. `free` stays above `index`, so nothing unread is overwritten.
    let mut free = nodes.len();
    // The ancestors of `index`, but for the root. While one is here, its `size` is where its final place ends.
    // `first` is the index of the innermost one's first descendant, and each keeps that of the one around it.
    let (mut open, mut first) = (Vec::<(RawNode, u32)>::new(), u32::MAX);
    // The nodes from `empty_from` up to `index` have no token, and the last token before them ends at `last_end`.
    let (mut empty_from, mut last_end) = (count, 0);
    let root_start = if root.start == NOWHERE { 0 } else { root.start };
    let last_start = |extras: &[RawNode]| extras.last().map_or(-1, |extra| i64::from(extra.start));
    let mut next_extra = last_start(extras);
    let mut index = count;
    while index > 0 {
        index -= 1;
        let mut node = nodes[index];
        if node.start == NOWHERE {
            if index < empty_from {
                let before = nodes[..index].iter().rposition(|node| node.start != NOWHERE);
                (empty_from, last_end) = before.map_or((0, 0), |before| (before + 1, nodes[before].end));
            }
            let offset = last_end.max(open.last().map_or(root_start, |(parent, _)| parent.start));
            (node.start, node.end) = (offset, offset);
        }
        while next_extra >= i64::from(node.end)
            && let Some(&extra) = extras.split_off_last()
        {
            free -= 1;
            (nodes[free], next_extra) = (extra, last_start(extras));
        }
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
                first = index as u32 - size;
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
