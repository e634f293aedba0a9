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

use super::stacks::Stacks;
use crate::explain::Sentence;
use crate::explain::budget::Budget;
use crate::explain::frontier::{Frontier, Move, Origin, Stack, StateId};
use crate::explain::index::GrammarIndex;
use crate::explain::parsing::Predictor;
use crate::{ProductionId, RuleId, Symbol, TerminalId, TerminalSet};
use std::collections::{BTreeSet, HashMap};

/// A production that loses these tokens to other alternatives of its rule.
pub(super) struct Overruled {
    pub production: ProductionId,
    pub tokens: TerminalSet,
    pub winners: Vec<usize>,
}

/// What the stacks stand on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Base {
    /// Whatever follows this rule.
    Rule(RuleId),
    /// The end of a sentence of this entry point.
    End(RuleId),
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Loser {
    base: Base,
    stack: Stack,
    /// The tokens that may come next, if not all.
    next: Option<TerminalSet>,
}

struct State {
    loser: Loser,
    winners: BTreeSet<Stack>,
}

/// An iterator over the counterexamples, the shortest first.
pub(super) struct Inclusion<'a> {
    parser: Stacks<'a>,
    index: &'a GrammarIndex<'a>,
    /// Ranked by the length of the shortest sentence through a state, then by how far the state is from done.
    frontier: Frontier<'a, State>,
    /// The winners that each loser has been tried against.
    tried: HashMap<Loser, Vec<BTreeSet<Stack>>>,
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
        let (frontier, tried) = (Frontier::new(index), HashMap::new());
        let parser = Stacks::new(predictor, index, others.iter().map(|one| one.production));
        let mut search = Self { parser, index, frontier, tried, budget, is_exhaustive: true };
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

    fn add(&mut self, mut loser: Loser, winners: BTreeSet<Stack>, origin: Origin) {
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
        let length = self.frontier.length(origin).total();
        let estimate = length.saturating_add(around).saturating_add(index.length(&loser.stack));
        if estimate < usize::MAX && !winners.iter().any(|winner| self.parser.includes(winner, &loser.stack)) {
            let distance = if winners.is_empty() { 0 } else { 1 + loser.stack.len() };
            self.frontier.push([estimate, distance], State { loser, winners }, origin);
        }
    }

    /// Whether the loser has been tried against winners that match no more than these.
    fn is_tried(&self, State { loser, winners }: &State) -> bool {
        let is_included = |old: &Stack| winners.iter().any(|new| self.parser.includes(new, old));
        self.tried.get(loser).is_some_and(|earlier| earlier.iter().any(|old| old.iter().all(is_included)))
    }

    fn expand(&mut self, at: StateId) {
        let State { loser, winners } = self.frontier.state(at);
        let (loser, winners) = (loser.clone(), winners.clone());
        self.tried.entry(loser.clone()).or_default().push(winners.clone());
        let Some((&top, rest)) = loser.stack.split_last() else {
            if let Base::End(_) = loser.base
                && !self.parser.advance(&winners, TerminalId::END, &mut self.budget).1
            {
                self.add(loser.clone(), BTreeSet::new(), Some((at, Move::Expand)));
            }
            return self.ascend(at, &loser, &winners);
        };
        let matched = Loser { base: loser.base, stack: rest.to_vec(), next: None };
        match top {
            Symbol::Terminal(token) => {
                match (self.parser.advance(&winners, token, &mut self.budget), loser.base) {
                    // A winner is finished, and leaves the token to what follows.
                    ((_, true), Base::Rule(rule)) if self.index.sets.follow(rule).contains(token) => {
                        self.ascend(
                            at,
                            &Loser { next: Some([token].into_iter().collect()), ..loser },
                            &winners,
                        );
                    }
                    ((stacks, _), _) => self.add(matched, stacks, Some((at, Move::Match(top)))),
                }
            }
            Symbol::Rule(rule) => {
                if loser.next.is_none()
                    && let Some(stacks) = self.parser.skip(&winners, rule, &mut self.budget)
                {
                    return self.add(matched, stacks, Some((at, Move::Match(top))));
                }
                for production in self.index.grammar.alternatives(rule) {
                    let stack = rest.iter().copied().chain(production.symbols().rev()).collect();
                    let expanded = Loser { base: loser.base, stack, next: loser.next.clone() };
                    self.add(expanded, winners.clone(), Some((at, Move::Expand)));
                }
            }
            Symbol::Action(_) => unreachable!("a stack holds no actions"),
        }
    }

    /// Puts what can follow the base under all the stacks.
    fn ascend(&mut self, at: StateId, loser: &Loser, winners: &BTreeSet<Stack>) {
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
}

impl Iterator for Inclusion<'_> {
    type Item = Sentence;

    fn next(&mut self) -> Option<Sentence> {
        while let Some(at) = self.frontier.pop() {
            let State { loser: Loser { base: Base::Rule(head) | Base::End(head), stack, .. }, winners } =
                self.frontier.state(at);
            if winners.is_empty() {
                let example = self.frontier.example(at, *head, std::slice::from_ref(stack));
                let sentence = example.map(|example| example.sentence(0));
                self.is_exhaustive &= sentence.is_some();
                return sentence;
            }
            if self.budget.spend(1).is_none() {
                self.is_exhaustive = false;
            } else if !self.is_tried(self.frontier.state(at)) {
                self.expand(at);
            }
        }
        None
    }
}
