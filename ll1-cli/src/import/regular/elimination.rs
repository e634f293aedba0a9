//! From a DFA back to an expression, by eliminating its states.

use super::{Alphabet, Dfa};
use crate::import::expr::{Count, Expr};
use std::collections::{BTreeMap, BTreeSet};

/// Patterns may nest 100 deep, and an expression counts a group and its operator apart.
const MAX_DEPTH: usize = 80;

impl Dfa {
    /// An expression for its language, unless that would be larger than `limit`.
    pub fn to_pattern(&self, alphabet: &Alphabet, limit: usize) -> Option<Expr> {
        self.eliminate(alphabet, limit, false)
    }

    /// An expression that matches some start of just the texts that it accepts.
    pub fn to_test(&self, alphabet: &Alphabet, limit: usize) -> Option<Expr> {
        self.eliminate(alphabet, limit, true)
    }

    fn eliminate(&self, alphabet: &Alphabet, limit: usize, is_test: bool) -> Option<Expr> {
        let count = self.next.len();
        let (entry, exit) = (count, count + 1);
        let mut graph =
            Graph { edges: vec![BTreeMap::new(); count + 2], sources: vec![BTreeSet::new(); count + 2] };
        let mut left: BTreeSet<usize> = (0..count).filter(|&it| self.verdicts[it] != Some(false)).collect();
        if left.len() > limit {
            return None;
        }
        graph.add(entry, 0, Expr::EMPTY);
        for &state in &left {
            let is_settled = is_test && self.verdicts[state].is_some();
            for &target in BTreeSet::from_iter(&self.next[state]) {
                if left.contains(&target) && !is_settled {
                    let set = alphabet.characters(|symbol| self.next[state][symbol] == target);
                    graph.add(state, target, Expr::from_set(&set));
                }
            }
            if self.accepts[state] {
                graph.add(state, exit, if is_test && !is_settled { Expr::End } else { Expr::EMPTY });
            }
        }
        while let Some(&state) =
            left.iter().rev().min_by_key(|&&it| graph.sources[it].len() * graph.edges[it].len())
        {
            left.remove(&state);
            graph.bypass(state, limit)?;
        }
        Some(graph.edges[entry].remove(&exit).unwrap_or(Expr::NEVER))
    }
}

struct Graph {
    edges: Vec<BTreeMap<usize, Expr>>,
    sources: Vec<BTreeSet<usize>>,
}

impl Graph {
    fn add(&mut self, from: usize, to: usize, label: Expr) -> &Expr {
        self.sources[to].insert(from);
        let edge = self.edges[from].entry(to).or_insert(Expr::NEVER);
        let ways = [std::mem::replace(edge, Expr::NEVER), label];
        *edge = match ways.contains(&Expr::EMPTY) {
            true => Expr::choice(ways.into_iter().filter(|it| *it != Expr::EMPTY))
                .repeat(Count::Optional.greedy()),
            false => Expr::choice(ways),
        };
        edge
    }

    fn bypass(&mut self, state: usize, limit: usize) -> Option<()> {
        let mut exits = std::mem::take(&mut self.edges[state]);
        let round = exits.remove(&state).unwrap_or(Expr::NEVER);
        exits.keys().for_each(|&to| _ = self.sources[to].remove(&state));
        for from in std::mem::take(&mut self.sources[state]) {
            let Some(way_in) = self.edges[from].remove(&state) else { continue };
            let through = match way_in == round {
                true => way_in.repeat(Count::Plus.greedy()),
                false => Expr::sequence([way_in, round.clone().repeat(Count::Star.greedy())]),
            };
            for (&to, way_out) in &exits {
                let label = self.add(from, to, Expr::sequence([through.clone(), way_out.clone()]));
                if label.size() > limit || label.depth() > MAX_DEPTH {
                    return None;
                }
            }
        }
        Some(())
    }
}
