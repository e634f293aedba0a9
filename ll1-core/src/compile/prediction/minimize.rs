//! Drops the states that lead to no prediction, and merges equal ones by Moore's refinement.

use super::state::{Starts, State, StateId, Target};
use crate::graph;
use std::collections::HashMap;
use std::hash::Hash;

pub(super) fn minimize(states: &mut Vec<State>, starts: &mut Starts) {
    let mut predecessors = vec![Vec::new(); states.len()];
    for (index, state) in states.iter().enumerate() {
        successors(state).for_each(|next| predecessors[next].push(index));
    }
    let predicts =
        |&index: &usize| states[index].edges.values().any(|it| matches!(it, Target::Predict { .. }));
    let is_useful = graph::reachable(&predecessors, (0..states.len()).filter(predicts));
    rename(states, starts, |state| is_useful[state].then_some(state));

    let edges: Vec<Vec<usize>> = states.iter().map(|state| successors(state).collect()).collect();
    let mut outlines = states.clone();
    rename(&mut outlines, &mut Starts::new(), |_| Some(0));
    let mut blocks = number(outlines);
    loop {
        let signature =
            |(&own, edges): (_, &Vec<usize>)| (own, Vec::from_iter(edges.iter().map(|&it| blocks[it])));
        let refined = number(blocks.iter().zip(&edges).map(signature));
        if refined == blocks {
            break;
        }
        blocks = refined;
    }
    rename(states, starts, |state| Some(blocks[state]));
    let (mut blocks, mut kept) = (blocks.into_iter(), 0);
    states.retain(|_| {
        let is_first = blocks.next() == Some(kept);
        kept += usize::from(is_first);
        is_first
    });
}

fn successors(state: &State) -> impl Iterator<Item = usize> {
    state.edges.values().filter_map(|target| match target {
        Target::State(next) => Some(next.index()),
        _ => None,
    })
}

/// Gives equal keys one number, in the order in which they first come.
fn number<Key: Eq + Hash>(keys: impl IntoIterator<Item = Key>) -> Vec<usize> {
    let mut known = HashMap::new();
    let number = |key| {
        let new = known.len();
        *known.entry(key).or_insert(new)
    };
    keys.into_iter().map(number).collect()
}

/// Points each edge to the new number of its state, or drops it if there is none.
fn rename(states: &mut [State], starts: &mut Starts, new: impl Fn(usize) -> Option<usize>) {
    let keep = |target: &mut Target| match target {
        Target::State(state) => new(state.index()).map(|new| *state = StateId::new(new)).is_some(),
        _ => true,
    };
    states.iter_mut().for_each(|state| state.edges.retain(|_, target| keep(target)));
    starts.retain(|_, target| keep(target));
}
