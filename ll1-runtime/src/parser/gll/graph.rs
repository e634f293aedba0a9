//! The graph-structured stack. Readings that call one rule at one token share a *node*, so the rule is matched
//! once for them all. Each caller has an *edge* there, which says where it goes on.

use super::log::{Log, Logs};
use super::stack::SharedStack;
use super::step::Thread;
use super::visited::Visited;
use crate::parser::Frame;
use alloc::vec::Vec;

/// The most nodes, edges and parts of logs that one split may hold. It takes about a gigabyte.
pub(super) const MAX_SIZE: usize = 1 << 26;

/// A node of the graph, or some of the lowest frames of the fork's own stack.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct NodeId(pub u32);

pub(super) enum Below {
    Node(usize),
    /// This many frames.
    Shared(usize),
}

impl NodeId {
    const SHARED: u32 = 1 << 31;

    pub fn shared(height: usize) -> Self {
        Self(Self::SHARED | height as u32)
    }

    #[inline]
    pub fn get(self) -> Below {
        let index = (self.0 & !Self::SHARED) as usize;
        if self.0 & Self::SHARED == 0 { Below::Node(index) } else { Below::Shared(index) }
    }
}

/// One way to have read the tokens so far.
#[derive(Clone, Copy)]
pub(super) struct Reading {
    /// The rest of its production.
    pub frame: Frame,
    /// The lexer's valid-token set for its next token.
    pub valid_set: u16,
    /// What it returns to.
    pub node: NodeId,
    /// Its decisions since `node` was called; on the fork's own stack, since the split.
    pub log: Log,
}

/// An index into a list of `Graph`, counted from 1. With 0, a chain ends.
pub(super) type Link = u32;

pub(super) struct Node {
    pub last_edge: Link,
    /// The threads that have returned from it with no token, for callers that are yet to come.
    pub last_empty_return: Link,
    /// Whether several stacks are known to lie under it.
    is_on_a_fork: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Edge {
    /// The caller, as it stands after the call.
    pub caller: Reading,
    pub earlier: Link,
}

/// The stacks and logs of all forks of one parser. Nothing in it changes after the token that made it,
/// so a fork is cloned without it.
#[derive(Default)]
pub(crate) struct Graph {
    pub(super) nodes: Vec<Node>,
    pub(super) edges: Vec<Edge>,
    pub(super) logs: Logs,
    /// Whether a limit has been passed. From then on no fork can split.
    pub(super) is_exhausted: bool,
    // For the current token only.
    pub(super) visited: Visited,
    pub(super) threads: Vec<Thread>,
    pub(super) matched: Vec<Reading>,
    pub(super) empty_returns: Vec<(Thread, Link)>,
}

impl Graph {
    /// Frees it for reuse. No fork that has split may be used afterwards.
    pub fn clear(&mut self) {
        self.nodes.clear();
        self.edges.clear();
        self.logs.clear();
    }

    pub(super) fn size(&self) -> usize {
        self.nodes.len() + self.edges.len() + self.logs.len()
    }

    pub(super) fn add_node(&mut self) {
        self.nodes.push(Node { last_edge: 0, last_empty_return: 0, is_on_a_fork: false });
    }

    pub(super) fn add_edge(&mut self, node: usize, caller: Reading) {
        let earlier = core::mem::replace(&mut self.nodes[node].last_edge, self.edges.len() as Link + 1);
        self.edges.push(Edge { caller, earlier });
    }

    #[inline]
    pub(super) fn edge(&self, link: Link) -> Option<Edge> {
        self.edges.get((link as usize).checked_sub(1)?).copied()
    }

    fn last_edge(&self, node: usize) -> Edge {
        self.edges[self.nodes[node].last_edge as usize - 1]
    }

    /// Whether exactly one path leads down from `top`.
    pub(super) fn has_one_stack(&mut self, top: NodeId) -> bool {
        let mut id = top;
        while let Below::Node(node) = id.get() {
            let edge = self.last_edge(node);
            if self.nodes[node].is_on_a_fork || edge.earlier != 0 {
                // Marking the way here keeps the next token from walking it again.
                let mut above = top;
                while let (Below::Node(passed), true) = (above.get(), above != id) {
                    self.nodes[passed].is_on_a_fork = true;
                    above = self.last_edge(passed).caller.node;
                }
                return false;
            }
            id = edge.caller.node;
        }
        true
    }

    /// Makes the one stack of `survivor` the fork's own, and gives its decisions since the split.
    pub(super) fn join(&mut self, survivor: Reading, stack: &mut SharedStack<'_>) -> Log {
        let (mut id, mut log) = (survivor.node, survivor.log);
        self.matched.clear();
        loop {
            match id.get() {
                Below::Node(node) => {
                    let caller = self.last_edge(node).caller;
                    self.matched.push(caller);
                    (id, log) = (caller.node, self.logs.concat(caller.log, log));
                }
                Below::Shared(height) => {
                    stack.truncate(height);
                    stack.own.extend(self.matched.iter().rev().map(|caller| caller.frame));
                    return log;
                }
            }
        }
    }

    /// The decisions since the split of the reading that would win a tie. None if that takes too long to tell.
    pub(super) fn tie_winner(&mut self, readings: &[Reading]) -> Option<Log> {
        // By node: the best decisions that lead to its call.
        let mut prefixes = alloc::vec![None; self.nodes.len()];
        let best = self.logs.new_slot();
        let mut pending: Vec<(Log, Reading)> = readings.iter().map(|&reading| (best, reading)).collect();
        while let Some((slot, reading)) = pending.pop() {
            let prefix = match reading.node.get() {
                Below::Shared(_) => Log::EMPTY,
                Below::Node(node) => *prefixes[node].get_or_insert_with(|| {
                    let (prefix, mut link) = (self.logs.new_slot(), self.nodes[node].last_edge);
                    while let Some(Edge { caller, earlier }) = self.edge(link) {
                        pending.push((prefix, caller));
                        link = earlier;
                    }
                    prefix
                }),
            };
            let whole = self.logs.concat(prefix, reading.log);
            self.logs.offer(slot, whole);
        }
        self.is_exhausted |= !self.logs.break_ties(best);
        (!self.is_exhausted).then_some(best)
    }
}
