//! The search for a unifying counterexample: runs two conflicting productions side by side, to find input
//! that fits both.
//!
//! A state holds what each still has to match. Equal first symbols are matched, others are expanded, and
//! when one side runs out, both go on in a production that uses the rule. The state that may lead to the
//! shortest sentence goes first. Whether a grammar is ambiguous cannot be decided, so steps are counted.

use super::finding::Example;
use super::frontier::{Frontier, Move, Origin, Stack, StateId};
use super::index::GrammarIndex;
use crate::{ProductionId, RuleId, Symbol, TerminalSet};
use std::collections::HashSet;

/// How many states one search may make.
pub const MAX_SEARCH_STEPS: usize = 1500;

/// How many symbols a side may have left, beyond the length of the longer production.
const MAX_PENDING: usize = 24;

/// How far the two sentences have to be the same.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    /// To their ends, so that they are one sentence with two trees.
    Whole,
    /// For this many tokens from the choice on, or to their ends.
    Tokens(usize),
}

/// What both sides have left, last symbol first, of a production of `head`.
#[derive(Clone, PartialEq, Eq, Hash)]
struct State {
    head: RuleId,
    sides: [Stack; 2],
}

/// How a search ended.
pub(super) struct Outcome {
    pub example: Option<Example>,
    /// Whether it has proved that there is no example.
    pub is_exhaustive: bool,
    /// How many states it made.
    pub states: usize,
}

struct UnifyingSearch<'a> {
    index: &'a GrammarIndex<'a>,
    goal: Goal,
    longest: usize,
    frontier: Frontier<'a, State>,
    seen: HashSet<(State, usize)>,
    is_exhaustive: bool,
}

/// Looks for two sentences, one by each production, that are as much alike as `goal` asks.
pub(super) fn search(
    index: &GrammarIndex,
    conflicting: [ProductionId; 2],
    goal: Goal,
    most_states: usize,
) -> Outcome {
    let sides = conflicting.map(|id| index.grammar.production(id).symbols().rev().collect::<Stack>());
    let longest = sides[0].len().max(sides[1].len()) + MAX_PENDING;
    let (frontier, seen) = (Frontier::new(index), HashSet::new());
    let mut search = UnifyingSearch { index, goal, longest, frontier, seen, is_exhaustive: true };
    search.add(State { head: conflicting[0].rule, sides }, None);
    while let Some(at) = search.frontier.pop() {
        let (State { head, sides }, states) = (search.frontier.state(at), search.frontier.states.len());
        let has_ended = sides[0] == sides[1] || sides.iter().all(|side| index.sets.nullable_word(side));
        if has_ended || search.has_matched_enough(Some((at, Move::Expand))) {
            return Outcome {
                example: search.frontier.example(at, *head, sides),
                is_exhaustive: false,
                states,
            };
        } else if states < most_states {
            search.expand(at);
        } else {
            search.is_exhaustive = false;
        }
    }
    Outcome { example: None, is_exhaustive: search.is_exhaustive, states: search.frontier.states.len() }
}

impl UnifyingSearch<'_> {
    fn has_matched_enough(&self, origin: Origin) -> bool {
        matches!(self.goal, Goal::Tokens(count) if self.frontier.length(origin).after >= count)
    }

    fn expand(&mut self, at: StateId) {
        let (index, state) = (self.index, self.frontier.state(at).clone());
        let (Some(&left), Some(&right)) = (state.sides[0].last(), state.sides[1].last()) else {
            for found in index.uses(Symbol::Rule(state.head)) {
                let rest = index.stack_after(found.occurrence);
                let sides = state.sides.each_ref().map(|side| [rest.as_slice(), side].concat());
                self.add(
                    State { head: found.occurrence.production.rule, sides },
                    Some((at, Move::Ascend(found.occurrence))),
                );
            }
            return;
        };
        if left == right {
            let mut next = state.clone();
            for side in &mut next.sides {
                side.pop();
            }
            self.add(next, Some((at, Move::Match(left))));
        }
        // The higher rule may start with the lower one, which then matches whole.
        let height = |symbol| if let Symbol::Rule(rule) = symbol { index.height(rule) } else { 0 };
        let (side, symbol) = if height(left) >= height(right) { (0, left) } else { (1, right) };
        let Symbol::Rule(rule) = symbol else { return };
        for production in index.grammar.alternatives(rule) {
            let mut next = state.clone();
            next.sides[side].pop();
            next.sides[side].extend(production.symbols().rev());
            self.add(next, Some((at, Move::Expand)));
        }
    }

    fn add(&mut self, state: State, origin: Origin) {
        let (index, length, [left, right]) = (self.index, self.frontier.length(origin), &state.sides);
        if !self.has_matched_enough(origin) && !self.can_agree(&state) {
            return;
        } else if left.len().max(right.len()) > self.longest {
            self.is_exhaustive = false;
            return;
        }
        let Some(around) = index.around(state.head) else { return };
        let mut rest = index.length(left).max(index.length(right));
        if let Goal::Tokens(count) = self.goal {
            rest = rest.max(count.saturating_sub(length.after));
        }
        let tokens = around.plus(length).total().saturating_add(rest);
        // Symbols that can be empty add no token, yet a pile of them must not hold the search up.
        let estimate = tokens.saturating_mul(4).saturating_add(left.len() + right.len());
        let progress = if self.goal == Goal::Whole { 0 } else { length.after };
        if self.seen.insert((state.clone(), progress)) {
            self.frontier.push([estimate, 0], state, origin);
        }
    }

    /// Whether some next token fits both sides.
    fn can_agree(&self, state: &State) -> bool {
        let sets = self.index.sets;
        let [left, right] = state.sides.each_ref().map(|side| {
            let mut next = TerminalSet::new();
            for symbol in side.iter().rev() {
                match *symbol {
                    Symbol::Terminal(terminal) => _ = next.insert(terminal),
                    Symbol::Rule(rule) => next.insert_all(sets.first(rule)),
                    Symbol::Action(_) => {}
                }
                if !matches!(*symbol, Symbol::Rule(rule) if sets.nullable(rule)) {
                    return next;
                }
            }
            next.insert_all(sets.follow(state.head));
            next
        });
        !left.intersection(&right).is_empty()
    }
}
