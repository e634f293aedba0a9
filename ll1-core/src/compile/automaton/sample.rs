//! Short, readable texts that lead to a state, for messages.

use super::{Automaton, ClassId, Lexeme, State, StateId};
use crate::TerminalId;
use std::cmp::Reverse;
use std::collections::hash_map::Entry;
use std::collections::{BTreeMap, BinaryHeap, HashMap};

impl Automaton {
    /// A short, readable text that is this terminal in some valid-token set. For one with `until`, its opener.
    pub fn sample(&self, terminal: TerminalId) -> Option<String> {
        self.samples().remove(&terminal)
    }

    /// The sample of every terminal that has one. It costs no more than one of them.
    pub fn samples(&self) -> BTreeMap<TerminalId, String> {
        let mut accepting = BTreeMap::<_, Vec<StateId>>::new();
        for (index, state) in self.states.iter().enumerate() {
            if let Some(Lexeme::Terminal(terminal)) = state.accepts {
                accepting.entry(terminal).or_default().push(StateId::new(index));
            }
        }
        let paths = Paths::new(self);
        accepting
            .into_iter()
            .filter_map(|(terminal, states)| Some((terminal, paths.best_text(&states)?)))
            .collect()
    }
}

/// The transitions of a DFA, each with its most readable character.
pub(crate) struct Speller {
    /// The classes, the most readable first, each with its price and its character.
    classes: Vec<(u64, char, ClassId)>,
    /// For each state: each of its successors, with the price and the character of the cheapest way there.
    edges: Vec<Vec<(u64, char, StateId)>>,
}

impl Speller {
    pub fn new(automaton: &Automaton) -> Self {
        let spellings = spellings(automaton).into_iter().enumerate();
        let mut classes: Vec<_> =
            spellings.map(|(class, (price, character))| (price, character, ClassId::new(class))).collect();
        classes.sort();
        let mut last_source = vec![usize::MAX; automaton.states.len()];
        let edges = automaton.states.iter().enumerate().map(|(source, state)| {
            let edges = classes.iter().filter_map(|&(price, character, class)| {
                Some((price, character, state.next[class.index()]?))
            });
            edges
                .filter(|(.., next)| std::mem::replace(&mut last_source[next.index()], source) != source)
                .collect()
        });
        Self { edges: edges.collect(), classes }
    }

    /// One character of each class, the most readable first.
    pub fn characters(&self) -> impl Iterator<Item = char> + '_ {
        self.classes.iter().map(|&(_, character, _)| character)
    }

    /// Where each of those leads from `state`.
    pub fn edges<'a>(&'a self, state: &'a State) -> impl Iterator<Item = (char, StateId)> + 'a {
        self.classes.iter().filter_map(|&(_, character, class)| Some((character, state.next[class.index()]?)))
    }

    pub fn successors(&self, state: StateId) -> impl Iterator<Item = StateId> + '_ {
        self.edges[state.index()].iter().map(|&(.., next)| next)
    }

    /// The cheapest way from one of `starts` to each state (Dijkstra).
    pub fn paths(&self, starts: &[StateId]) -> Paths {
        let mut paths = Paths { order: Vec::new(), ways: HashMap::new() };
        let mut pending: BinaryHeap<_> = starts.iter().map(|&start| Reverse((0, start, None))).collect();
        while let Some(Reverse((cost, state, last_step))) = pending.pop() {
            if let Entry::Vacant(way) = paths.ways.entry(state) {
                way.insert((cost, last_step));
                paths.order.push(state);
                let edges =
                    self.edges[state.index()].iter().filter(|(.., next)| !paths.ways.contains_key(next));
                pending.extend(edges.map(|&(price, character, next)| {
                    Reverse((cost + price, next, Some((state, character))))
                }));
            }
        }
        paths
    }
}

pub(crate) struct Paths {
    order: Vec<StateId>,
    /// For each state that is reached: the cost, and the state and character before it.
    ways: HashMap<StateId, (u64, Option<(StateId, char)>)>,
}

impl Paths {
    /// From all the starts.
    pub fn new(automaton: &Automaton) -> Self {
        Speller::new(automaton).paths(&automaton.starts)
    }

    /// The states that are reached, the cheapest first.
    pub fn reached(&self) -> &[StateId] {
        &self.order
    }

    /// The cheapest text that leads to one of `states`.
    pub fn best_text(&self, states: &[StateId]) -> Option<String> {
        let (_, mut state) =
            states.iter().filter_map(|state| Some((self.ways.get(state)?.0, *state))).min()?;
        let mut backwards = Vec::new();
        while let Some((previous, character)) = self.ways[&state].1 {
            backwards.push(character);
            state = previous;
        }
        Some(backwards.into_iter().rev().collect())
    }
}

/// For each class, its most readable character and the price of that.
fn spellings(automaton: &Automaton) -> Vec<(u64, char)> {
    /// Enough to get from the start of a run past the controls of Latin-1.
    const TRIED: usize = 256;
    let mut best = vec![(u64::MAX, '\0'); automaton.class_count()];
    for (index, &(first, class)) in automaton.alphabet.iter().enumerate() {
        let end = automaton.alphabet.get(index + 1).map(|&(next, _)| next);
        let best = &mut best[class.index()];
        for character in (first..=char::MAX).take(TRIED).take_while(|&character| Some(character) != end) {
            if !character.is_ascii() && best.0 <= WIDE_LETTER {
                break;
            }
            *best = (price(character), character).min(*best);
        }
    }
    best
}

const WIDE_LETTER: u64 = 400;

/// Printable ASCII costs nearly the same throughout, so among such texts the shortest wins.
fn price(character: char) -> u64 {
    match character {
        'x' => 100,
        '0' => 101,
        'a'..='z' => 102,
        '1'..='9' => 103,
        'X' => 104,
        'A'..='Z' => 105,
        '!'..='~' => 110,
        ' ' => 250,
        '\n' => 800,
        _ if character.is_alphanumeric() => WIDE_LETTER,
        _ if character.is_control() || character.is_whitespace() => 1000,
        _ => 500,
    }
}
