//! A PEG never tries a later alternative where an earlier one matches, and never leaves a loop that can go on. We
//! may. That shows only if both ways can start the same text, which is what this searches for.

use super::network::{Kind, Network, NodeId, Owner};
use crate::import::class::overlap;
use crate::import::expr::Expr;
use crate::import::regular::{Alphabet, Pending};
use std::collections::BTreeSet;

/// Steps for one question, and for all of a grammar.
const MAX_STEPS: usize = 200_000;
const MAX_TOTAL_STEPS: usize = 20_000_000;

pub struct Overlaps {
    network: Network,
    /// That of the network's checks.
    alphabet: Alphabet,
    steps: usize,
}

/// Two readings of one text.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Pair {
    /// What the PEG's way and the other have still to match, the next node last.
    stacks: [Vec<NodeId>; 2],
    /// The other goes on with what follows this node. With none, the input ends.
    context: Option<NodeId>,
    pending: Pending,
    follows_gap: bool,
}

impl Overlaps {
    pub fn new(network: Network, alphabet: Alphabet) -> Self {
        Self { network, alphabet, steps: MAX_TOTAL_STEPS }
    }

    /// For each alternative, the earlier ones that may match where it does. Nothing once the steps have run out.
    pub fn of_choice(&mut self, parts: &[Expr], owner: Owner) -> Option<Vec<Vec<usize>>> {
        let nodes = Vec::from_iter(parts.iter().map(|it| self.network.parts[&(owner, it.clone())]));
        let whole = self.network.parts[&(owner, Expr::Choice(parts.to_vec()))];
        let mut rivals = vec![Vec::new(); nodes.len()];
        for (later, rivals) in rivals.iter_mut().enumerate() {
            for earlier in 0..later {
                self.steps = self.steps.checked_sub(1)?;
                let (one, other) = (nodes[earlier], nodes[later]);
                if !self.are_apart(one, other) && self.search(self.pair([vec![one], vec![other]], whole)) {
                    rivals.push(earlier);
                }
            }
        }
        Some(rivals)
    }

    /// Whether a further round may match where the repetition ends.
    pub fn of_repetition(&mut self, repetition: &Expr, owner: Owner) -> bool {
        let whole = self.network.parts[&(owner, repetition.clone())];
        self.network.rounds[&whole]
            .clone()
            .into_iter()
            .any(|round| self.search(self.pair([round, Vec::new()], whole)))
    }

    /// Whether a part may match where a gap ends.
    pub fn of_gap(&mut self, part: &Expr) -> bool {
        let stacks = [vec![self.network.parts[&(None, part.clone())]], Vec::new()];
        self.search(Pair { follows_gap: true, ..self.pair(stacks, self.network.gap) })
    }

    fn pair(&self, stacks: [Vec<NodeId>; 2], context: NodeId) -> Pair {
        let follows_gap = stacks[0].last().is_some_and(|&next| self.network[next].follows_gap);
        Pair { stacks, context: Some(context), pending: Pending::new(), follows_gap }
    }

    fn are_apart(&self, one: NodeId, other: NodeId) -> bool {
        let (one, other) = (&self.network[one], &self.network[other]);
        !(one.is_nullable || other.is_nullable || overlap(&one.first, &other.first))
    }

    /// In doubt, they do overlap.
    fn search(&mut self, start: Pair) -> bool {
        let least = self.steps.saturating_sub(MAX_STEPS);
        let (mut open, mut seen) = (vec![start], BTreeSet::new());
        while let Some(pair) = open.pop() {
            self.steps = self.steps.saturating_sub(1 + pair.stacks[0].len() + pair.stacks[1].len());
            if self.steps <= least || seen.insert(pair.clone()) && self.advance(pair, &mut open) {
                return true;
            }
        }
        false
    }

    /// Adds the pairs that follow from this one, or tells that the PEG's way has matched.
    fn advance(&self, mut pair: Pair, open: &mut Vec<Pair>) -> bool {
        let network = &self.network;
        let has_ended = pair.stacks[1].is_empty() && pair.context.is_none();
        if pair.stacks[0].is_empty() && (has_ended || pair.pending.is_empty()) {
            return network.checks.hold_at_end(&pair.pending);
        }
        // Once it has matched, the text may still fail a check.
        let own = pair.stacks[0].last().copied().unwrap_or(network.any);
        let Some(&other) = pair.stacks[1].last() else {
            match pair.context {
                Some(context) => self.leave(context, pair, open),
                None => self.expand(0, pair, open),
            }
            return false;
        };
        let urgency = |node: NodeId| match network[node].kind {
            Kind::Check(_) => (3, 0),
            _ if node == network.gap => (if pair.follows_gap { 3 } else { 1 }, 0),
            Kind::Step => (0, 0),
            _ => (2, network[node].rank),
        };
        let urgencies = [own, other].map(urgency);
        if urgencies == [(0, 0); 2] {
            let mut shared = network[own].first.clone();
            shared.intersect(&network[other].first);
            let shared = self.alphabet.symbols(&shared).into_iter().enumerate().filter(|(_, is_in)| *is_in);
            let after =
                BTreeSet::from_iter(shared.filter_map(|(it, _)| network.checks.advance(&pair.pending, it)));
            pair.stacks.iter_mut().for_each(|stack| _ = stack.pop());
            open.extend(after.into_iter().map(|pending| Pair {
                pending,
                follows_gap: false,
                ..pair.clone()
            }));
        } else if own == other && urgencies[0].0 < 3 {
            // A PEG has one match at a place, so both take the same text, however deep it nests.
            pair.stacks.iter_mut().for_each(|stack| _ = stack.pop());
            open.push(Pair { pending: Pending::new(), follows_gap: own == network.gap, ..pair });
        } else if !self.are_apart(own, other) {
            self.expand(usize::from(urgencies[1] > urgencies[0]), pair, open);
        }
        false
    }

    /// Goes on after each use of the node. After a start, the input ends.
    fn leave(&self, context: NodeId, pair: Pair, open: &mut Vec<Pair>) {
        open.extend(self.network.roots.contains(&context).then(|| Pair { context: None, ..pair.clone() }));
        for &(user, position) in &self.network[context].uses {
            let mut next = Pair { context: Some(user), ..pair.clone() };
            if let Kind::Sequence(items) = &self.network[user].kind {
                next.stacks[1].extend(items[position + 1..].iter().rev());
            }
            open.push(next);
        }
    }

    fn expand(&self, side: usize, mut pair: Pair, open: &mut Vec<Pair>) {
        let Some(node) = pair.stacks[side].pop() else { return };
        match &self.network[node].kind {
            _ if node == self.network.gap && pair.follows_gap => open.push(pair),
            Kind::Step => {}
            &Kind::Check(check) => {
                open.extend(self.network.checks.hold(&mut pair.pending, check, 0).then_some(pair));
            }
            Kind::Sequence(items) => {
                pair.stacks[side].extend(items.iter().rev());
                open.push(pair);
            }
            Kind::Choice(parts) => open.extend(parts.iter().map(|&part| {
                let mut next = pair.clone();
                next.stacks[side].push(part);
                next
            })),
        }
    }
}
