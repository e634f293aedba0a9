//! Takes the ε arrows out of a diagram, and merges the states that have the same future.

use super::plain::{Diagram, Edge};
use crate::Symbol;
use std::collections::{BTreeMap, BTreeSet};

/// Merging takes quadratic time at worst, and cannot make a larger diagram than this readable.
const MAX_MERGED_STATES: usize = 200;

/// Whether the rule may end in a state, and the labelled arrows that leave it.
type Exits = (bool, BTreeSet<(Symbol, usize)>);

pub(super) fn tidy(diagram: &Diagram) -> Diagram {
    let exits = without_epsilon(diagram);
    let classes = if exits.len() > MAX_MERGED_STATES { (0..exits.len()).collect() } else { classes(&exits) };

    // Numbering the classes as they are met leaves out those that only ε arrows led to.
    let mut result = Diagram { rule: diagram.rule, states: 1, accepting: Vec::new(), edges: Vec::new() };
    let mut numbers = BTreeMap::from([(classes[0], 0)]);
    let mut members = vec![0];
    let mut from = 0;
    while let Some((is_accepting, arrows)) = members.get(from).map(|&member: &usize| &exits[member]) {
        result.accepting.extend(is_accepting.then_some(from));
        for &(symbol, target) in arrows {
            let to = *numbers.entry(classes[target]).or_insert_with(|| {
                members.push(target);
                result.add_state()
            });
            result.edges.push(Edge { from, label: Some(symbol), to });
        }
        from += 1;
    }
    result.edges.sort_unstable();
    result.edges.dedup();
    result
}

/// Gives each state the exits of every state that its ε arrows lead to.
fn without_epsilon(diagram: &Diagram) -> Vec<Exits> {
    let mut leaving = vec![Vec::new(); diagram.states];
    diagram.edges.iter().for_each(|edge| leaving[edge.from].push(edge));
    let exits_of = |state: usize| {
        let (mut seen, mut pending, mut arrows) = (BTreeSet::from([state]), vec![state], BTreeSet::new());
        while let Some(state) = pending.pop() {
            for edge in &leaving[state] {
                match edge.label {
                    Some(symbol) => _ = arrows.insert((symbol, edge.to)),
                    None => pending.extend(seen.insert(edge.to).then_some(edge.to)),
                }
            }
        }
        (diagram.accepting.iter().any(|state| seen.contains(state)), arrows)
    };
    (0..diagram.states).map(exits_of).collect()
}

/// By state: its class. All start in one, which splits until the members of each have the same exits.
fn classes(exits: &[Exits]) -> Vec<usize> {
    let mut classes = vec![0; exits.len()];
    loop {
        let mut numbers = BTreeMap::<Exits, usize>::new();
        let number = |(is_accepting, arrows): &Exits| {
            let arrows = arrows.iter().map(|&(symbol, to)| (symbol, classes[to])).collect();
            let fresh = numbers.len();
            *numbers.entry((*is_accepting, arrows)).or_insert(fresh)
        };
        let finer: Vec<usize> = exits.iter().map(number).collect();
        if finer == classes {
            return classes;
        }
        classes = finer;
    }
}
