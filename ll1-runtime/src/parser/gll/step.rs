//! Moves all readings past one token.

use super::dominance::{Candidate, Dominance};
use super::expansion::{Caller, Empty, Expansions, Lookahead, Matched, Owner};
use super::forced;
use super::graph::{Edge, Graph, NodeId, Reading};
use super::log::{Log, Logs};
use super::point::{Excluded, Greed, Point};
use super::returns::{Context, Return, Returns};
use crate::format::ParseTable;
use crate::parser::machine::Outcome;
use alloc::vec::Vec;

/// The most that one split may hold, in units of about 14 bytes. That is under a gigabyte.
const MAX_SIZE: usize = 1 << 26;

/// What earlier splits have left is kept up to this size, and `SIZE_PER_FRAME` more for each frame of the stack.
const IDLE_SIZE: usize = 1 << 13;

/// Far more than the stack's nodes and their returns take, so working those out again keeps the time linear.
const SIZE_PER_FRAME: usize = 64;

/// A node with more edges than this is not worth copying.
const MAX_COPIED_EDGES: usize = 8;

pub(super) struct StepResult {
    pub outcome: Outcome,
    /// The decisions of the best reading for which the sentence is complete before this token.
    pub complete: Log,
    pub steps: usize,
    /// The outcome without the readings that have moved.
    pub otherwise: Outcome,
}

impl StepResult {
    pub fn stuck() -> Self {
        Self { outcome: Outcome::Stuck, complete: Log::EMPTY, steps: 0, otherwise: Outcome::Stuck }
    }

    /// Takes in the result of other readings, or of another token at the same place.
    pub fn combine(&mut self, other: Self, logs: &mut Logs) {
        const BY_WEIGHT: [Outcome; 5] =
            [Outcome::Emptied, Outcome::Chained, Outcome::Matched, Outcome::Accepted, Outcome::TooAmbiguous];
        let weight = |outcome| BY_WEIGHT.iter().position(|&it| it == outcome);
        let both_accept = [self.outcome, other.outcome] == [Outcome::Accepted; 2];
        self.steps += other.steps;
        if weight(other.outcome) > weight(self.outcome)
            || both_accept && logs.wins(&[other.complete], &[self.complete])
        {
            (self.outcome, self.complete) = (other.outcome, other.complete);
        }
    }
}

/// All that the readings of one parser share.
#[derive(Default)]
pub(super) struct Stacks {
    pub graph: Graph,
    returns: Returns,
    /// Whether a limit has been passed. From then on nothing can split.
    is_exhausted: bool,
    // For the current token only.
    expansions: Expansions,
    dominance: Dominance,
    /// By expansion and `Greed`: the node that its readings return to, and their decisions from that node's call.
    nodes: Vec<[Option<(NodeId, Log)>; 2]>,
    /// With the logs: those of the owner and of the `Caller`, and the callee.
    edges: Vec<Candidate<Point, 6>>,
    calls: Vec<Point>,
}

impl Stacks {
    /// To be called while nothing is split. It frees the memory for reuse, once that is worth it.
    #[inline]
    pub fn release(&mut self) {
        let Graph { most_frames, copied_frames, .. } = self.graph;
        // Each pass over the text before an error leaves a copy of its stack.
        let is_stale = copied_frames > IDLE_SIZE + most_frames / 2 * 3;
        if is_stale || self.size() > IDLE_SIZE + SIZE_PER_FRAME * most_frames {
            self.graph.clear();
            self.returns.clear();
        }
    }

    #[inline]
    fn size(&self) -> usize {
        self.graph.size() + self.returns.size()
    }

    /// Drops the dominated ones among some readings, and gives the steps for that.
    pub fn prune<K: Copy + Ord>(
        &mut self,
        table: &ParseTable<'_>,
        readings: &mut Vec<Candidate<K, 2>>,
    ) -> usize {
        self.dominance.steps = 0;
        self.dominance.prune(table, &mut self.graph, readings);
        self.dominance.steps
    }

    /// The same as `step`, but much faster where one reading has no choice.
    pub fn step_quickly(
        &mut self,
        lookahead: &mut Lookahead<'_, '_>,
        readings: &mut Vec<Reading>,
        allowance: usize,
    ) -> StepResult {
        if let [only] = &mut readings[..]
            && self.size() < MAX_SIZE
            && let Some(next) = forced::take_token(&mut self.graph, lookahead, *only, &mut self.calls)
        {
            *only = next;
            return StepResult { outcome: Outcome::Matched, ..StepResult::stuck() };
        }
        self.step(lookahead, readings, allowance)
    }

    /// Replaces `readings` by those that take the token. If none does, they stay as they are.
    pub fn step(
        &mut self,
        lookahead: &mut Lookahead<'_, '_>,
        readings: &mut Vec<Reading>,
        allowance: usize,
    ) -> StepResult {
        let Self { graph, expansions, dominance, returns, .. } = self;
        expansions.clear();
        returns.begin_step(graph);
        (expansions.steps, dominance.steps, graph.logs.steps) = (0, 0, 0);
        let (mut complete, mut is_chained) = (None, false);
        for &reading in &*readings {
            let resumed = self.resume(lookahead, reading, allowance, &mut complete);
            is_chained |= resumed.unwrap_or(false);
            self.is_exhausted |= resumed.is_none();
        }
        let is_matched = !self.is_exhausted && self.commit(lookahead.table, readings);
        let Self { graph, expansions, dominance, .. } = self;
        let steps = Context { lookahead, graph, expansions, dominance }.steps();
        self.is_exhausted |= steps > allowance || self.size() > MAX_SIZE;
        let otherwise = match complete {
            _ if self.is_exhausted => Outcome::TooAmbiguous,
            Some(_) if lookahead.kind == 0 => Outcome::Accepted,
            _ if is_chained => Outcome::Chained,
            Some(_) => Outcome::Emptied,
            None => Outcome::Stuck,
        };
        let complete = complete.map_or(Log::EMPTY, |logs| self.graph.logs.join(&logs));
        let outcome = if is_matched && !self.is_exhausted { Outcome::Matched } else { otherwise };
        StepResult { outcome, complete, steps, otherwise }
    }

    /// Makes `reading` a caller of every frame that can take the token: its own, and those that it can return to.
    /// Tells whether it has met a chain of non-associative operators. None if it has used up the `allowance`.
    fn resume(
        &mut self,
        lookahead: &mut Lookahead<'_, '_>,
        Reading { point, node, log, .. }: Reading,
        allowance: usize,
        complete: &mut Option<[Log; 4]>,
    ) -> Option<bool> {
        let Self { graph, expansions, dominance, returns, .. } = self;
        let id = expansions.expand(lookahead, &mut graph.logs, point, Excluded::NOTHING);
        let own = expansions.all[id];
        for greed in Greed::BOTH.into_iter().filter(|&greed| own.takes[greed as usize]) {
            let logs = [log, Log::EMPTY, Log::EMPTY, Log::EMPTY];
            expansions.add_caller(id, greed, Owner::Node(node), Point::IDLE, logs);
        }
        let Some(Empty { log: empty, excluded, .. }) = own.empty else { return Some(own.is_chained) };
        let context = &mut Context { lookahead, graph, expansions, dominance };
        let summary = returns.of(context, node, excluded, allowance)?;
        for &Return { target, node, before, after } in &returns.all[summary.range()] {
            let logs = [before, log, empty, after];
            if target.point != Point::END {
                let id = expansions.expand(lookahead, &mut graph.logs, target.point, target.excluded);
                expansions.add_caller(id, target.greed, Owner::Node(node), Point::IDLE, logs);
            } else if complete.is_none_or(|best| graph.logs.wins(&logs, &best)) {
                *complete = Some(logs);
            }
        }
        Some(own.is_chained || summary.is_chained)
    }

    /// Puts the expansions that take the token into the graph. Tells whether there are any.
    fn commit(&mut self, table: &ParseTable<'_>, readings: &mut Vec<Reading>) -> bool {
        self.nodes.clear();
        self.nodes.resize(self.expansions.all.len(), [None; 2]);
        for index in (0..self.expansions.finished.len()).rev() {
            let id = self.expansions.finished[index];
            for greed in Greed::BOTH {
                if let last @ Some(_) = self.expansions.all[id].last_caller[greed as usize]
                    && self.expansions.all[id].takes[greed as usize]
                {
                    self.nodes[id][greed as usize] = self.add_node(table, last, greed);
                }
            }
        }
        let known = readings.len();
        for &Matched { owner, point, valid_set, log } in &self.expansions.matched {
            if let Some((node, prefix)) = self.node_of(owner) {
                readings.push(Reading { point, valid_set, node, log: self.graph.logs.concat(prefix, log) });
            }
        }
        let is_matched = readings.len() > known;
        readings.drain(..if is_matched { known } else { 0 });
        is_matched
    }

    /// The node for the callers from `link` on, and the decisions since its call.
    fn add_node(
        &mut self,
        table: &ParseTable<'_>,
        mut link: Option<u32>,
        greed: Greed,
    ) -> Option<(NodeId, Log)> {
        self.edges.clear();
        while let Some(index) = link {
            let Caller { owner, point, logs: [a, b, c, d], earlier } =
                self.expansions.callers[index as usize];
            if let Some((node, prefix)) = self.node_of(owner) {
                self.edges.push(Candidate { key: point, node, logs: [prefix, a, b, c, d, greed.log()] });
            }
            link = earlier;
        }
        self.dominance.prune(table, &mut self.graph, &mut self.edges);
        if self.edges.len() > 1 && self.replace_idle_edges() {
            self.dominance.prune(table, &mut self.graph, &mut self.edges);
        }
        // A lone caller with nothing left to match needs no node, so a loop adds none.
        if let [Candidate { key: Point::IDLE, node, logs: [logs @ .., _] }] = self.edges[..] {
            return Some((node, self.graph.logs.join(&logs)));
        }
        for &Candidate { key: point, node, logs: [logs @ .., _] } in &self.edges {
            let log = self.graph.logs.join(&logs);
            self.graph.add_edge(Edge { point, node, log });
        }
        (!self.edges.is_empty()).then(|| (self.graph.add_node(table, greed), Log::EMPTY))
    }

    /// Puts the edges of their nodes in place of callers that have nothing left to match. A list that goes on can then
    /// dominate the same list started anew. Tells whether there were any.
    fn replace_idle_edges(&mut self) -> bool {
        let Self { edges, graph, .. } = self;
        let (count, mut kept) = (edges.len(), 0);
        for index in 0..count {
            let Candidate { key, node, logs: [logs @ .., callee] } = edges[index];
            if key != Point::IDLE || !(1..=MAX_COPIED_EDGES).contains(&graph.edges(node).len()) {
                edges[kept] = edges[index];
                kept += 1;
                continue;
            }
            let log = graph.logs.join(&logs);
            for Edge { point, node, log: before } in graph.edges(node).map(|index| graph.edge(index)) {
                let logs = [before, log, Log::EMPTY, Log::EMPTY, Log::EMPTY, callee];
                edges.push(Candidate { key: point, node, logs });
            }
        }
        edges.drain(kept..count);
        kept < count
    }

    #[inline]
    fn node_of(&self, owner: Owner) -> Option<(NodeId, Log)> {
        match owner {
            Owner::Node(node) => Some((node, Log::EMPTY)),
            Owner::Production(id, rank, greed) => {
                self.nodes[id as usize][self.expansions.greed(id as usize, rank, greed) as usize]
            }
        }
    }
}
