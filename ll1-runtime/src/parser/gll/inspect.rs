//! What recovery asks about the stacks of readings.

use super::graph::{Graph, NodeId, Reading};
use super::point::Point;
use crate::parser::speculative::mix;
use alloc::collections::BTreeMap;
use alloc::vec::Vec;

/// The addresses of the top frames of the stack that is the cheapest to finish, the innermost first. It looks at `count`
/// nodes. `cost` is that of the rest of a production.
pub(super) fn addresses(
    graph: &Graph,
    readings: &[Reading],
    count: usize,
    cost: &dyn Fn(u32) -> usize,
) -> Vec<u32> {
    // Each way down is a point and the way before it. A node's callers come before it, so the highest is settled.
    let (mut ways, mut pending) = (Vec::new(), BTreeMap::<NodeId, (usize, usize)>::new());
    let mut steps = Vec::from_iter(readings.iter().map(|reading| (reading.point, reading.node)));
    let (mut so_far, mut last) = (0, None);
    for _ in 0..count {
        for (point, node) in steps.drain(..) {
            let total = so_far + if point == Point::IDLE { 0 } else { cost(point.address) };
            if pending.get(&node).is_none_or(|&(least, _)| total < least) {
                pending.insert(node, (total, ways.len()));
                ways.push((point, last));
            }
        }
        let Some((node, (total, way))) = pending.pop_last() else { break };
        (so_far, last) = (total, Some(way));
        steps.extend(
            graph.edges(node).take(count).map(|index| graph.edge(index)).map(|edge| (edge.point, edge.node)),
        );
    }
    let points = core::iter::successors(last, |&way| ways[way].1).map(|way| ways[way].0);
    let mut addresses =
        Vec::from_iter(points.filter(|&point| point != Point::IDLE).map(|point| point.address));
    addresses.reverse();
    addresses
}

pub(super) fn visit_frames(graph: &Graph, readings: &[Reading], visit: &mut dyn FnMut(u32) -> bool) {
    let mut pending = Vec::from_iter(readings.iter().map(|reading| (reading.point, reading.node)));
    let mut seen = Vec::new();
    while let Some((point, node)) = pending.pop() {
        if (point == Point::IDLE || visit(point.address))
            && let Err(place) = seen.binary_search(&node)
        {
            seen.insert(place, node);
            pending
                .extend(graph.edges(node).map(|index| graph.edge(index)).map(|edge| (edge.point, edge.node)));
        }
    }
}

/// A hash of all the stacks of `readings`. It does not depend on which trial made their nodes.
pub(super) fn fingerprint(graph: &mut Graph, readings: &[Reading]) -> u64 {
    let hash = |graph: &Graph, point: Point, node: NodeId| {
        mix(graph.hashes[node.index()], u64::from(point.address) << 16 | u64::from(point.level))
    };
    // A node's callers come before it.
    while graph.hashes.len() < graph.node_count() {
        let edges = graph.edges(NodeId::new(graph.hashes.len())).map(|index| graph.edge(index));
        let sum = edges.map(|edge| hash(graph, edge.point, edge.node)).fold(1, u64::wrapping_add);
        graph.hashes.push(sum);
    }
    readings
        .iter()
        .map(|it| mix(hash(graph, it.point, it.node), it.valid_set.into()))
        .fold(0, u64::wrapping_add)
}
