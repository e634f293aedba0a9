//! From the NFA to a DFA whose states are sets of its nodes.

use super::candidates::Candidates;
use super::nfa::{Nfa, Node};
use super::{Automaton, LexerProblem, Limit, MAX_CELLS, MAX_STATES, MAX_STEPS, State, StateId};
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

/// A DFA that is not minimal yet.
pub(super) struct Subsets {
    pub automaton: Automaton,
    /// For each state, the candidates that match there, in order.
    pub matching: Vec<Vec<usize>>,
}

pub(super) fn determinize(
    candidates: &Candidates<'_>,
    nfa: &Nfa,
    limited: bool,
) -> Result<Subsets, LexerProblem> {
    let class_count = nfa.alphabet.class_count;
    let mut builder = Builder {
        candidates,
        nfa,
        limited,
        sets: Vec::new(),
        ids: HashMap::new(),
        matching: Vec::new(),
        visited: vec![0; nfa.nodes.len()],
        visit: 0,
        steps: 0,
    };
    let mut starts = Vec::new();
    for roots in &nfa.mode_roots {
        starts.push(builder.state([&nfa.common_roots[..], roots].concat())?);
    }
    let mut states = Vec::new();
    let mut targets = vec![Vec::new(); class_count];
    while let Some(set) = builder.sets.get(states.len()).cloned() {
        for &node in set.iter() {
            if let Node::Read { set, next } = nfa.nodes[node as usize] {
                builder.spend(nfa.alphabet.members[set].len())?;
                for &class in &nfa.alphabet.members[set] {
                    targets[class].push(next);
                }
            }
        }
        let mut next = vec![None; class_count];
        // Inside a keyword nearly every letter leads to the same place, which spares most look-ups.
        let mut previous: Option<usize> = None;
        for class in 0..class_count {
            if !targets[class].is_empty() {
                next[class] = match previous {
                    Some(previous) if targets[previous] == targets[class] => next[previous],
                    _ => Some(builder.state(targets[class].clone())?),
                };
                previous = Some(class);
            }
        }
        for nodes in &mut targets {
            nodes.clear();
        }
        let winner = candidates.winner(&builder.matching[states.len()]);
        states.push(State { next, accepts: winner.map(|winner| candidates.all[winner].lexeme) });
    }
    let automaton = Automaton { alphabet: nfa.alphabet.runs.clone(), states, starts };
    Ok(Subsets { automaton, matching: builder.matching })
}

struct Builder<'a> {
    candidates: &'a Candidates<'a>,
    nfa: &'a Nfa,
    limited: bool,
    /// For each state, its nodes in order, without forks.
    sets: Vec<Rc<[u32]>>,
    ids: HashMap<Rc<[u32]>, StateId>,
    matching: Vec<Vec<usize>>,
    /// For each node, the last `visit` that reached it.
    visited: Vec<usize>,
    visit: usize,
    steps: usize,
}

impl Builder<'_> {
    /// The state for these nodes and all that they reach without reading.
    fn state(&mut self, mut pending: Vec<u32>) -> Result<StateId, LexerProblem> {
        let (nfa, candidates) = (self.nfa, &self.candidates.all);
        let (mut set, mut matching, mut steps) = (Vec::new(), Vec::new(), 0);
        self.visit += 1;
        while let Some(node) = pending.pop() {
            // A node is also sorted, hashed and kept, so it costs several times what a class does.
            steps += 4;
            if self.visited[node as usize] == self.visit {
                continue;
            }
            self.visited[node as usize] = self.visit;
            match &nfa.nodes[node as usize] {
                Node::Fork(targets) => pending.extend_from_slice(targets),
                Node::Read { .. } => set.push(node),
                Node::Accept => {
                    set.push(node);
                    matching.push(nfa.owners[node as usize]);
                }
            }
        }
        if matching.iter().any(|&index| candidates[index].rank.contextual) {
            set.retain(|&node| !candidates[nfa.owners[node as usize]].is_skip());
        }
        set.sort_unstable();
        let id = match self.ids.get(&set[..]) {
            Some(&id) => id,
            None => {
                let (id, set) = (StateId::new(self.sets.len()), Rc::<[u32]>::from(set));
                matching.sort();
                self.matching.push(matching);
                self.ids.insert(Rc::clone(&set), id);
                self.sets.push(set);
                id
            }
        };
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
        let owner = |node: &u32| self.nfa.owners[*node as usize];
        let mut seen = HashSet::new();
        let mut weights = vec![0; self.candidates.all.len()];
        for set in self.sets.iter().rev().take(SAMPLED_STATES) {
            for position in set.chunk_by(|left, right| owner(left) == owner(right)) {
                if seen.insert(position) {
                    weights[owner(&position[0])] += position.len();
                }
            }
        }
        (0..weights.len()).rev().max_by_key(|&index| weights[index]).unwrap_or(0)
    }
}
