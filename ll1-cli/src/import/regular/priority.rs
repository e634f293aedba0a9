//! The subset construction with threads in order of priority, which is what gives a lazy loop its meaning.

use super::dfa::{Dfa, explore};
use super::subsets::{Nfa, State};
use std::collections::BTreeSet;

/// Which threads a match ends, among those of lower priority.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Cut {
    /// As in the `regex` crate.
    All,
    /// As in ANTLR: those that have passed a lazy loop.
    Lazy,
}

/// A state, and whether the way there passed a lazy loop.
type Thread = (usize, bool);

impl Nfa {
    /// The language whose longest match is this NFA's match.
    pub fn prioritised(&mut self, start: usize, cut: Cut) -> Option<Dfa> {
        let first = self.ordered_closure(vec![(start, cut == Cut::All)])?;
        let (subsets, next) = explore(first, self.symbols, |threads, symbol| {
            let step = |&(state, is_lazy): &Thread| match &self.states[state] {
                State::Step(symbols, next) if symbols[symbol] => Some((*next, is_lazy)),
                _ => None,
            };
            self.ordered_closure(threads.iter().rev().filter_map(step).collect())
        })?;
        let accepts = subsets.iter().map(|threads| threads.iter().any(|&(state, _)| state == Self::ACCEPT));
        Dfa::minimal(&next, &Vec::from_iter(accepts), &mut self.steps)
    }

    /// `open` has its best thread last.
    fn ordered_closure(&mut self, mut open: Vec<Thread>) -> Option<Vec<Thread>> {
        let (mut threads, mut seen, mut has_matched) = (Vec::new(), BTreeSet::new(), false);
        self.steps = self.steps.checked_sub(1)?;
        while let Some(thread @ (state, is_lazy)) = open.pop() {
            self.steps = self.steps.checked_sub(1)?;
            match self.states[state] {
                _ if has_matched && is_lazy || !seen.insert(thread) => {}
                State::Split(ref ways) => open.extend(ways.iter().rev().map(|&way| (way, is_lazy))),
                State::Lazy(ways) => open.extend(ways.iter().rev().map(|&way| (way, true))),
                State::Check(..) => return None,
                State::Step(..) | State::Accept => {
                    has_matched |= state == Self::ACCEPT;
                    threads.push(thread);
                }
            }
        }
        Some(threads)
    }
}
