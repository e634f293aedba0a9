//! The subset construction. A thread carries along the checks that the text has not yet settled.

use super::checks::{Checks, Pending};
use super::dfa::{Dfa, explore};
use std::collections::BTreeSet;

pub enum State {
    /// Takes one of these symbols.
    Step(Vec<bool>, usize),
    /// The first way has priority.
    Split(Vec<usize>),
    /// The split of a lazy loop.
    Lazy([usize; 2]),
    /// Goes on if this one of the checks accepts all the rest of the input.
    Check(usize, usize),
    Accept,
}

pub struct Nfa {
    pub states: Vec<State>,
    pub checks: Checks,
    pub symbols: usize,
    /// What is left of the budget.
    pub steps: usize,
}

type Threads = BTreeSet<(usize, Pending)>;

impl Nfa {
    pub const ACCEPT: usize = 0;

    pub fn whole_texts(&mut self, start: usize) -> Option<Dfa> {
        let (subsets, next) = self.subsets(start)?;
        let accepts = |threads| matches(threads).any(|pending| self.checks.hold_at_end(pending));
        Dfa::minimal(&next, &Vec::from_iter(subsets.iter().map(accepts)), &mut self.steps)
    }

    /// What it matches before some text, provided that the checks of the longest such match always hold.
    pub fn longest_matches(&mut self, start: usize) -> Option<Dfa> {
        let (subsets, next) = self.subsets(start)?;
        let ended = |subset: usize| {
            Some(Vec::from_iter(matches(&subsets[subset]).cloned())).filter(|it| !it.is_empty())
        };
        // A subset, and the checks of the last match on the way there.
        explore((0, ended(0)), self.symbols, |(subset, last), symbol| {
            self.steps =
                self.steps.checked_sub(1 + last.iter().flatten().map(Pending::len).sum::<usize>())?;
            if last.as_ref().is_some_and(|ways| !ways.iter().any(|pending| self.checks.hold_at_end(pending)))
            {
                return None;
            }
            let advance =
                |ways: &Vec<Pending>| ways.iter().filter_map(|it| self.checks.advance(it, symbol)).collect();
            let target = next[*subset][symbol];
            Some((target, ended(target).or_else(|| last.as_ref().map(advance))))
        })?;
        let accepts = Vec::from_iter((0..subsets.len()).map(|subset| ended(subset).is_some()));
        Dfa::minimal(&next, &accepts, &mut self.steps)
    }

    fn subsets(&mut self, start: usize) -> Option<(Vec<Threads>, Vec<Vec<usize>>)> {
        explore(self.closure(vec![(start, Pending::new())])?, self.symbols, |threads, symbol| {
            self.steps = self.steps.checked_sub(1 + threads.len() / 8)?;
            let step = |(state, pending): &(usize, Pending)| match &self.states[*state] {
                State::Step(symbols, next) if symbols[symbol] => {
                    Some((*next, self.checks.advance(pending, symbol)?))
                }
                _ => None,
            };
            self.closure(threads.iter().filter_map(step).collect())
        })
    }

    fn closure(&mut self, mut open: Vec<(usize, Pending)>) -> Option<Threads> {
        let mut threads = Threads::new();
        while let Some((state, mut pending)) = open.pop() {
            self.steps = self.steps.checked_sub(1 + pending.len() / 4)?;
            if !threads.insert((state, pending.clone())) {
                continue;
            }
            match self.states[state] {
                State::Split(ref ways) => open.extend(ways.iter().map(|&way| (way, pending.clone()))),
                State::Lazy(ways) => open.extend(ways.map(|way| (way, pending.clone()))),
                State::Check(check, next) => {
                    open.extend(self.checks.hold(&mut pending, check, 0).then_some((next, pending)))
                }
                State::Step(..) | State::Accept => {}
            }
        }
        threads.retain(|(state, _)| matches!(self.states[*state], State::Step(..) | State::Accept));
        Some(threads)
    }
}

/// The checks of each thread that has come to its end.
fn matches(threads: &Threads) -> impl Iterator<Item = &Pending> {
    threads.iter().take_while(|(state, _)| *state == Nfa::ACCEPT).map(|(_, pending)| pending)
}
