//! Runs the parser on a set of stacks. Where that gets too large it drops some, and so only ever matches less.

use crate::explain::budget::Budget;
use crate::explain::frontier::Stack;
use crate::explain::index::GrammarIndex;
use crate::explain::parsing::Predictor;
use crate::{ProductionId, RuleId, Symbol, TerminalId, graph};
use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap, HashSet};

/// How many stacks the parser may have at once, and how many are made in one move.
const MAX_STACKS: usize = 16;
const MAX_EXPANSIONS: usize = 400;

/// How many rules are expanded to bring a rule to the top of the stacks.
const MAX_ALIGNMENTS: usize = 40;

pub(super) struct Stacks<'a> {
    predictor: &'a Predictor<'a>,
    index: &'a GrammarIndex<'a>,
    /// By rule: whether it is nullable, and none of its ways to be empty is ruled out.
    is_skippable: Vec<bool>,
}

impl<'a> Stacks<'a> {
    /// The parser must not be counted on to take the `ruled_out` productions.
    pub fn new(
        predictor: &'a Predictor<'a>,
        index: &'a GrammarIndex<'a>,
        ruled_out: impl Iterator<Item = ProductionId>,
    ) -> Self {
        let (grammar, sets) = (index.grammar, index.sets);
        let is_empty = |id: &ProductionId| sets.nullable_word(index.body(*id));
        let mut users = vec![Vec::new(); grammar.rules().len()];
        for (id, production) in grammar.productions().filter(|(id, _)| is_empty(id)) {
            production.rules().for_each(|inner| users[inner.index()].push(id.rule.index()));
        }
        let is_greedy = graph::reachable(&users, ruled_out.filter(is_empty).map(|id| id.rule.index()));
        let is_skippable =
            grammar.rules().map(|rule| sets.nullable(rule) && !is_greedy[rule.index()]).collect();
        Self { predictor, index, is_skippable }
    }

    /// Whether `wide` is `narrow` with some more symbols that can be skipped.
    pub fn includes(&self, wide: &Stack, narrow: &Stack) -> bool {
        let mut wanted = narrow.iter().peekable();
        let is_skippable =
            |symbol: &Symbol| matches!(symbol, Symbol::Rule(rule) if self.is_skippable[rule.index()]);
        wide.iter().all(|symbol| wanted.next_if_eq(&symbol).is_some() || is_skippable(symbol))
            && wanted.next().is_none()
    }

    /// The stacks after a token, and whether one can run out before that token.
    pub fn advance(
        &self,
        stacks: &BTreeSet<Stack>,
        token: TerminalId,
        budget: &mut Budget,
    ) -> (BTreeSet<Stack>, bool) {
        let mut pending: BinaryHeap<_> = stacks.iter().map(|one| Reverse((one.len(), one.clone()))).collect();
        let (mut after, mut seen, mut runs_out) = (BTreeSet::new(), HashSet::new(), false);
        while let Some(Reverse((_, mut stack))) = pending.pop() {
            if after.len() == MAX_STACKS || seen.len() == MAX_EXPANSIONS || budget.spend(1).is_none() {
                break;
            }
            match stack.pop() {
                None => runs_out = true,
                Some(Symbol::Rule(rule)) if seen.insert((rule, stack.clone())) => {
                    for alternative in self.predictor.alternatives(rule, token) {
                        let expanded = self.push(&stack, ProductionId { rule, alternative });
                        pending.push(Reverse((expanded.len(), expanded)));
                    }
                }
                Some(top) if top == Symbol::Terminal(token) => _ = after.insert(stack),
                Some(_) => {}
            }
        }
        (after, runs_out)
    }

    /// The stacks after any match of a rule, if each takes that match by the same rule or cannot take it at all.
    pub fn skip(
        &self,
        stacks: &BTreeSet<Stack>,
        skipped: RuleId,
        budget: &mut Budget,
    ) -> Option<BTreeSet<Stack>> {
        let (index, first) = (self.index, self.index.sets.first(skipped));
        let (mut pending, mut after): (Vec<Stack>, _) = (stacks.iter().cloned().collect(), BTreeSet::new());
        let mut expansions = 0;
        while let Some(mut stack) = pending.pop() {
            budget.spend(1)?;
            match stack.pop()? {
                top if top == Symbol::Rule(skipped) => _ = after.insert(stack),
                _ if index.sets.nullable(skipped) => return None,
                Symbol::Terminal(token) if !first.contains(token) => {}
                Symbol::Rule(rule)
                    if index.sets.first(rule).intersection(first).is_empty()
                        && !index.sets.nullable(rule) => {}
                // A higher rule may start with the skipped one.
                Symbol::Rule(rule)
                    if index.height(rule) > index.height(skipped) && expansions < MAX_ALIGNMENTS =>
                {
                    expansions += 1;
                    for (production, prediction) in index.productions(rule).zip(self.predictor.row(rule)) {
                        if !prediction.overruled.is_empty() {
                            return None;
                        }
                        if !prediction.taken.intersection(first).is_empty() {
                            pending.push(self.push(&stack, production));
                        }
                    }
                }
                _ => return None,
            }
        }
        Some(after)
    }

    fn push(&self, stack: &Stack, production: ProductionId) -> Stack {
        stack.iter().copied().chain(self.index.grammar.production(production).symbols().rev()).collect()
    }
}
