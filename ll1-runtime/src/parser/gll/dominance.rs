//! Drops the readings that can never win.
//!
//! Of two readings at one point, the first *dominates* the second if it wins their tie, and its stack takes all that
//! the other's does: that is, if it has the same frames, perhaps with optional ones between them. This keeps lists
//! in lists, chains of operators and nested optional tails down to a few readings, on broken input too.

use super::graph::{Edge, Graph, Jump, NodeId};
use super::log::{Log, Logs};
use super::point::Point;
use crate::format::ParseTable;
use alloc::vec::Vec;
use core::cmp::Reverse;

/// How many edges one proof of dominance may follow. A reading that it misses costs time, and changes no result.
const MAX_EDGES: usize = 512;

/// How far down the two stacks it may go, in frames of both. This bounds its recursion.
const MAX_DEPTH: usize = 128;

/// With how many of the others at its point a reading is compared.
const NEIGHBOURS: usize = 4;

/// Following an edge costs a fraction of a step.
const EDGES_PER_STEP: usize = 8;

/// A reading that others may dominate.
#[derive(Clone, Copy)]
pub(super) struct Candidate<K, const LOGS: usize> {
    /// Only those with equal keys have the same future until they return to their nodes.
    pub key: K,
    pub node: NodeId,
    /// Its decisions since `node` was called, in pieces.
    pub logs: [Log; LOGS],
}

#[derive(Default)]
pub(super) struct Dominance {
    /// The logs of the two readings along the paths in hand, from the last to the first.
    paths: [Vec<Log>; 2],
    /// The work so far.
    pub steps: usize,
}

impl Dominance {
    pub fn prune<K: Copy + Ord, const LOGS: usize>(
        &mut self,
        table: &ParseTable<'_>,
        graph: &mut Graph,
        candidates: &mut Vec<Candidate<K, LOGS>>,
    ) {
        self.steps += candidates.len();
        if candidates.len() < 2 {
            return;
        }
        candidates.sort_by_key(|candidate| (candidate.key, Reverse(candidate.node)));
        keep_winners(&mut graph.logs, candidates);
        let (mut kept, mut failures) = (0_usize, 0_usize);
        'candidates: for index in 0..candidates.len() {
            let candidate = candidates[index];
            failures = if kept > 0 && candidates[kept - 1].key == candidate.key { failures + 1 } else { 0 };
            // Where many in a row are all needed, the next one most likely is too.
            let neighbours =
                if failures <= NEIGHBOURS || failures.is_power_of_two() { NEIGHBOURS } else { 0 };
            for place in (kept.saturating_sub(neighbours)..kept).rev() {
                let other = candidates[place];
                if other.key != candidate.key {
                    break;
                } else if self.dominates(table, graph, &other, &candidate) {
                    failures = 0;
                    continue 'candidates;
                } else if self.dominates(table, graph, &candidate, &other) {
                    candidates.copy_within(place + 1..kept, place);
                    (kept, failures) = (kept - 1, 0);
                }
            }
            candidates[kept] = candidate;
            kept += 1;
        }
        candidates.truncate(kept);
    }

    fn dominates<K, const LOGS: usize>(
        &mut self,
        table: &ParseTable<'_>,
        graph: &mut Graph,
        winner: &Candidate<K, LOGS>,
        loser: &Candidate<K, LOGS>,
    ) -> bool {
        for (path, candidate) in self.paths.iter_mut().zip([winner, loser]) {
            path.clear();
            path.extend(candidate.logs.iter().rev());
        }
        let max_logs = 2 * LOGS + MAX_DEPTH;
        let mut proof = Proof { table, graph, paths: &mut self.paths, edges_left: MAX_EDGES, max_logs };
        let holds = proof.covers(winner.node, loser.node);
        self.steps += (MAX_EDGES - proof.edges_left).div_ceil(EDGES_PER_STEP);
        holds
    }
}

/// Leaves the best of each run of candidates with one key and one node.
///
/// Each round drops those that lose to a neighbour. Neighbours come from callers that are next to each other, so
/// their logs share the most, and are far quicker to compare than any others.
fn keep_winners<K: Copy + Eq, const LOGS: usize>(logs: &mut Logs, candidates: &mut Vec<Candidate<K, LOGS>>) {
    loop {
        let (count, mut kept, mut has_lost) = (candidates.len(), 0, false);
        for index in 0..count {
            let candidate = candidates[index];
            let next =
                candidates.get(index + 1).filter(|it| (it.key, it.node) == (candidate.key, candidate.node));
            let does_next_win = next.map(|next| logs.wins(&next.logs, &candidate.logs));
            if !has_lost && does_next_win != Some(true) {
                candidates[kept] = candidate;
                kept += 1;
            }
            has_lost = does_next_win == Some(false);
        }
        candidates.truncate(kept);
        if kept == count {
            return;
        }
    }
}

const WINNER: usize = 0;
const LOSER: usize = 1;

/// Walks down two stacks until they meet, where the logs of the two ways can be compared.
struct Proof<'a> {
    table: &'a ParseTable<'a>,
    graph: &'a mut Graph,
    paths: &'a mut [Vec<Log>; 2],
    edges_left: usize,
    max_logs: usize,
}

impl Proof<'_> {
    /// Whether, for each stack of `loser`, `winner` has one that takes as much and wins.
    fn covers(&mut self, winner: NodeId, loser: NodeId) -> bool {
        self.returns_to(winner, loser)
            || winner != loser
                && loser != NodeId::BOTTOM
                && self.graph.edges(loser).all(|index| {
                    self.follow(LOSER, self.graph.edge(index), |this, edge| match edge.point {
                        Point::IDLE => this.covers(winner, edge.node),
                        _ => this.has_frame(winner, edge),
                    })
                })
    }

    /// Whether `winner` wins on a way that leads to `loser` through optional frames.
    fn returns_to(&mut self, winner: NodeId, loser: NodeId) -> bool {
        if winner == loser {
            return self.graph.logs.wins_backwards(self.paths[WINNER].iter(), self.paths[LOSER].iter());
        } else if let Some(Jump { node, log, .. }) = self.graph.jump_towards(winner, loser) {
            let edge = Edge { point: Point::IDLE, node, log };
            return self.follow(WINNER, edge, |this, edge| this.returns_to(edge.node, loser));
        }
        winner > loser
            && self.any_edge(winner, |this, edge| {
                edge.point.is_optional(this.table) && this.returns_to(edge.node, loser)
            })
    }

    /// Whether `winner` has the frame of `wanted`, perhaps under optional ones, and covers what lies under that.
    fn has_frame(&mut self, winner: NodeId, wanted: Edge) -> bool {
        self.any_edge(winner, |this, edge| edge.point == wanted.point && this.covers(edge.node, wanted.node))
            || self.any_edge(winner, |this, edge| {
                edge.point.is_optional(this.table) && this.has_frame(edge.node, wanted)
            })
    }

    fn any_edge(&mut self, winner: NodeId, holds: impl Fn(&mut Self, Edge) -> bool) -> bool {
        self.graph
            .edges(winner)
            .take(self.edges_left)
            .any(|index| self.follow(WINNER, self.graph.edge(index), &holds))
    }

    fn follow(&mut self, path: usize, edge: Edge, holds: impl FnOnce(&mut Self, Edge) -> bool) -> bool {
        if self.edges_left == 0 || self.paths[WINNER].len() + self.paths[LOSER].len() >= self.max_logs {
            return false;
        }
        self.edges_left -= 1;
        self.paths[path].push(edge.log);
        let holds = holds(self, edge);
        self.paths[path].pop();
        holds
    }
}
