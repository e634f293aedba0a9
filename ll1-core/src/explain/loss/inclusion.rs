//! Tests whether the winners of a `#[prefer]` match all the input that the loser would have.
//!
//! If they do wherever the rule stands, no sentence is lost: a derivation that takes the loser can be replaced
//! by one that takes a winner, decision by decision from the left. So it is with a dangling else, where the
//! inner `if` can take each `else` that the outer one could.
//!
//! A state holds what the loser still has to match, and the stacks that the parser may have instead. The loser
//! is expanded in every way, and the stacks follow its tokens. When a side runs out, all go on in a
//! production that uses the rule. The state that may lead to the shortest sentence goes first, so no lost
//! sentence is shorter than the first counterexample. Inclusion cannot be decided in general: steps are
//! counted, and shortcuts only ever make the winners match less. So a counterexample is still to be parsed.

use crate::explain::budget::Budget;
use crate::explain::index::GrammarIndex;
use crate::explain::parsing::Predictor;
use crate::explain::{Occurrence, Sentence};
use crate::{ProductionId, RuleId, Symbol, TerminalId, TerminalSet, graph};
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

/// How many stacks the parser may have at once, and how many are made to find those after one token.
const MAX_STACKS: usize = 16;
const MAX_EXPANSIONS: usize = 400;

/// A production that loses these tokens to other alternatives of its rule.
pub(super) struct Overruled {
    pub production: ProductionId,
    pub tokens: TerminalSet,
    pub winners: Vec<usize>,
}

/// Symbols still to match, the next one last.
type Stack = Vec<Symbol>;

/// What the stacks stand on.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Base {
    /// Whatever follows this rule.
    Rule(RuleId),
    /// The end of a sentence of this entry point.
    End(RuleId),
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Loser {
    base: Base,
    stack: Stack,
    /// The tokens that may come next, if not all.
    next: Option<TerminalSet>,
}

#[derive(Clone, Copy)]
enum Move {
    Expand,
    Match(Symbol),
    Ascend(Occurrence),
}

struct State {
    loser: Loser,
    winners: BTreeSet<Stack>,
    /// The state before, and the move from there.
    origin: Option<(usize, Move)>,
    /// The tokens that the moves so far have put in the sentence.
    length: usize,
}

/// An iterator over the counterexamples, the shortest first.
pub(super) struct Inclusion<'a> {
    predictor: &'a Predictor<'a>,
    index: &'a GrammarIndex<'a>,
    /// By rule: whether the parser can pass it without a token wherever the productions allow that.
    is_skippable: Vec<bool>,
    states: Vec<State>,
    /// The winners that each loser has been tried against.
    tried: BTreeMap<Loser, Vec<BTreeSet<Stack>>>,
    /// The length of the shortest sentence through a state, then how far it is from done, then the state.
    queue: BinaryHeap<Reverse<(usize, usize, usize)>>,
    budget: Budget,
    is_exhaustive: bool,
}

impl<'a> Inclusion<'a> {
    /// The search for what `tested` loses. What `others` lose is taken as lost already.
    pub fn new(
        predictor: &'a Predictor<'a>,
        index: &'a GrammarIndex<'a>,
        tested: &[Overruled],
        others: &[Overruled],
        budget: Budget,
    ) -> Self {
        let (states, tried, queue) = Default::default();
        let is_skippable = skippable(predictor, others);
        let mut search =
            Self { predictor, index, is_skippable, states, tried, queue, budget, is_exhaustive: true };
        for &Overruled { production: ProductionId { rule, alternative }, ref tokens, ref winners } in tested {
            let stack = |one: usize| predictor.grammar.alternatives(rule)[one].symbols().rev().collect();
            let loser =
                Loser { base: Base::Rule(rule), stack: stack(alternative), next: Some(tokens.clone()) };
            search.add(loser, winners.iter().map(|&winner| stack(winner)).collect(), None);
        }
        search
    }

    /// Once there is no next counterexample: whether that is because there are no more.
    pub fn is_exhaustive(&self) -> bool {
        self.is_exhaustive
    }

    fn add(&mut self, mut loser: Loser, winners: BTreeSet<Stack>, origin: Option<(usize, Move)>) {
        let index = self.index;
        if self.budget.spend(1 + loser.stack.len() / 8).is_none() {
            self.is_exhaustive = false;
            return;
        }
        if let Some(next) = &mut loser.next {
            let word: Stack = loser.stack.iter().rev().copied().collect();
            let mut possible = index.sets.first_of_word(&word);
            match loser.base {
                _ if !index.sets.nullable_word(&word) => {}
                Base::Rule(rule) => possible.insert_all(index.sets.follow(rule)),
                Base::End(_) => _ = possible.insert(TerminalId::END),
            }
            *next = next.intersection(&possible);
            if next.is_empty() {
                return;
            }
        }
        let around = match loser.base {
            Base::Rule(rule) => index.around(rule).map_or(usize::MAX, |around| around.total()),
            Base::End(_) => 0,
        };
        let length = origin.map_or(0, |(earlier, step)| {
            self.states[earlier].length.saturating_add(match step {
                Move::Expand => 0,
                Move::Match(symbol) => index.length(&[symbol]),
                Move::Ascend(occurrence) => index.length(index.before(occurrence)),
            })
        });
        let estimate = length.saturating_add(around).saturating_add(index.length(&loser.stack));
        if estimate < usize::MAX && !winners.iter().any(|winner| self.includes(winner, &loser.stack)) {
            let distance = if winners.is_empty() { 0 } else { 1 + loser.stack.len() };
            self.queue.push(Reverse((estimate, distance, self.states.len())));
            self.states.push(State { loser, winners, origin, length });
        }
    }

    /// Whether `wide` is `narrow` with some more symbols that can be skipped.
    fn includes(&self, wide: &Stack, narrow: &Stack) -> bool {
        let mut wanted = narrow.iter().peekable();
        let is_skippable =
            |symbol: &Symbol| matches!(symbol, Symbol::Rule(rule) if self.is_skippable[rule.index()]);
        wide.iter().all(|symbol| wanted.next_if_eq(&symbol).is_some() || is_skippable(symbol))
            && wanted.next().is_none()
    }

    /// Whether the loser has been tried against winners that match no more than these.
    fn is_tried(&self, State { loser, winners, .. }: &State) -> bool {
        let is_included = |old: &Stack| winners.iter().any(|new| self.includes(new, old));
        self.tried.get(loser).is_some_and(|earlier| earlier.iter().any(|old| old.iter().all(is_included)))
    }

    fn expand(&mut self, at: usize) {
        let State { loser, winners, .. } = &self.states[at];
        let (loser, winners) = (loser.clone(), winners.clone());
        self.tried.entry(loser.clone()).or_default().push(winners.clone());
        let Some((&top, rest)) = loser.stack.split_last() else {
            if let Base::End(_) = loser.base
                && !self.advance(&winners, TerminalId::END).1
            {
                self.add(loser.clone(), BTreeSet::new(), Some((at, Move::Expand)));
            }
            return self.ascend(at, &loser, &winners);
        };
        let matched = Loser { base: loser.base, stack: rest.to_vec(), next: None };
        match top {
            Symbol::Terminal(token) => match (self.advance(&winners, token), loser.base) {
                // A winner is finished, and leaves the token to what follows.
                ((_, true), Base::Rule(rule)) if self.index.sets.follow(rule).contains(token) => {
                    self.ascend(at, &Loser { next: Some([token].into_iter().collect()), ..loser }, &winners);
                }
                ((stacks, _), _) => self.add(matched, stacks, Some((at, Move::Match(top)))),
            },
            _ if loser.next.is_none() && winners.iter().all(|winner| winner.last() == Some(&top)) => {
                let stacks = winners.iter().map(|winner| winner[..winner.len() - 1].to_vec()).collect();
                self.add(matched, stacks, Some((at, Move::Match(top))));
            }
            Symbol::Rule(rule) => {
                for production in self.predictor.grammar.alternatives(rule) {
                    let stack = rest.iter().copied().chain(production.symbols().rev()).collect();
                    let expanded = Loser { base: loser.base, stack, next: loser.next.clone() };
                    self.add(expanded, winners.clone(), Some((at, Move::Expand)));
                }
            }
            Symbol::Action(_) => unreachable!("a stack holds no actions"),
        }
    }

    /// Puts what can follow the base under all the stacks.
    fn ascend(&mut self, at: usize, loser: &Loser, winners: &BTreeSet<Stack>) {
        let (Base::Rule(rule), index) = (loser.base, self.index) else { return };
        if index.grammar.entries().contains(&rule) {
            self.add(
                Loser { base: Base::End(rule), ..loser.clone() },
                winners.clone(),
                Some((at, Move::Expand)),
            );
        }
        for found in index.uses(Symbol::Rule(rule)) {
            let under = index.stack_after(found.occurrence);
            let deepen = |stack: &Stack| [under.as_slice(), stack].concat();
            let base = Base::Rule(found.occurrence.production.rule);
            let outer = Loser { base, stack: deepen(&loser.stack), next: loser.next.clone() };
            self.add(outer, winners.iter().map(deepen).collect(), Some((at, Move::Ascend(found.occurrence))));
        }
    }

    /// The parser's stacks after it takes a token, and whether one can run out before that token.
    fn advance(&mut self, stacks: &BTreeSet<Stack>, token: TerminalId) -> (BTreeSet<Stack>, bool) {
        let mut pending: BinaryHeap<_> = stacks.iter().map(|one| Reverse((one.len(), one.clone()))).collect();
        let (mut after, mut seen, mut runs_out) = (BTreeSet::new(), BTreeSet::new(), false);
        while let Some(Reverse((_, mut stack))) = pending.pop() {
            if after.len() == MAX_STACKS || seen.len() == MAX_EXPANSIONS || self.budget.spend(1).is_none() {
                break;
            }
            match stack.pop() {
                None => runs_out = true,
                Some(Symbol::Rule(rule)) if seen.insert((rule, stack.clone())) => {
                    for alternative in self.predictor.alternatives(rule, token) {
                        let body = self.predictor.grammar.alternatives(rule)[alternative].symbols().rev();
                        let expanded: Stack = stack.iter().copied().chain(body).collect();
                        pending.push(Reverse((expanded.len(), expanded)));
                    }
                }
                Some(top) if top == Symbol::Terminal(token) => _ = after.insert(stack),
                Some(_) => {}
            }
        }
        (after, runs_out)
    }

    fn sentence(&self, at: usize) -> Option<Sentence> {
        let (loser, index) = (&self.states[at].loser, self.index);
        let (mut path, mut rest) = (Vec::new(), loser.stack.clone());
        for (_, step) in
            std::iter::successors(self.states[at].origin, |&(state, _)| self.states[state].origin)
        {
            match step {
                Move::Expand => {}
                Move::Match(symbol) => rest.push(symbol),
                Move::Ascend(occurrence) => path.push(occurrence),
            }
        }
        path.reverse();
        rest.reverse();
        let inner = path.len();
        let entry = match loser.base {
            Base::Rule(rule) => index.climb_to_entry(&mut path, rule)?,
            Base::End(entry) => entry,
        };
        let mut tokens = index.prefix(&path)?;
        index.extend(&mut tokens, &rest)?;
        index.finish(&mut tokens, &path[inner..])?;
        Some(Sentence::new(entry, tokens))
    }
}

impl Iterator for Inclusion<'_> {
    type Item = Sentence;

    fn next(&mut self) -> Option<Sentence> {
        while let Some(Reverse((_, _, at))) = self.queue.pop() {
            if self.states[at].winners.is_empty() {
                let sentence = self.sentence(at);
                self.is_exhaustive &= sentence.is_some();
                return sentence;
            }
            if self.budget.spend(1).is_none() {
                self.is_exhaustive = false;
            } else if !self.is_tried(&self.states[at]) {
                self.expand(at);
            }
        }
        None
    }
}

/// By rule: whether it is nullable, and no way for it to be empty is among the `overruled`.
fn skippable(predictor: &Predictor, overruled: &[Overruled]) -> Vec<bool> {
    let (grammar, sets) = (predictor.grammar, predictor.sets);
    let is_empty = |id: &ProductionId| sets.nullable_word(&grammar.production(*id).body);
    let mut users = vec![Vec::new(); grammar.rules().len()];
    for (id, production) in grammar.productions().filter(|(id, _)| is_empty(id)) {
        production.rules().for_each(|inner| users[inner.index()].push(id.rule.index()));
    }
    let greedy = overruled.iter().map(|one| one.production).filter(is_empty).map(|id| id.rule.index());
    let is_greedy = graph::reachable(&users, greedy);
    grammar.rules().map(|rule| sets.nullable(rule) && !is_greedy[rule.index()]).collect()
}
