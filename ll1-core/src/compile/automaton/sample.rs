//! Short, readable texts that lead to a state, for messages.

use super::{Automaton, Lexeme, StateId};
use crate::TerminalId;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

impl Automaton {
    /// A short, readable text that is this terminal in some mode. For one with `until`, its opener.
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

/// The cheapest way from a start to each state (Dijkstra).
pub(super) struct Paths {
    costs: Vec<u64>,
    last_steps: Vec<Option<(StateId, char)>>,
}

impl Paths {
    pub fn new(automaton: &Automaton) -> Self {
        let spellings = spellings(automaton);
        let count = automaton.states.len();
        let mut paths = Self { costs: vec![u64::MAX; count], last_steps: vec![None; count] };
        let mut pending = BinaryHeap::new();
        for &start in &automaton.starts {
            paths.costs[start.index()] = 0;
            pending.push(Reverse((0, start)));
        }
        while let Some(Reverse((cost, state))) = pending.pop() {
            if cost > paths.costs[state.index()] {
                continue;
            }
            for (class, next) in automaton.states[state.index()].edges() {
                let (price, character) = spellings[class.index()];
                if cost + price < paths.costs[next.index()] {
                    paths.costs[next.index()] = cost + price;
                    paths.last_steps[next.index()] = Some((state, character));
                    pending.push(Reverse((cost + price, next)));
                }
            }
        }
        paths
    }

    /// The cheapest text that leads to one of `states`.
    pub fn best_text(&self, states: &[StateId]) -> Option<String> {
        let mut state = *states.iter().min_by_key(|state| self.costs[state.index()])?;
        let mut backwards = Vec::new();
        while let Some((previous, character)) = self.last_steps[state.index()] {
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
