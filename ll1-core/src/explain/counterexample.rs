//! The search for a unifying counterexample: runs two conflicting productions side by side, to find input
//! that fits both.
//!
//! A state holds what each still has to match. Equal first symbols are matched, others are expanded, and
//! when one side runs out, both go on in a production that uses the rule. The state that may lead to the
//! shortest sentence goes first. Whether a grammar is ambiguous cannot be decided, so steps are counted.

use super::index::GrammarIndex;
use super::{Example, Occurrence};
use crate::{ProductionId, RuleId, Symbol, TerminalId, TerminalSet};
use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

/// How many states one search may make.
pub const MAX_SEARCH_STEPS: usize = 1500;

/// How many symbols a side may have left, beyond the length of the longer rival.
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
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct State {
    head: RuleId,
    sides: [Vec<Symbol>; 2],
}

#[derive(Clone, Copy)]
enum Move {
    Expand,
    Match(Symbol),
    Ascend(Occurrence),
}

struct Node {
    state: State,
    /// The node before, and the move from there.
    origin: Option<(usize, Move)>,
    /// Tokens before the choice, and tokens matched since.
    before: usize,
    matched: usize,
}

struct Search<'a> {
    index: &'a GrammarIndex<'a>,
    goal: Goal,
    longest: usize,
    nodes: Vec<Node>,
    seen: BTreeSet<(State, usize)>,
    queue: BinaryHeap<Reverse<(usize, usize)>>,
}

/// Two sentences, one by each rival, that are as much alike as `goal` asks.
pub(super) fn search(
    index: &GrammarIndex,
    conflicting: [ProductionId; 2],
    goal: Goal,
    most_states: usize,
) -> Option<Example> {
    let sides = conflicting.map(|rival| index.grammar.production(rival).symbols().rev().collect::<Vec<_>>());
    let longest = sides[0].len().max(sides[1].len()) + MAX_PENDING;
    let (nodes, seen, queue) = Default::default();
    let mut search = Search { index, goal, longest, nodes, seen, queue };
    search.add(State { head: conflicting[0].rule, sides }, None);
    while let Some(Reverse((_, at))) = search.queue.pop() {
        if search.is_goal(&search.nodes[at]) {
            return search.example(at);
        }
        if search.nodes.len() < most_states {
            search.expand(at);
        }
    }
    None
}

impl Search<'_> {
    fn is_goal(&self, node: &Node) -> bool {
        let [left, right] = &node.state.sides;
        left == right
            || self.index.sets.nullable_word(left) && self.index.sets.nullable_word(right)
            || matches!(self.goal, Goal::Tokens(count) if node.matched >= count)
    }

    fn expand(&mut self, at: usize) {
        let index = self.index;
        let state = self.nodes[at].state.clone();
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

    fn add(&mut self, state: State, origin: Option<(usize, Move)>) {
        let index = self.index;
        let (mut before, mut matched) =
            origin.map_or((0, 0), |(at, _)| (self.nodes[at].before, self.nodes[at].matched));
        match origin {
            Some((_, Move::Match(symbol))) => matched = index.length(&[symbol]).saturating_add(matched),
            Some((_, Move::Ascend(occurrence))) => {
                before = index.length(index.before(occurrence)).saturating_add(before)
            }
            _ => {}
        }
        let [left, right] = &state.sides;
        let is_done = matches!(self.goal, Goal::Tokens(count) if matched >= count);
        if left.len().max(right.len()) > self.longest || !is_done && !self.can_agree(&state) {
            return;
        }
        let Some(around) = index.around(state.head) else { return };
        let mut rest = index.length(left).max(index.length(right));
        if let Goal::Tokens(count) = self.goal {
            rest = rest.max(count.saturating_sub(matched));
        }
        let tokens = [before, matched, rest].into_iter().fold(around.total(), usize::saturating_add);
        // Symbols that can be empty add no token, yet a pile of them must not hold the search up.
        let estimate = tokens.saturating_mul(4).saturating_add(left.len() + right.len());
        let progress = if self.goal == Goal::Whole { 0 } else { matched };
        if self.seen.insert((state.clone(), progress)) {
            self.queue.push(Reverse((estimate, self.nodes.len())));
            self.nodes.push(Node { state, origin, before, matched });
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

    fn example(&self, at: usize) -> Option<Example> {
        let index = self.index;
        let (mut path, mut matched) = (Vec::new(), Vec::new());
        let mut origin = self.nodes[at].origin;
        while let Some((earlier, step)) = origin {
            match step {
                Move::Expand => {}
                Move::Match(symbol) => matched.push(symbol),
                Move::Ascend(occurrence) => path.push(occurrence),
            }
            origin = self.nodes[earlier].origin;
        }
        path.reverse();
        let (state, inner) = (&self.nodes[at].state, path.len());
        let entry = index.climb_to_entry(&mut path, state.head)?;
        let complete = |side: &Vec<Symbol>| {
            let word: Vec<Symbol> = matched.iter().rev().chain(side.iter().rev()).copied().collect();
            let mut row: Vec<TerminalId> = Vec::new();
            index.extend(&mut row, &word)?;
            index.finish(&mut row, &path[inner..])?;
            Some(row)
        };
        let completions = state.sides.iter().map(complete).collect::<Option<_>>()?;
        Some(Example { entry, prefix: index.prefix(&path)?, completions })
    }
}
