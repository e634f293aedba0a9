//! Drops dead states, merges equal ones (Hopcroft), then merges the classes that nothing tells apart.

use super::{Automaton, ClassId, State, StateId};
use crate::graph;
use std::collections::{BTreeMap, HashMap};
use std::mem;

pub(super) fn merge_states(automaton: &Automaton) -> Automaton {
    let states = &automaton.states;
    let mut sources = vec![Vec::new(); states.len()];
    let mut classes = vec![Vec::new(); states.len()];
    for (source, state) in states.iter().enumerate() {
        for (class, next) in state.edges() {
            sources[next.index()].push(source);
            classes[next.index()].push(class.index());
        }
    }
    let live = graph::reachable(
        &sources,
        (0..states.len()).filter(|&state| states[state].accepts.is_some() || states[state].is_undecided),
    );

    let mut groups = BTreeMap::<_, Vec<usize>>::new();
    for (index, state) in states.iter().enumerate() {
        groups.entry((live[index], state.accepts, state.is_undecided)).or_default().push(index);
    }
    let mut partition = Partition::new(states.len(), groups.into_values());
    // A missing transition counts as one to a dead state. Hopcroft may leave out one block: the dead one.
    let mut splitters: Vec<usize> =
        (0..partition.blocks.len()).filter(|&block| live[partition.blocks[block][0]]).collect();
    let mut by_class = vec![Vec::new(); automaton.class_count()];
    let mut used = Vec::new();
    while let Some(splitter) = splitters.pop() {
        for &state in &partition.blocks[splitter] {
            for (&source, &class) in sources[state].iter().zip(&classes[state]) {
                if partition.blocks[partition.block_of[source]].len() > 1 {
                    if by_class[class].is_empty() {
                        used.push(class);
                    }
                    by_class[class].push(source);
                }
            }
        }
        for class in used.drain(..) {
            partition.split(&by_class[class], &mut splitters);
            by_class[class].clear();
        }
    }
    quotient(automaton, &partition, &live)
}

/// States in blocks.
struct Partition {
    blocks: Vec<Vec<usize>>,
    block_of: Vec<usize>,
    /// For each state, its index within its block.
    place: Vec<usize>,
    /// For each block, how many of its first states are marked.
    marked: Vec<usize>,
}

impl Partition {
    fn new(count: usize, blocks: impl Iterator<Item = Vec<usize>>) -> Self {
        let mut partition =
            Self { blocks: Vec::new(), block_of: vec![0; count], place: vec![0; count], marked: Vec::new() };
        for block in blocks {
            partition.add(block);
        }
        partition
    }

    fn add(&mut self, block: Vec<usize>) {
        for (place, &state) in block.iter().enumerate() {
            (self.block_of[state], self.place[state]) = (self.blocks.len(), place);
        }
        self.blocks.push(block);
        self.marked.push(0);
    }

    /// Parts `states` from the others in their blocks. Each smaller half becomes a new block and a splitter.
    fn split(&mut self, states: &[usize], splitters: &mut Vec<usize>) {
        let mut touched = Vec::new();
        for &state in states {
            let block = self.block_of[state];
            let front = self.marked[block];
            if front == 0 {
                touched.push(block);
            }
            let other = self.blocks[block][front];
            self.blocks[block].swap(front, self.place[state]);
            self.place.swap(state, other);
            self.marked[block] += 1;
        }
        for block in touched {
            let marked = mem::take(&mut self.marked[block]);
            let members = &mut self.blocks[block];
            let smaller = if marked == members.len() {
                continue;
            } else if 2 * marked >= members.len() {
                members.split_off(marked)
            } else {
                let smaller = (0..marked).rev().map(|place| members.swap_remove(place)).collect();
                for (place, &member) in members[..marked].iter().enumerate() {
                    self.place[member] = place;
                }
                smaller
            };
            splitters.push(self.blocks.len());
            self.add(smaller);
        }
    }
}

/// One state for each live block, numbered breadth first from the starts.
fn quotient(automaton: &Automaton, partition: &Partition, live: &[bool]) -> Automaton {
    let mut ids = vec![None; partition.blocks.len()];
    let mut order = Vec::new();
    let mut id_of = |old: StateId, order: &mut Vec<StateId>| {
        *ids[partition.block_of[old.index()]].get_or_insert_with(|| {
            order.push(old);
            StateId::new(order.len() - 1)
        })
    };
    let starts = automaton.starts.iter().map(|&start| id_of(start, &mut order)).collect();
    let mut states = Vec::new();
    while let Some(old) = order.get(states.len()) {
        let mut state = automaton.states[old.index()].clone();
        for next in &mut state.next {
            if let Some(old) = *next {
                *next = if live[old.index()] { Some(id_of(old, &mut order)) } else { None };
            }
        }
        states.push(state);
    }
    Automaton::new(automaton.alphabet.clone(), states, starts)
}

/// Not for a lexer with a `Program`, which may tell classes apart that the DFA does not.
pub(super) fn merge_classes(automaton: Automaton) -> Automaton {
    let states = &automaton.states;
    let same = |left: usize, right: usize| states.iter().all(|state| state.next[left] == state.next[right]);
    // A sum that two equal columns share, so that few columns need comparing.
    let mut digests = vec![0_u64; automaton.class_count()];
    for (source, state) in states.iter().enumerate() {
        for (class, next) in state.edges() {
            let digest = &mut digests[class.index()];
            *digest = (*digest ^ ((source as u64) << 32 | (next.index() as u64 + 1)))
                .wrapping_mul(0x0100_0000_01B3);
        }
    }
    let mut kept = Vec::new();
    let mut by_digest = HashMap::<u64, Vec<usize>>::new();
    let mut merged = Vec::new();
    for (class, digest) in digests.into_iter().enumerate() {
        let alike = by_digest.entry(digest).or_default();
        merged.push(alike.iter().copied().find(|&new| same(kept[new], class)).unwrap_or_else(|| {
            alike.push(kept.len());
            kept.push(class);
            kept.len() - 1
        }));
    }
    if kept.len() == merged.len() {
        return automaton;
    }
    let mut alphabet: Vec<(char, ClassId)> = automaton
        .alphabet
        .iter()
        .map(|&(first, class)| (first, ClassId::new(merged[class.index()])))
        .collect();
    alphabet.dedup_by_key(|&mut (_, class)| class);
    let narrow =
        |state: &State| State { next: kept.iter().map(|&class| state.next[class]).collect(), ..*state };
    Automaton { alphabet, states: states.iter().map(narrow).collect(), ..automaton }
}
