//! Minimal DFAs.

use super::alphabet::{Alphabet, spelling};
use crate::import::expr::Expr;
use regex_syntax::hir::ClassUnicode;
use std::collections::{BTreeMap, BTreeSet};

/// It starts in state 0. Two of them are equal just if their languages are.
#[derive(Clone, PartialEq, Eq)]
pub struct Dfa {
    /// By state, then by symbol.
    pub(super) next: Vec<Vec<usize>>,
    pub(super) accepts: Vec<bool>,
    /// For a state that is never left: whether it accepts.
    pub(super) verdicts: Vec<Option<bool>>,
}

/// The states that `step` reaches, breadth first, and each one's successors. It gives up when `step` does.
pub(super) fn explore<S: Ord + Clone>(
    start: S,
    symbols: usize,
    mut step: impl FnMut(&S, usize) -> Option<S>,
) -> Option<(Vec<S>, Vec<Vec<usize>>)> {
    let mut numbers = BTreeMap::from([(start.clone(), 0)]);
    let (mut states, mut next) = (vec![start], Vec::new());
    while next.len() < states.len() {
        let mut row = Vec::with_capacity(symbols);
        for symbol in 0..symbols {
            let target = step(&states[next.len()], symbol)?;
            row.push(*numbers.entry(target).or_insert_with_key(|target| {
                states.push(target.clone());
                states.len() - 1
            }));
        }
        next.push(row);
    }
    Some((states, next))
}

impl Dfa {
    /// Moore's algorithm, on states that were numbered breadth first.
    pub(super) fn minimal(next: &[Vec<usize>], accepts: &[bool], steps: &mut usize) -> Option<Self> {
        let mut blocks: Vec<usize> = accepts.iter().map(|&it| it.into()).collect();
        loop {
            *steps = steps.checked_sub(next.len() * next[0].len() / 8)?;
            let (mut numbers, mut firsts) = (BTreeMap::new(), Vec::new());
            let row = |state: usize| Vec::from_iter(next[state].iter().map(|&target| blocks[target]));
            let block = |state: usize| {
                *numbers.entry((blocks[state], row(state))).or_insert_with(|| {
                    firsts.push(state);
                    firsts.len() - 1
                })
            };
            let finer: Vec<usize> = (0..next.len()).map(block).collect();
            if finer == blocks {
                let next: Vec<_> = firsts.iter().map(|&state| row(state)).collect();
                let accepts: Vec<bool> = firsts.iter().map(|&state| accepts[state]).collect();
                let verdict =
                    |state: usize| next[state].iter().all(|&it| it == state).then_some(accepts[state]);
                return Some(Self { verdicts: (0..next.len()).map(verdict).collect(), next, accepts });
            }
            blocks = finer;
        }
    }

    pub fn complement(mut self) -> Self {
        self.accepts.iter_mut().chain(self.verdicts.iter_mut().flatten()).for_each(|it| *it = !*it);
        self
    }

    pub fn accepts_empty(&self) -> bool {
        self.accepts[0]
    }

    /// Whether it accepts every text or none, if either is so.
    pub fn verdict(&self) -> Option<bool> {
        self.verdicts[0]
    }

    /// The first characters with which it accepts, if the first decides.
    pub fn deciding_characters(&self, alphabet: &Alphabet) -> Option<ClassUnicode> {
        let verdicts: Vec<bool> = self.next[0].iter().map(|&it| self.verdicts[it]).collect::<Option<_>>()?;
        Some(alphabet.characters(|symbol| verdicts[symbol]))
    }

    /// The characters with which an accepted text can start.
    pub fn first_characters(&self, alphabet: &Alphabet) -> ClassUnicode {
        alphabet.characters(|symbol| self.verdicts[self.next[0][symbol]] != Some(false))
    }

    /// The characters with which an accepted text can go on to a longer one.
    pub fn continuations(&self, alphabet: &Alphabet) -> ClassUnicode {
        let rows = || self.next.iter().zip(&self.accepts).filter(|(_, accepts)| **accepts);
        alphabet.characters(|symbol| rows().any(|(row, _)| self.verdicts[row[symbol]] != Some(false)))
    }

    /// Whether it accepts a text that starts with a match of this terminal.
    pub fn can_start_with(&self, terminal: &Expr, alphabet: &Alphabet) -> bool {
        self.after(terminal, alphabet).iter().any(|&state| self.verdicts[state] != Some(false))
    }

    /// Whether it accepts a match of this terminal, and a longer text that starts with it.
    pub fn extends(&self, terminal: &Expr, alphabet: &Alphabet) -> bool {
        let goes_on = |state: usize| self.next[state].iter().any(|&it| self.verdicts[it] != Some(false));
        self.after(terminal, alphabet).into_iter().any(|state| self.accepts[state] && goes_on(state))
    }

    fn after(&self, terminal: &Expr, alphabet: &Alphabet) -> BTreeSet<usize> {
        spelling(terminal).iter().fold(BTreeSet::from([0]), |states, set| {
            let symbols = alphabet.symbols(set);
            let edges = states.iter().flat_map(|&state| self.next[state].iter().zip(&symbols));
            edges.filter_map(|(&target, &is_in)| is_in.then_some(target)).collect()
        })
    }
}
