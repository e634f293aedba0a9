//! The new rules of one attempt. In bodies they are numbered on from the rules of the input, and stand last.

use super::actions::{Actions, pending_actions};
use super::branches::NewProduction;
use super::input::FactorInput;
use crate::compile::{ActionKind, Gap, RewriteFailure};
use crate::{Production, RuleId, Symbol, TerminalSet};
use std::collections::HashMap;

/// How deep a rule may be inlined into itself.
pub const MAX_NESTING: usize = 8;

pub(super) struct States<'a> {
    input: &'a FactorInput<'a>,
    list: Vec<FactorState>,
    known: HashMap<Key, usize>,
}

struct FactorState {
    /// What is left of the productions that it stands for, before any of it is factored.
    remainders: Vec<Production>,
    first: TerminalSet,
    nullable: bool,
    inputs: usize,
}

#[derive(PartialEq, Eq, Hash)]
struct Key {
    /// Whether `#[prefer]` decides in the state wherever it can.
    is_deferring: bool,
    /// Sorted, with their preferences.
    remainders: Vec<(Vec<Symbol>, bool)>,
}

impl<'a> States<'a> {
    pub(super) fn new(input: &'a FactorInput<'a>) -> Self {
        Self { input, list: Vec::new(), known: HashMap::new() }
    }

    pub(super) fn len(&self) -> usize {
        self.list.len()
    }

    /// Which state a rule is, unless it is a rule of the input.
    pub(super) fn index(&self, rule: RuleId) -> Option<usize> {
        rule.index().checked_sub(self.input.scheme.roles.len())
    }

    pub(super) fn remainders(&self, state: usize) -> &[Production] {
        &self.list[state].remainders
    }

    pub(super) fn inputs(&self, state: usize) -> usize {
        self.list[state].inputs
    }

    pub(super) fn used_by(&self, productions: &[NewProduction]) -> Vec<usize> {
        productions.iter().filter_map(|new| self.index(new.production.rules().next_back()?)).collect()
    }

    /// The tokens that a word can start with, and whether it can be empty.
    pub(super) fn first(&self, word: &[Symbol]) -> (TerminalSet, bool) {
        let state = match word.last() {
            Some(&Symbol::Rule(last)) => self.index(last).map(|state| &self.list[state]),
            _ => None,
        };
        let known = &word[..word.len() - usize::from(state.is_some())];
        let (mut first, mut nullable) =
            (self.input.sets.first_of_word(known), self.input.sets.nullable_word(known));
        if let (Some(state), true) = (state, nullable) {
            first.insert_all(&state.first);
            nullable = state.nullable;
        }
        (first, nullable)
    }

    /// The numbers of the gaps after which a word may start with one of `tokens`.
    pub(super) fn gaps(&self, word: &[Symbol], tokens: &TerminalSet) -> Vec<usize> {
        let has_state = matches!(word.last(), Some(&Symbol::Rule(last)) if self.index(last).is_some());
        let (known, by_gap) = (&word[..word.len() - usize::from(has_state)], self.input.sets.by_gap());
        let fits = |&gap: &usize| {
            let (first, empty) = by_gap[gap].start(known);
            !first.intersection(tokens).is_empty() || has_state && !empty.intersection(tokens).is_empty()
        };
        // Words that share only the edge of the input are left for the table to judge.
        Gap::possible(false).iter().map(|&gap| gap as usize).filter(fits).collect()
    }

    pub(super) fn find_or_add(
        &mut self,
        remainders: Vec<Production>,
        is_deferring: bool,
        actions: &Actions,
    ) -> Result<Symbol, RewriteFailure> {
        let marked = remainders.iter().map(|remainder| {
            let body = remainder.body.iter().map(|&symbol| self.input.equal.symbol(symbol));
            (body.collect(), remainder.preferred)
        });
        let mut key = Key { is_deferring, remainders: marked.collect() };
        key.remainders.sort();
        let index = *self.known.entry(key).or_insert(self.list.len());
        if index == self.list.len() {
            let (mut first, mut nullable) = (TerminalSet::new(), false);
            for remainder in &remainders {
                check_nesting(&remainder.body, actions)?;
                let start = self.first(&remainder.body);
                first.insert_all(&start.0);
                nullable |= start.1;
            }
            let inputs = self.slots_before(&remainders[0].body, actions);
            self.list.push(FactorState { remainders, first, nullable, inputs });
        }
        Ok(Symbol::Rule(RuleId::new(self.input.scheme.roles.len() + index)))
    }

    /// How many slots there are before the last part of a production, given that it leaves one.
    fn slots_before(&self, remainder: &[Symbol], actions: &Actions) -> usize {
        let inputs = |&symbol: &Symbol| match symbol {
            Symbol::Terminal(_) => Some(0),
            Symbol::Rule(rule) => match self.index(rule) {
                Some(state) => Some(self.inputs(state)),
                None => Some(self.input.scheme.role(rule).inputs),
            },
            Symbol::Action(_) => actions.get(symbol)?.kind.inputs(),
        };
        remainder.iter().rev().filter_map(inputs).fold(1, |height, inputs| height - 1 + inputs)
    }
}

/// Each level of a recursive rule leaves its action at the end, so that no state is ever met again.
fn check_nesting(body: &[Symbol], actions: &Actions) -> Result<(), RewriteFailure> {
    let mut counts = HashMap::new();
    for action in body[pending_actions(body)..].iter().filter_map(|&symbol| actions.get(symbol)) {
        if let ActionKind::Alternative { id, .. } = action.kind {
            let count = counts.entry(id).or_insert(0);
            *count += 1;
            if *count > MAX_NESTING {
                return Err(RewriteFailure::Endless);
            }
        }
    }
    Ok(())
}
