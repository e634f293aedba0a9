//! The subset construction, likeliest edge first.

use super::brackets::Brackets;
use super::classes::{ClassId, Classes};
use super::network::{Configuration, Moved, Network};
use super::peeking::{Peek, Peeks};
use super::state::{Kind, Label, Starts, State, StateId, Target};
use crate::compile::{Compiled, Gap, RoleKind, Spec};
use crate::{RuleId, TerminalId, TerminalSet};
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap, HashMap};

/// The most steps for one grammar. The macro runs unoptimised, where they take about a fifth of a second.
const MAX_STEPS: usize = 1_500_000;

/// The most steps for each open cell, so that a small grammar compiles at once.
const STEPS_PER_CELL: usize = 10_000;

/// The most cells that the states may take in the table, before equal states are merged.
const MAX_CELLS: usize = 350_000;

/// The likelihood of a cell's token, for each unit of its weight. An edge whose likelihood falls to 0 is not built.
const LIKELIHOOD_PER_WEIGHT: u64 = 1 << 16;

/// While all alternatives stand at the same places in rules that they share, a token is this much less likely to help.
const SHARED_RULE_DISCOUNT: u64 = 4;

/// What tells states apart.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Subset {
    /// Sorted by rank.
    configurations: Vec<Configuration>,
    peek: Peek,
    /// Whether the lowest rank wins a tie. Among operators, that depends on the level at which the rule runs.
    has_fixed_ranks: bool,
    kind: Kind,
}

/// The start of an edge on which several alternatives go on.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Origin<'a> {
    /// The open cells of a rule that have these alternatives.
    Cell(RuleId, &'a [usize], Kind),
    State(StateId),
}

struct Builder<'a> {
    compiled: &'a Compiled,
    classes: &'a Classes,
    network: Network<'a>,
    peeks: Peeks<'a>,
    brackets: Option<Brackets>,
    /// By `StateId`.
    states: Vec<State>,
    subsets: HashMap<StateId, Subset>,
    ids: HashMap<Subset, StateId>,
    /// The states that skip a bracket, by where its end leads.
    skips: HashMap<Target, StateId>,
    /// The edges that are not built yet, by likelihood.
    pending: BinaryHeap<(u64, Reverse<(Origin<'a>, ClassId)>)>,
    cells: usize,
}

/// The states, and where the token of each open cell leads.
pub(super) fn build(spec: &Spec, compiled: &Compiled, classes: &Classes) -> (Vec<State>, Starts) {
    let Some(peeks) = Peeks::new(spec, compiled) else { return Default::default() };
    let brackets = peeks.anywhere().and_then(|_| Brackets::find(spec, compiled));
    let kinds = [Some(Kind::Reading), brackets.as_ref().map(|_| Kind::Skipping)];
    let mut cells = BTreeMap::<_, Vec<TerminalId>>::new();
    for (rule, row) in compiled.open.rows() {
        for (&terminal, alternatives) in row {
            for kind in kinds.into_iter().flatten() {
                let edge = (Origin::Cell(rule, alternatives, kind), classes.of(terminal));
                cells.entry(edge).or_default().push(terminal);
            }
        }
    }
    let pending =
        cells.keys().map(|&edge| (classes.get(edge.1).weight * LIKELIHOOD_PER_WEIGHT, Reverse(edge)));
    let (network, pending) = (Network::new(spec, compiled, classes), pending.collect());
    let (states, subsets, ids, skips) = Default::default();
    let mut builder = Builder {
        compiled,
        classes,
        network,
        peeks,
        brackets,
        states,
        subsets,
        ids,
        skips,
        pending,
        cells: 0,
    };
    let (mut starts, max_steps) = (HashMap::new(), MAX_STEPS.min(cells.len() * STEPS_PER_CELL));
    while builder.network.steps < max_steps
        && builder.cells < MAX_CELLS
        && let Some((likelihood, Reverse((origin, class)))) = builder.pending.pop()
    {
        let Some(target) = builder.follow(origin, class, likelihood) else { continue };
        match origin {
            Origin::Cell(rule, _, kind) => {
                starts.extend(cells[&(origin, class)].iter().map(|&it| ((rule, it, kind), target)))
            }
            Origin::State(state) => {
                _ = builder.states[state.index()].edges.insert(Label::Class(class), target)
            }
        }
    }
    (builder.states, starts)
}

impl Builder<'_> {
    /// Where an edge leads, unless it is left to GLL.
    fn follow(&mut self, origin: Origin<'_>, class: ClassId, likelihood: u64) -> Option<Target> {
        // `EOF` in a rule is matched in place, so no token comes after it.
        if class == self.classes.of(TerminalId::END) {
            return None;
        }
        match origin {
            Origin::Cell(rule, alternatives, kind) => {
                let has_fixed_ranks = self.compiled.scheme.role(rule).kind != RoleKind::Tail;
                let moved = self.network.enter(rule, alternatives, class)?;
                self.arrive(moved, class, (has_fixed_ranks, kind), likelihood)
            }
            Origin::State(state) => {
                let Subset { configurations, has_fixed_ranks, kind, .. } = self.subsets[&state].clone();
                let moved = self.network.advance(&configurations, class, None)?;
                if !moved.needs_gap {
                    return self.arrive(moved, class, (has_fixed_ranks, kind), likelihood);
                }
                let edges = Gap::possible(false).iter().filter_map(|&gap| {
                    let moved = self.network.advance(&configurations, class, Some(gap))?;
                    Some((Label::Gap(gap), self.arrive(moved, class, (has_fixed_ranks, kind), likelihood)?))
                });
                let edges = edges.collect();
                self.states.push(State { valid_set: None, edges });
                Some(Target::State(StateId::new(self.states.len() - 1)))
            }
        }
    }

    /// The end of an edge on a token that has made this move.
    fn arrive(
        &mut self,
        Moved { configurations, places, .. }: Moved,
        class: ClassId,
        (has_fixed_ranks, kind): (bool, Kind),
        likelihood: u64,
    ) -> Option<Target> {
        let opener = self.classes.get(class).members[0];
        match &self.brackets {
            Some(brackets) if kind == Kind::Skipping && brackets.change(opener) > 0 => {
                let configurations = self.network.skip_brackets(&configurations, brackets)?;
                let peek = self.peeks.anywhere()?;
                let lends_tokens = !peek.doubtful.is_empty();
                let subset = Subset { configurations, peek, has_fixed_ranks, kind };
                let after = self.target(subset, lends_tokens, likelihood)?;
                self.skipping_state(after).map(Target::State)
            }
            _ => {
                let lends_tokens = places.first()?.0 != places.last()?.0;
                let peek = self.peeks.after(places)?;
                self.target(Subset { configurations, peek, has_fixed_ranks, kind }, lends_tokens, likelihood)
            }
        }
    }

    /// The state inside a bracket whose end leads to `after`.
    fn skipping_state(&mut self, after: Target) -> Option<StateId> {
        let (brackets, Peek { valid_set, doubtful }) = (self.brackets.as_ref()?, self.peeks.anywhere()?);
        let id = *self.skips.entry(after).or_insert(StateId::new(self.states.len()));
        if id.index() == self.states.len() {
            let terminals = self.classes.representatives.clone().without(&doubtful);
            let target = |terminal| match brackets.change(terminal) {
                0 => Target::State(id),
                1.. => Target::Deeper,
                _ => after,
            };
            let edge = |terminal| (Label::Class(self.classes.of(terminal)), target(terminal));
            let edges = terminals.iter().filter(|&it| it != TerminalId::END).map(edge).collect();
            self.states.push(State { valid_set: Some(valid_set), edges });
            self.cells += terminals.width();
        }
        Some(id)
    }

    /// The prediction or the state for a subset whose configurations are in any order. If the places of the last
    /// token differ in their valid-token sets, one alternative may lend tokens to another, even once it is covered.
    fn target(&mut self, subset: Subset, lends_tokens: bool, likelihood: u64) -> Option<Target> {
        let Subset { mut configurations, has_fixed_ranks, .. } = subset;
        self.network.steps += 4 * configurations.len();
        configurations.sort_unstable();
        // Two exact configurations at one place have the same real stack, so the better one covers the other.
        configurations.dedup_by(|later, earlier| {
            later == earlier
                || has_fixed_ranks && later.place == earlier.place && later.is_exact && earlier.is_exact
        });
        let is_one_alternative = |some: &[Configuration]| some.iter().all(|it| it.rank == some[0].rank);
        // If several alternatives share every place, no input parts them.
        if !configurations.chunk_by(|left, right| left.place == right.place).any(is_one_alternative) {
            return None;
        }
        if is_one_alternative(&configurations) && !lends_tokens {
            let is_exact = configurations.iter().any(|it| it.is_exact);
            return Some(Target::Predict { rank: configurations[0].rank, is_exact });
        }
        if configurations.iter().any(|it| self.network.meets_effect(it)) {
            return None;
        }
        configurations.sort_by_key(|it| it.rank);
        let subset = Subset { configurations, ..subset };
        Some(Target::State(
            self.ids.get(&subset).copied().unwrap_or_else(|| self.add_state(subset, likelihood)),
        ))
    }

    /// Adds a state with the edges that leave one alternative, and queues the others.
    fn add_state(&mut self, subset: Subset, likelihood: u64) -> StateId {
        let (id, classes) = (StateId::new(self.states.len()), self.classes);
        let alternatives: Vec<_> =
            subset.configurations.chunk_by(|left, right| left.rank == right.rank).collect();
        let next: Vec<_> = alternatives.iter().map(|it| self.network.next_terminals(it)).collect();
        let dots = |some: &[Configuration]| BTreeSet::from_iter(some.iter().map(|it| it.place.0));
        let is_in_shared_rule = alternatives.windows(2).all(|pair| dots(pair[0]) == dots(pair[1]));
        let likelihood = if is_in_shared_rule { likelihood / SHARED_RULE_DISCOUNT } else { likelihood };
        let mut allowed = TerminalSet::new();
        next.iter().for_each(|terminals| allowed.insert_all(terminals));
        self.cells += allowed.width();
        let allowed = allowed.intersection(&classes.representatives).without(&subset.peek.doubtful);
        let weight = |terminal| classes.get(classes.of(terminal)).weight;
        let (total, mut edges) = (allowed.iter().map(weight).sum::<u64>(), BTreeMap::new());
        for terminal in allowed.iter() {
            self.network.steps += 2 + alternatives.len();
            let class = classes.of(terminal);
            let mut left = (0..alternatives.len()).filter(|&index| next[index].contains(terminal));
            if let (Some(index), None) = (left.next(), left.next()) {
                // If the best alternative fails on this token too, it still wins the tie among those that failed.
                let wins_ties = index == 0 && subset.has_fixed_ranks;
                let exact: Vec<_> = alternatives[index].iter().copied().filter(|it| it.is_exact).collect();
                let is_exact = !exact.is_empty()
                    && (wins_ties
                        || terminal != TerminalId::END && self.network.takes_exactly(&exact, class));
                edges.insert(
                    Label::Class(class),
                    Target::Predict { rank: alternatives[index][0].rank, is_exact },
                );
            } else if likelihood * weight(terminal) >= total {
                self.pending
                    .push((likelihood * weight(terminal) / total, Reverse((Origin::State(id), class))));
            }
        }
        self.states.push(State { valid_set: Some(subset.peek.valid_set), edges });
        self.ids.insert(subset.clone(), id);
        self.subsets.insert(id, subset);
        id
    }
}
