//! All patterns as one NFA over classes of characters (Thompson's construction).

use super::alphabet::Alphabet;
use super::candidates::{Candidate, Candidates, UNROLLED_DEPTH};
use crate::compile::Pattern;
use std::collections::{BTreeSet, HashMap, HashSet};

/// An index into `Nfa::nodes`.
pub(super) type NodeId = u32;

/// An index into `Alphabet::members`.
pub(super) type SetId = usize;

pub(super) enum Node {
    /// Reads one character of a set.
    Read { set: SetId, next: NodeId },
    /// Goes on to any of these without reading. A lazy pattern prefers the earlier.
    Fork(Vec<NodeId>),
    /// Goes on only at the end of the input.
    AtEnd { next: NodeId },
    /// Matches the fragment that starts at `target`, and then goes on.
    Call { target: NodeId, next: NodeId },
    /// Ends a called fragment, or else its owner has matched.
    Accept,
}

#[derive(Default)]
pub(super) struct Nfa {
    pub alphabet: Alphabet,
    pub nodes: Vec<Node>,
    /// For each node, the candidate that it belongs to.
    pub owners: Vec<usize>,
    /// For each candidate, its first node.
    pub roots: Vec<NodeId>,
    /// For each candidate, the characters that it may not stand before.
    pub guards: Vec<Option<SetId>>,
}

impl Nfa {
    /// The alphabet also tells apart the `extra` sets, which become its first.
    pub fn new<'a>(candidates: &Candidates<'a>, extra: &[&'a [(char, char)]]) -> Self {
        let mut builder = Builder { sets: extra.to_vec(), ..Builder::default() };
        for (owner, candidate) in candidates.all.iter().enumerate() {
            builder.owner = owner;
            builder.candidate(candidate);
        }
        Self { alphabet: Alphabet::new(&builder.sets), ..builder.nfa }
    }

    /// For each node, whether a match may be completed from it with nothing left to read.
    pub fn may_accept_at_end(&self) -> Vec<bool> {
        let (mut sources, mut ends) = (vec![Vec::new(); self.nodes.len()], Vec::new());
        for (index, node) in self.nodes.iter().enumerate() {
            match node {
                Node::Read { .. } => {}
                Node::Fork(targets) => targets.iter().for_each(|&next| sources[next as usize].push(index)),
                Node::AtEnd { next } => sources[*next as usize].push(index),
                Node::Call { .. } | Node::Accept => ends.push(index),
            }
        }
        crate::graph::reachable(&sources, ends)
    }

    pub fn add_set(&mut self, classes: Vec<usize>) -> SetId {
        self.alphabet.members.push(classes);
        self.alphabet.members.len() - 1
    }

    pub fn push(&mut self, owner: usize, node: Node) -> NodeId {
        self.nodes.push(node);
        self.owners.push(owner);
        self.nodes.len() as NodeId - 1
    }

    /// The nodes that `pending` lead to without reading, other than forks. It passes a call both ways,
    /// so for a recursive pattern it may give too many.
    pub fn closure(&self, mut pending: Vec<NodeId>) -> Vec<NodeId> {
        let (mut closure, mut seen) = (Vec::new(), HashSet::new());
        while let Some(node) = pending.pop() {
            match &self.nodes[node as usize] {
                _ if !seen.insert(node) => {}
                Node::Fork(targets) => pending.extend_from_slice(targets),
                Node::Call { target, next } => pending.extend([target, next]),
                Node::Read { .. } | Node::AtEnd { .. } | Node::Accept => closure.push(node),
            }
        }
        closure
    }

    /// The classes that a match from `root` can start with.
    pub fn first_classes(&self, root: NodeId) -> BTreeSet<usize> {
        let classes = |node: NodeId| match self.nodes[node as usize] {
            Node::Read { set, .. } => &self.alphabet.members[set][..],
            _ => &[],
        };
        self.closure(vec![root]).into_iter().flat_map(classes).copied().collect()
    }
}

#[derive(Default)]
struct Builder<'a> {
    nfa: Nfa,
    owner: usize,
    /// The owner's node that accepts.
    accept: NodeId,
    /// The owner's recursive fragments, and where a call enters each.
    fragments: Vec<(&'a Pattern, NodeId)>,
    /// How many more calls may be written out, one inside the other.
    depth_left: usize,
    sets: Vec<&'a [(char, char)]>,
    by_content: HashMap<&'a [(char, char)], SetId>,
    /// Spares `\w{100}` from comparing its hundreds of ranges a hundred times.
    by_address: HashMap<*const (char, char), SetId>,
}

impl<'a> Builder<'a> {
    fn candidate(&mut self, candidate: &Candidate<'a>) {
        self.accept = self.push(Node::Accept);
        let root = self.pattern(candidate.pattern, self.accept);
        let guard = candidate.not_before.map(|ranges| self.set(ranges));
        self.nfa.roots.push(root);
        self.nfa.guards.push(guard);
    }

    /// Adds the nodes that match `pattern` and then go to `next`. Gives the first of them.
    ///
    /// Forks are laid out as the `regex` crate does it, since their order is the meaning of a lazy pattern.
    fn pattern(&mut self, pattern: &'a Pattern, next: NodeId) -> NodeId {
        match pattern {
            Pattern::Class(ranges) => {
                let set = self.set(ranges);
                self.push(Node::Read { set, next })
            }
            Pattern::Sequence(parts) => parts.iter().rev().fold(next, |next, part| self.pattern(part, next)),
            Pattern::Choice(parts) => {
                let firsts = parts.iter().map(|part| self.pattern(part, next)).collect();
                self.push(Node::Fork(firsts))
            }
            &Pattern::Repeat { ref pattern, least, most, lazy } => {
                let fork = |body| Node::Fork(if lazy { vec![next, body] } else { vec![body, next] });
                let (rest, required) = match most {
                    Some(most) => {
                        let optional = (least..most).fold(next, |rest, _| {
                            let body = self.pattern(pattern, rest);
                            self.push(fork(body))
                        });
                        (optional, least)
                    }
                    None => {
                        let again = self.push(Node::Fork(Vec::new()));
                        let body = self.pattern(pattern, again);
                        self.nfa.nodes[again as usize] = fork(body);
                        if least == 0 { (self.push(fork(body)), 0) } else { (body, least - 1) }
                    }
                };
                (0..required).fold(rest, |rest, _| self.pattern(pattern, rest))
            }
            Pattern::EndOfInput => self.push(Node::AtEnd { next }),
            // The simulator checks it before it starts.
            Pattern::LineStart => next,
            Pattern::Recursive(fragments) => self.recursive(fragments),
            &Pattern::Call(index) => self.call(index, next),
        }
    }

    fn recursive(&mut self, fragments: &'a [Pattern]) -> NodeId {
        self.fragments = fragments.iter().map(|each| (each, self.push(Node::Fork(Vec::new())))).collect();
        self.depth_left = 0;
        for (fragment, entry) in self.fragments.clone() {
            self.nfa.nodes[entry as usize] = Node::Fork(vec![self.pattern(fragment, self.accept)]);
        }
        self.depth_left = UNROLLED_DEPTH;
        self.pattern(&fragments[0], self.accept)
    }

    fn call(&mut self, index: usize, next: NodeId) -> NodeId {
        let (fragment, target) = self.fragments[index];
        if self.depth_left == 0 {
            // A call that ends its fragment, as in `\$(?&HEX)`, has nothing to come back for.
            return if next == self.accept { target } else { self.push(Node::Call { target, next }) };
        }
        self.depth_left -= 1;
        let first = self.pattern(fragment, next);
        self.depth_left += 1;
        first
    }

    fn set(&mut self, ranges: &'a [(char, char)]) -> SetId {
        let mut by_content = || {
            *self.by_content.entry(ranges).or_insert_with(|| {
                self.sets.push(ranges);
                self.sets.len() - 1
            })
        };
        match ranges.len() {
            0..=2 => by_content(),
            _ => *self.by_address.entry(ranges.as_ptr()).or_insert_with(by_content),
        }
    }

    fn push(&mut self, node: Node) -> NodeId {
        self.nfa.push(self.owner, node)
    }
}
