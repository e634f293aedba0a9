//! The driver of the searches for examples: best-first, outwards from one decision.
//!
//! A search runs stacks of symbols side by side. What a state is, and which moves it has, is the search's own.

use super::finding::{Example, Occurrence};
use super::index::{ContextLength, GrammarIndex};
use crate::{RuleId, Symbol};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Symbols still to match, the next one last.
pub(super) type Stack = Vec<Symbol>;

#[derive(Clone, Copy)]
pub(super) enum Move {
    /// Replaces a rule by a production, which takes no input.
    Expand,
    Match(Symbol),
    /// Goes on in a production that uses the rule.
    Ascend(Occurrence),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct StateId(usize);

/// The state before, and the move from there.
pub(super) type Origin = Option<(StateId, Move)>;

pub(super) struct Frontier<'a, State> {
    index: &'a GrammarIndex<'a>,
    pub states: Vec<State>,
    origins: Vec<(Origin, ContextLength)>,
    queue: BinaryHeap<Reverse<([usize; 2], StateId)>>,
}

impl<'a, State> Frontier<'a, State> {
    pub fn new(index: &'a GrammarIndex<'a>) -> Self {
        Self { index, states: Vec::new(), origins: Vec::new(), queue: BinaryHeap::new() }
    }

    /// The tokens that the moves up to and with this one put before the decision, and after it.
    pub fn length(&self, origin: Origin) -> ContextLength {
        let Some((earlier, last)) = origin else { return ContextLength::default() };
        let (before, after) = match last {
            Move::Expand => (0, 0),
            Move::Match(symbol) => (0, self.index.length(&[symbol])),
            Move::Ascend(occurrence) => (self.index.length(self.index.before(occurrence)), 0),
        };
        self.origins[earlier.0].1.plus(ContextLength { before, after })
    }

    pub fn push(&mut self, rank: [usize; 2], state: State, origin: Origin) {
        self.queue.push(Reverse((rank, StateId(self.states.len()))));
        self.origins.push((origin, self.length(origin)));
        self.states.push(state);
    }

    /// The state of the least rank, and of those the oldest.
    pub fn pop(&mut self) -> Option<StateId> {
        self.queue.pop().map(|Reverse((_, id))| id)
    }

    pub fn state(&self, id: StateId) -> &State {
        &self.states[id.0]
    }

    /// The shortest input that makes the moves to a state, and then matches each stack to the end of `head`.
    pub fn example(&self, id: StateId, head: RuleId, stacks: &[Stack]) -> Option<Example> {
        let (index, mut path, mut matched) = (self.index, Vec::new(), Stack::new());
        for (_, step) in std::iter::successors(self.origins[id.0].0, |(earlier, _)| self.origins[earlier.0].0)
        {
            match step {
                Move::Expand => {}
                Move::Match(symbol) => matched.push(symbol),
                Move::Ascend(occurrence) => path.push(occurrence),
            }
        }
        path.reverse();
        let inner = path.len();
        let entry = index.climb_to_entry(&mut path, head)?;
        let complete = |stack: &Stack| {
            let mut row = Vec::new();
            index.extend(&mut row, &Vec::from_iter(stack.iter().chain(&matched).rev().copied()))?;
            index.finish(&mut row, &path[inner..]).map(|()| row)
        };
        let completions = stacks.iter().map(complete).collect::<Option<_>>()?;
        Some(Example { entry, prefix: index.prefix(&path)?, completions })
    }
}
