//! Where a reading that returns from a node can take a token.
//!
//! In `if a if b if c x`, a reading may decline an `else` in each of the frames, and return from them all. Walking
//! them for every token would be quadratic. So a node remembers, for each kind of token, the frames under it that
//! can take one, less the dominated. This does for any optional frame what Leo's items do for right recursion.

use super::dominance::{Candidate, Dominance};
use super::expansion::{Empty, Expansion, Expansions, Lookahead};
use super::graph::{Edge, Graph, NodeId};
use super::log::Log;
use super::point::{Excluded, Greed, Point};
use crate::gap::Gap;
use alloc::vec::Vec;
use core::ops::Range;

/// A frame that can take the token in this way, or else `Point::END`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Target {
    pub point: Point,
    pub excluded: Excluded,
    pub greed: Greed,
}

/// A way from a node down to a target.
#[derive(Clone, Copy)]
pub(super) struct Return {
    pub target: Target,
    /// What the target returns to.
    pub node: NodeId,
    /// The decisions from the call of that node up to the call that returns.
    pub before: Log,
    /// Those that leave the frames between them empty.
    pub after: Log,
}

/// A kind of token, the gap before it, and whether ties are ignored.
type Kind = (u16, Gap, bool);

/// The returns of one node for one `Kind`.
#[derive(Clone)]
pub(super) struct Summary {
    kind: Kind,
    excluded: Excluded,
    pub is_chained: bool,
    /// If it depends on later tokens, the one step for which it holds. Otherwise 0.
    only_step: u32,
    returns: Range<u32>,
    /// The node's summary before this one, counted from 1.
    earlier: u32,
}

#[derive(Default)]
pub(super) struct Returns {
    /// By node: its last summary, counted from 1; and a bit for the kind of each, which spares most searches that would fail.
    last: Vec<(u32, u64)>,
    summaries: Vec<Summary>,
    pub all: Vec<Return>,
    step: u32,
    pending: Vec<(NodeId, Excluded)>,
    /// With the logs: `before`, an edge, the callee, an empty frame, `after`, and the target.
    candidates: Vec<Candidate<Target, 6>>,
}

/// What working out a summary needs.
pub(super) struct Context<'c, 'a, 'p> {
    pub lookahead: &'c mut Lookahead<'a, 'p>,
    pub graph: &'c mut Graph,
    pub expansions: &'c mut Expansions,
    pub dominance: &'c mut Dominance,
}

impl Context<'_, '_, '_> {
    pub fn steps(&self) -> usize {
        self.expansions.steps + self.dominance.steps + self.graph.logs.steps / 4
    }

    fn kind(&self) -> Kind {
        (self.lookahead.kind, self.lookahead.gap, self.graph.logs.ignores_ties)
    }

    fn expand(&mut self, point: Point, excluded: Excluded) -> Expansion {
        if point == Point::IDLE {
            return Expansion::idle(excluded);
        }
        let id = self.expansions.expand(self.lookahead, &mut self.graph.logs, point, excluded);
        self.expansions.all[id]
    }
}

impl Returns {
    pub fn clear(&mut self) {
        self.last.clear();
        self.summaries.clear();
        self.all.clear();
        self.step = 0;
    }

    pub fn size(&self) -> usize {
        2 * (self.summaries.len() + self.all.len())
    }

    /// Moves on to another token.
    pub fn begin_step(&mut self, graph: &Graph) {
        self.step += 1;
        self.last.resize(graph.node_count(), (0, 0));
    }

    /// The returns of `node` for the current token. None if the context's steps pass `max_steps` first.
    pub fn of(
        &mut self,
        context: &mut Context<'_, '_, '_>,
        node: NodeId,
        excluded: Excluded,
        max_steps: usize,
    ) -> Option<Summary> {
        let kind = context.kind();
        self.pending.clear();
        self.pending.push((node, excluded));
        while let Some(&(node, excluded)) = self.pending.last() {
            let known = self.pending.len();
            if context.steps() > max_steps {
                return None;
            } else if self.find(node, kind, excluded).is_none() {
                for index in context.graph.edges(node) {
                    let edge = context.graph.edge(index);
                    let below =
                        context.expand(edge.point, excluded).empty.map(|empty| (edge.node, empty.excluded));
                    self.pending
                        .extend(below.filter(|&(node, excluded)| self.find(node, kind, excluded).is_none()));
                }
                if self.pending.len() > known {
                    continue;
                }
                self.summarize(context, node, excluded);
            }
            self.pending.pop();
        }
        self.find(node, kind, excluded)
    }

    /// The index of a summary, which may be out of date.
    #[inline]
    fn position(&self, node: NodeId, kind: Kind, excluded: Excluded) -> Option<usize> {
        let (link, kinds) = self.last[node.index()];
        let mut link = if kinds >> (kind.0 % 64) & 1 == 1 { link } else { 0 };
        loop {
            let index = (link as usize).checked_sub(1)?;
            let summary = &self.summaries[index];
            if (summary.kind, summary.excluded) == (kind, excluded) {
                return Some(index);
            }
            link = summary.earlier;
        }
    }

    #[inline]
    fn find(&self, node: NodeId, kind: Kind, excluded: Excluded) -> Option<Summary> {
        let summary = &self.summaries[self.position(node, kind, excluded)?];
        (summary.only_step == 0 || summary.only_step == self.step).then(|| summary.clone())
    }

    /// The nodes that `node` can return through have their summaries.
    fn summarize(&mut self, context: &mut Context<'_, '_, '_>, node: NodeId, excluded: Excluded) {
        let (kind, callee) = (context.kind(), context.graph.greed(node).log());
        let (mut is_chained, mut has_peeked) = (false, false);
        self.candidates.clear();
        if node == NodeId::BOTTOM {
            let key = Target { point: Point::END, excluded: Excluded::NOTHING, greed: Greed::Greedy };
            self.candidates.push(Candidate { key, node, logs: [Log::EMPTY; 6] });
        }
        for index in context.graph.edges(node) {
            let Edge { point, node, log } = context.graph.edge(index);
            let frame = context.expand(point, excluded);
            (is_chained, has_peeked) = (is_chained | frame.is_chained, has_peeked | frame.has_peeked);
            for greed in Greed::BOTH.into_iter().filter(|&greed| frame.takes[greed as usize]) {
                let logs = [Log::EMPTY, log, callee, Log::EMPTY, Log::EMPTY, greed.log()];
                self.candidates.push(Candidate { key: Target { point, excluded, greed }, node, logs });
            }
            let Some(Empty { log: empty, excluded, .. }) = frame.empty else { continue };
            let Some(below) = self.find(node, kind, excluded) else { continue };
            (is_chained, has_peeked) = (is_chained | below.is_chained, has_peeked | (below.only_step != 0));
            for &Return { target, node, before, after } in &self.all[below.range()] {
                let logs = [before, log, callee, empty, after, target.greed.log()];
                self.candidates.push(Candidate { key: target, node, logs });
            }
        }
        context.expansions.steps += context.graph.edges(node).len();
        context.dominance.prune(context.lookahead.table, context.graph, &mut self.candidates);
        let (start, logs) = (self.all.len() as u32, &mut context.graph.logs);
        self.all.extend(self.candidates.iter().map(|candidate| {
            let [before, edge, _, empty, after, _] = candidate.logs;
            let (before, after) = (logs.concat(before, edge), logs.concat(empty, after));
            Return { target: candidate.key, node: candidate.node, before, after }
        }));
        let (only_step, returns) = (if has_peeked { self.step } else { 0 }, start..self.all.len() as u32);
        let summary =
            Summary { kind, excluded, is_chained, only_step, returns, earlier: self.last[node.index()].0 };
        match self.position(node, kind, excluded) {
            Some(old) => self.summaries[old] = Summary { earlier: self.summaries[old].earlier, ..summary },
            None => {
                self.summaries.push(summary);
                let (link, kinds) = &mut self.last[node.index()];
                (*link, *kinds) = (self.summaries.len() as u32, *kinds | 1 << (kind.0 % 64));
            }
        }
    }
}

impl Summary {
    /// Where its returns are in `Returns::all`.
    pub fn range(&self) -> Range<usize> {
        self.returns.start as usize..self.returns.end as usize
    }
}
