//! Takes the nodes of `#[hidden]` rules out of a finished tree, so that no builder has to know of them.

use super::raw::RawNode;
use crate::format::{ParseTable, RawRule};
use alloc::vec::Vec;

/// Their children go to their parents. The root stays.
#[inline(never)]
pub(super) fn remove_hidden(table: &ParseTable<'_>, nodes: &mut Vec<RawNode>) {
    let has = |node: RawNode, flag| node.tag <= RawNode::ABANDONED && table.rule(node.symbol).has(flag);
    if !nodes.first().is_some_and(|&root| has(root, RawRule::HIDES)) {
        return;
    }
    // The ancestors that stay: each one's new index, and the old index of its last descendant.
    let (mut open, mut kept) = (Vec::new(), 0);
    for index in 0..nodes.len() {
        let node = nodes[index];
        if index == 0 || !has(node, RawRule::HIDDEN) {
            open.push((kept, index + node.size()));
            nodes[kept] = node;
            kept += 1;
        }
        while let Some((place, _)) = open.pop_if(|&mut (_, last)| last == index) {
            nodes[place] = nodes[place].with_size(kept - place - 1);
        }
    }
    nodes.truncate(kept);
}
