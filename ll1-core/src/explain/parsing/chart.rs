//! Earley's algorithm, predicting only what the parser may take.

use super::Predictor;
use crate::compile::Gap;
use crate::explain::Sentence;
use crate::explain::budget::Budget;
use crate::{ProductionId, RuleId, Symbol, TerminalId};
use std::collections::{BTreeSet, HashMap, HashSet};

/// Every stretch of a sentence that a rule can match. The sentence has no gaps, so each test may pick its own.
pub(in crate::explain) struct Chart<'a> {
    pub(super) predictor: &'a Predictor<'a>,
    pub(super) sentence: &'a Sentence,
    /// By rule, and the position where it starts.
    calls: HashMap<(RuleId, usize), Call>,
}

#[derive(Default)]
struct Call {
    ends: BTreeSet<usize>,
    /// The items to go on with after each end.
    callers: Vec<Item>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Item {
    production: ProductionId,
    dot: usize,
    origin: usize,
}

impl<'a> Chart<'a> {
    /// None if the budget runs out.
    pub fn new(predictor: &'a Predictor<'a>, sentence: &'a Sentence, budget: &mut Budget) -> Option<Self> {
        let mut chart = Self { predictor, sentence, calls: HashMap::new() };
        let (mut pending, mut seen) = (Vec::new(), HashSet::new());
        chart.predict(sentence.entry, 0, &mut pending);
        while let Some((item, position)) = pending.pop() {
            if !seen.insert((position, item)) {
                continue;
            }
            budget.spend(1)?;
            let body = &predictor.grammar.production(item.production).body;
            let is_plain =
                |&&it: &&Symbol| matches!(it, Symbol::Action(_)) && predictor.grammar.test(it).is_none();
            let actions = body[item.dot..].iter().take_while(is_plain);
            let dot = item.dot + actions.count();
            let next = Item { dot: dot + 1, ..item };
            match body.get(dot) {
                Some(&Symbol::Rule(rule)) => {
                    let call = chart.predict(rule, position, &mut pending);
                    call.callers.push(next);
                    pending.extend(call.ends.iter().map(|&end| (next, end)));
                }
                Some(&symbol) => {
                    pending.extend(chart.ends(symbol, position).into_iter().map(|end| (next, end)))
                }
                None => {
                    let call = chart.calls.entry((item.production.rule, item.origin)).or_default();
                    if call.ends.insert(position) {
                        pending.extend(call.callers.iter().map(|&caller| (caller, position)));
                    }
                }
            }
        }
        Some(chart)
    }

    pub fn accepts(&self) -> bool {
        self.ends(Symbol::Rule(self.sentence.entry), 0).contains(&self.sentence.tokens.len())
    }

    pub(super) fn token(&self, position: usize) -> TerminalId {
        self.sentence.tokens.get(position).copied().unwrap_or(TerminalId::END)
    }

    /// The gaps before the token at `position` after which it passes the test that `symbol` may be.
    pub(super) fn passing_gaps(&self, symbol: Symbol, position: usize) -> impl Iterator<Item = Gap> {
        let (test, token) = (self.predictor.grammar.test(symbol), self.token(position));
        let possible = Gap::possible(position == 0 || token == TerminalId::END).iter().copied();
        possible.filter(move |&gap| test.is_none_or(|test| test.passes(token, gap)))
    }

    /// Where a symbol that starts at this position can end.
    pub(super) fn ends(&self, symbol: Symbol, start: usize) -> Vec<usize> {
        match symbol {
            Symbol::Action(_) => Vec::from_iter(self.passing_gaps(symbol, start).next().map(|_| start)),
            Symbol::Terminal(terminal) if terminal != self.token(start) => Vec::new(),
            Symbol::Terminal(terminal) => vec![start + usize::from(terminal != TerminalId::END)],
            Symbol::Rule(rule) => {
                self.calls.get(&(rule, start)).map_or(Vec::new(), |call| call.ends.iter().copied().collect())
            }
        }
    }

    fn predict(&mut self, rule: RuleId, origin: usize, pending: &mut Vec<(Item, usize)>) -> &mut Call {
        let (predictor, token) = (self.predictor, self.token(origin));
        self.calls.entry((rule, origin)).or_insert_with(|| {
            let item = |alternative| Item { production: ProductionId { rule, alternative }, dot: 0, origin };
            pending.extend(predictor.alternatives(rule, token).into_iter().map(|one| (item(one), origin)));
            Call::default()
        })
    }
}
