//! From the NFA to a DFA whose states are sets of its nodes.

use super::candidates::Candidates;
use super::nfa::{Nfa, Node, NodeId};
use super::overlap::History;
use super::{Automaton, LexerProblem, Limit, MAX_CELLS, MAX_STATES, MAX_STEPS, State, StateId};
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

/// A DFA that is not minimal yet.
pub(super) struct Subsets {
    pub automaton: Automaton,
    /// For each state, the candidates that match there, in order. The fallback valid-token set's own states are left out.
    pub matching: Vec<Vec<usize>>,
    /// For each candidate, whether it is still in the running in some undecided state.
    pub is_left_open: Vec<bool>,
    /// For each candidate, the states where its match up to a `\z` would change nothing.
    pub losses_at_end: Vec<Vec<StateId>>,
}

/// `valid_sets` and `others` hold the roots of each start. Walks from the former begin with `history`.
pub(super) fn determinize(
    candidates: &Candidates<'_>,
    nfa: &Nfa,
    (valid_sets, others): (&[Vec<NodeId>], &[Vec<NodeId>]),
    history: History,
    limited: bool,
) -> Result<Subsets, LexerProblem> {
    let mut builder = Builder {
        candidates,
        nfa,
        limited,
        states: Vec::new(),
        sets: Vec::new(),
        ids: HashMap::new(),
        matching: Vec::new(),
        is_left_open: vec![false; candidates.all.len()],
        losses_at_end: vec![Vec::new(); candidates.all.len()],
        may_accept_at_end: nfa.may_accept_at_end(),
        visited: vec![0; nfa.nodes.len()],
        finished: vec![0; candidates.all.len()],
        visit: 0,
        steps: 0,
    };
    let mut starts = builder.explore(valid_sets, history)?;
    let count = builder.states.len();
    starts.extend(builder.explore(others, History::Competing)?);
    let Builder { states, mut matching, is_left_open, mut losses_at_end, .. } = builder;
    matching.truncate(count);
    losses_at_end.iter_mut().for_each(|states| states.retain(|state| state.index() < count));
    let automaton = Automaton::new(nfa.alphabet.runs.clone(), states, starts);
    Ok(Subsets { automaton, matching, is_left_open, losses_at_end })
}

struct Builder<'a> {
    candidates: &'a Candidates<'a>,
    nfa: &'a Nfa,
    limited: bool,
    /// The states whose transitions are known.
    states: Vec<State>,
    /// For each state, its nodes without forks, by owner. Those of a lazy owner are in order of preference.
    sets: Vec<(Rc<[NodeId]>, History)>,
    ids: HashMap<(Rc<[NodeId]>, History), StateId>,
    matching: Vec<Vec<usize>>,
    is_left_open: Vec<bool>,
    losses_at_end: Vec<Vec<StateId>>,
    may_accept_at_end: Vec<bool>,
    /// For each node, the last `visit` that reached it.
    visited: Vec<usize>,
    /// For each lazy candidate, the last `visit` in which it matched.
    finished: Vec<usize>,
    visit: usize,
    steps: usize,
}

impl Builder<'_> {
    /// Adds a start for each of `valid_sets`, and all the states that they lead to.
    fn explore(
        &mut self,
        valid_sets: &[Vec<NodeId>],
        history: History,
    ) -> Result<Vec<StateId>, LexerProblem> {
        let starts = valid_sets.iter().map(|roots| self.state(roots, history)).collect::<Result<_, _>>()?;
        let mut targets = vec![Vec::new(); self.nfa.alphabet.class_count];
        while let Some((set, history)) = self.sets.get(self.states.len()).cloned() {
            let matching = self.matching[self.states.len()].clone();
            let winner = self.candidates.winner(&matching);
            let is_dead_end = self.needs_simulator(&set);
            let is_undecided = is_dead_end
                || self.depends_on_end(&set, winner.filter(|_| history == History::Competing))
                || winner.is_some_and(|winner| self.candidates.all[winner].rank.anchored)
                || history.with(self.candidates, matching.iter().copied()) == History::Several;
            // A match that the next character puts out is no part of the history.
            let (nfa, candidates) = (self.nfa, self.candidates);
            let after = |class: usize| {
                let stands = |&index: &usize| {
                    nfa.guards[index].is_none_or(|set| !nfa.alphabet.members[set].contains(&class))
                };
                history.with(candidates, matching.iter().copied().filter(stands))
            };
            for &node in set.iter() {
                let owner = self.nfa.owners[node as usize];
                self.is_left_open[owner] |= is_undecided;
                if !is_undecided && matches!(self.nfa.nodes[node as usize], Node::AtEnd { .. }) {
                    self.losses_at_end[owner].push(StateId::new(self.states.len()));
                }
            }
            let next = self.transitions(if is_dead_end { &[] } else { &set }, &mut targets, &after)?;
            let accepts = winner.filter(|_| !is_undecided).map(|winner| self.candidates.all[winner].lexeme);
            self.states.push(State { next, accepts, is_undecided });
        }
        Ok(starts)
    }

    /// `targets` is scratch space, with an empty list for each class. `after` gives the history after a class.
    fn transitions(
        &mut self,
        set: &[NodeId],
        targets: &mut [Vec<NodeId>],
        after: &dyn Fn(usize) -> History,
    ) -> Result<Vec<Option<StateId>>, LexerProblem> {
        let nfa = self.nfa;
        for &node in set {
            if let Node::Read { set, next } = nfa.nodes[node as usize] {
                self.spend(nfa.alphabet.members[set].len())?;
                for &class in &nfa.alphabet.members[set] {
                    targets[class].push(next);
                }
            }
        }
        let mut next = vec![None; targets.len()];
        // Inside a keyword nearly every letter leads to the same place, which spares most look-ups.
        let mut previous: Option<usize> = None;
        for class in (0..targets.len()).filter(|&class| !targets[class].is_empty()) {
            next[class] = match previous {
                Some(previous) if targets[previous] == targets[class] && after(previous) == after(class) => {
                    next[previous]
                }
                _ => Some(self.state(&targets[class], after(class))?),
            };
            previous = Some(class);
        }
        targets.iter_mut().for_each(Vec::clear);
        Ok(next)
    }

    /// Whether no DFA can go on from here: it would need a stack, or a `#[contextual]` token would put the
    /// skips out, but only if its `#[not_before]` or `^` lets it match.
    fn needs_simulator(&self, set: &[NodeId]) -> bool {
        let (nfa, all) = (self.nfa, &self.candidates.all);
        let has_contextual = self.matching[self.states.len()].iter().any(|&index| all[index].rank.contextual);
        set.iter().any(|&node| {
            matches!(nfa.nodes[node as usize], Node::Call { .. })
                || has_contextual && all[nfa.owners[node as usize]].is_skip()
        })
    }

    /// Whether a `\z` could change the answer, if the input ended here.
    fn depends_on_end(&self, set: &[NodeId], winner: Option<usize>) -> bool {
        let (nfa, all) = (self.nfa, &self.candidates.all);
        set.iter().any(|&node| {
            let owner = nfa.owners[node as usize];
            matches!(nfa.nodes[node as usize], Node::AtEnd { .. })
                && winner.is_none_or(|winner| owner != winner && all[owner].rank >= all[winner].rank)
        })
    }

    /// The state for these nodes and all that they reach without reading.
    fn state(&mut self, nodes: &[NodeId], history: History) -> Result<StateId, LexerProblem> {
        // Once several have matched, each is read by itself.
        let nodes = if history == History::Several { &[] } else { nodes };
        let (nfa, candidates) = (self.nfa, &self.candidates.all);
        let (mut set, mut matching, mut steps) = (Vec::new(), Vec::new(), 0);
        let mut pending: Vec<NodeId> = nodes.iter().rev().copied().collect();
        self.visit += 1;
        while let Some(node) = pending.pop() {
            // A node is also sorted, hashed and kept, so it costs several times what a class does.
            steps += 4;
            let owner = nfa.owners[node as usize];
            // Once a lazy pattern has matched, only the ways that it prefers to that match go on.
            if self.visited[node as usize] == self.visit || self.finished[owner] == self.visit {
                continue;
            }
            self.visited[node as usize] = self.visit;
            match &nfa.nodes[node as usize] {
                Node::Fork(targets) => pending.extend(targets.iter().rev()),
                Node::AtEnd { .. } if !self.may_accept_at_end[node as usize] => {}
                Node::Read { .. } | Node::AtEnd { .. } | Node::Call { .. } => set.push(node),
                Node::Accept => {
                    set.push(node);
                    matching.push(owner);
                    if candidates[owner].is_lazy {
                        self.finished[owner] = self.visit;
                    }
                }
            }
        }
        if matching.iter().any(|&index| {
            candidates[index].rank.contextual
                && !candidates[index].rank.anchored
                && nfa.guards[index].is_none()
        }) {
            set.retain(|&node| !candidates[nfa.owners[node as usize]].is_skip());
        }
        set.sort_by_key(|&node| {
            let owner = nfa.owners[node as usize];
            (owner, if candidates[owner].is_lazy { 0 } else { node })
        });
        let id = *self.ids.entry((set.into(), history)).or_insert_with_key(|key| {
            matching.sort();
            self.matching.push(matching);
            self.sets.push(key.clone());
            StateId::new(self.sets.len() - 1)
        });
        self.spend(steps).map(|()| id)
    }

    fn spend(&mut self, steps: usize) -> Result<(), LexerProblem> {
        self.steps += steps;
        let limit = if !self.limited {
            return Ok(());
        } else if self.sets.len() > MAX_STATES {
            Limit::States
        } else if self.sets.len() * self.nfa.alphabet.class_count > MAX_CELLS {
            Limit::Cells
        } else if self.steps > MAX_STEPS {
            Limit::Steps
        } else {
            return Ok(());
        };
        Err(LexerProblem::TooLarge { lexeme: self.candidates.all[self.culprit()].lexeme, limit })
    }

    /// The candidate that is in the most different positions among the latest states.
    fn culprit(&self) -> usize {
        const SAMPLED_STATES: usize = 2000;
        let owner = |node: &NodeId| self.nfa.owners[*node as usize];
        let mut seen = HashSet::new();
        let mut weights = vec![0; self.candidates.all.len()];
        for (set, _) in self.sets.iter().rev().take(SAMPLED_STATES) {
            for position in set.chunk_by(|left, right| owner(left) == owner(right)) {
                if seen.insert(position) {
                    weights[owner(&position[0])] += position.len();
                }
            }
        }
        (0..weights.len()).rev().max_by_key(|&index| weights[index]).unwrap_or(0)
    }
}
