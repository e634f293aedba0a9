//! The graph-structured stack. Readings that call one rule at one token share a *node*, so the rule is matched
//! once for them all. Each caller has an *edge* there, which says where it goes on.
//!
//! The frames under a split are nodes too. A frame remembers its node, so a deep stack is copied only once.

use super::log::{Log, Logs};
use super::point::{Greed, Point};
use super::stack::SharedStack;
use crate::format::ParseTable;
use crate::parser::machine::Frame;
use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::ops::Range;

const MAX_COPIED_FRAMES: usize = 128;

/// A node. Its callers have lower numbers.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct NodeId(u32);

impl NodeId {
    /// The empty stack.
    pub const BOTTOM: Self = Self(0);

    pub fn new(index: usize) -> Self {
        Self(index as u32)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// One way to have read the tokens so far.
#[derive(Clone, Copy)]
pub(super) struct Reading {
    pub point: Point,
    /// The lexer's valid-token set for its next token.
    pub valid_set: u16,
    /// What it returns to.
    pub node: NodeId,
    /// Its decisions since `node` was called, or else since the split.
    pub log: Log,
}

/// A caller, as it stands after the call.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub point: Point,
    pub node: NodeId,
    /// Its decisions from the call of its own `node` up to this call.
    pub log: Log,
}

#[derive(Clone, Copy)]
struct Node {
    /// Its edges start where those of the node before it end.
    edges_end: u32,
    /// If it stands for the frames under a split, how many those are.
    height: Option<u32>,
    has_one_stack: bool,
    greed: Greed,
    jump: Jump,
}

/// A way down through optional frames, each the only edge of its node. The lengths follow Myers's random-access
/// stack, so any node on a chain of those is a logarithmic number of jumps away.
#[derive(Clone, Copy)]
pub(super) struct Jump {
    pub node: NodeId,
    /// The decisions of its edges.
    pub log: Log,
    /// How many edges it passes. With none, it leads to its own node.
    length: u32,
}

impl Jump {
    fn none(node: NodeId) -> Self {
        Self { node, log: Log::EMPTY, length: 0 }
    }
}

/// The stacks and logs of all speculative parsers of one parser. It only grows, so those are cloned without it.
pub(super) struct Graph {
    nodes: Vec<Node>,
    edges: Vec<Edge>,
    pub logs: Logs,
    /// A frame's node is good if the frame has this number. It changes when the graph is cleared, and 0 is never good.
    generation: u16,
    /// The highest stack that it has held.
    pub most_frames: usize,
    /// How many nodes stand for frames.
    pub copied_frames: usize,
    /// By node, as far as recovery has asked: a hash of its stacks.
    pub hashes: Vec<u64>,
}

impl Default for Graph {
    fn default() -> Self {
        let jump = Jump::none(NodeId::BOTTOM);
        let bottom = Node { edges_end: 0, height: Some(0), has_one_stack: true, greed: Greed::Greedy, jump };
        Self {
            nodes: alloc::vec![bottom],
            edges: Vec::new(),
            logs: Logs::default(),
            generation: 1,
            most_frames: 0,
            copied_frames: 0,
            hashes: Vec::new(),
        }
    }
}

impl Graph {
    pub fn clear(&mut self) {
        self.nodes.truncate(1);
        self.edges.clear();
        self.logs.clear();
        self.hashes.clear();
        self.generation = if self.generation == 0 { 0 } else { self.generation.wrapping_add(1) };
        (self.most_frames, self.copied_frames) = (0, 0);
    }

    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    pub fn size(&self) -> usize {
        self.nodes.len() + self.edges.len() + self.logs.len()
    }

    /// The numbers of a node's edges. Only the bottom has none.
    #[inline]
    pub fn edges(&self, node: NodeId) -> Range<usize> {
        let start = node.index().checked_sub(1).map_or(0, |before| self.nodes[before].edges_end);
        start as usize..self.nodes[node.index()].edges_end as usize
    }

    #[inline]
    pub fn edge(&self, index: usize) -> Edge {
        self.edges[index]
    }

    pub fn greed(&self, node: NodeId) -> Greed {
        self.nodes[node.index()].greed
    }

    /// Whether exactly one path leads down from `node`.
    pub fn has_one_stack(&self, node: NodeId) -> bool {
        self.nodes[node.index()].has_one_stack
    }

    /// Whether a lone reading at `node` had better run alone. A trial does not, if it would have to copy a deep stack:
    /// there are many trials, and each would put its copy into the graph again at the next split.
    pub fn should_join(&self, node: NodeId) -> bool {
        let below = |&node: &NodeId| self.edges(node).next().map(|index| self.edges[index].node);
        let mut path = core::iter::successors(Some(node), below).take(MAX_COPIED_FRAMES);
        self.has_one_stack(node)
            && (!self.logs.ignores_ties || path.any(|it| self.nodes[it.index()].height.is_some()))
    }

    /// Gives the next node an edge.
    #[inline]
    pub fn add_edge(&mut self, edge: Edge) {
        self.edges.push(edge);
    }

    /// Makes a node of the edges that were added since the last one.
    #[inline]
    pub fn add_node(&mut self, table: &ParseTable<'_>, greed: Greed) -> NodeId {
        let id = NodeId(self.nodes.len() as u32);
        let start = self.nodes[id.index() - 1].edges_end as usize;
        let jump = match self.edges[start..] {
            [only] if only.point.is_optional(table) => self.jump_over(only),
            _ => Jump::none(id),
        };
        let has_one_stack = matches!(self.edges[start..], [only] if self.has_one_stack(only.node));
        self.nodes.push(Node {
            edges_end: self.edges.len() as u32,
            height: None,
            has_one_stack,
            greed,
            jump,
        });
        id
    }

    fn jump_over(&mut self, edge: Edge) -> Jump {
        let first = self.nodes[edge.node.index()].jump;
        let second = self.nodes[first.node.index()].jump;
        if first.length != second.length {
            return Jump { node: edge.node, log: edge.log, length: 1 };
        }
        let log = self.logs.join(&[second.log, first.log, edge.log]);
        Jump { node: second.node, log, length: 2 * first.length + 1 }
    }

    /// The jump from `node`, unless it has none or that would pass `goal`.
    pub fn jump_towards(&self, node: NodeId, goal: NodeId) -> Option<Jump> {
        Some(self.nodes[node.index()].jump).filter(|jump| jump.length > 0 && jump.node >= goal)
    }

    /// The node for all of `stack`.
    pub fn split(&mut self, table: &ParseTable<'_>, stack: &mut SharedStack<'_>) -> NodeId {
        let (height, generation) = (stack.height(), self.generation);
        let known =
            (0..height).rfind(|&index| generation != 0 && stack.frame(index).generation == generation);
        let mut node = known.map_or(NodeId::BOTTOM, |index| NodeId(stack.frame(index).node));
        for index in known.map_or(0, |index| index + 1)..height {
            let frame = stack.frame(index);
            self.add_edge(Edge {
                point: Point::new(table, frame.address, frame.level),
                node,
                log: Log::EMPTY,
            });
            node = self.add_node(table, Greed::Greedy);
            self.nodes[node.index()].height = Some(index as u32 + 1);
            (frame.node, frame.generation) = (node.0, generation);
            self.copied_frames += 1;
        }
        self.most_frames = self.most_frames.max(height);
        node
    }

    /// Puts the one stack of `survivor` into `stack`, and gives its decisions since the split.
    pub fn join(&mut self, survivor: Reading, stack: &mut SharedStack<'_>) -> Log {
        let callers = |graph: &Self, node: NodeId| match graph.nodes[node.index()].height {
            None => Ok(graph.edges[graph.edges(node).start]),
            Some(height) => Err(height as usize),
        };
        let (mut node, mut log) = (survivor.node, survivor.log);
        let height = loop {
            match callers(self, node) {
                Ok(caller) => (node, log) = (caller.node, self.logs.concat(caller.log, log)),
                Err(height) => break height,
            }
        };
        stack.truncate(height);
        let (kept, mut node) = (stack.own.len(), survivor.node);
        while let Ok(caller) = callers(self, node) {
            stack.own.push(Frame::new(caller.point.address, caller.point.level));
            node = caller.node;
        }
        stack.own[kept..].reverse();
        log
    }

    /// The decisions since the split of the reading that would win a tie.
    pub fn tie_winner(&mut self, readings: &[Reading]) -> Log {
        // For each node of the readings: the best decisions that lead to its call.
        let mut prefixes = BTreeMap::new();
        let mut pending: Vec<NodeId> = readings.iter().map(|reading| reading.node).collect();
        while let Some(&node) = pending.last() {
            let is_wanted = self.nodes[node.index()].height.is_none() && !prefixes.contains_key(&node);
            let (edges, known) = (if is_wanted { self.edges(node) } else { 0..0 }, pending.len());
            let callers = || self.edges[edges.clone()].iter().map(|edge| (edge.node, edge.log));
            pending.extend(callers().map(|(node, _)| node).filter(|node| !prefixes.contains_key(node)));
            if pending.len() == known {
                let paths = callers().map(|(node, log)| [prefixes[&node], log]);
                let best = best(&mut self.logs, paths, self.nodes[node.index()].greed);
                prefixes.entry(node).or_insert(best);
                pending.pop();
            }
        }
        let paths = readings.iter().map(|reading| [prefixes[&reading.node], reading.log]);
        best(&mut self.logs, paths, Greed::Greedy)
    }
}

/// The winner among ways to one call.
fn best(logs: &mut Logs, paths: impl Iterator<Item = [Log; 2]>, greed: Greed) -> Log {
    let paths = paths.map(|[prefix, log]| [prefix, log, greed.log()]);
    let best = paths.reduce(|best, path| if logs.wins(&path, &best) { path } else { best });
    best.map_or(Log::EMPTY, |[prefix, log, _]| logs.concat(prefix, log))
}
