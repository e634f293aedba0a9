//! Moves actions to the right, so that a decision can be put off.

use crate::compile::{Action, ActionKind, Role};
use crate::{ActionId, Symbol};
use std::collections::HashMap;

/// The actions of a scheme, and those that a rewrite adds to them.
pub(super) struct Actions {
    pub(super) list: Vec<Action>,
    ids: HashMap<Action, ActionId>,
}

impl Actions {
    pub(super) fn new(list: &[Action]) -> Self {
        let ids = list.iter().enumerate().map(|(index, &action)| (action, ActionId::new(index)));
        Self { list: list.to_vec(), ids: ids.collect() }
    }

    /// Forgets those that a failed attempt added.
    pub(super) fn truncate(&mut self, length: usize) {
        for action in self.list.drain(length..) {
            self.ids.remove(&action);
        }
    }

    pub(super) fn get(&self, symbol: Symbol) -> Option<Action> {
        match symbol {
            Symbol::Action(id) => Some(self.list[id.index()]),
            _ => None,
        }
    }

    /// Whether an action runs no code of the user's and makes no node, so that nobody can tell when it ran.
    pub(super) fn is_unseen(&self, symbol: Symbol) -> bool {
        self.get(symbol).is_some_and(|Action { kind, .. }| {
            kind.inputs().is_some() && !matches!(kind, ActionKind::Token(_) | ActionKind::Alternative { .. })
        })
    }

    pub(super) fn is_test(&self, symbol: Symbol) -> bool {
        self.get(symbol).is_some_and(|action| matches!(action.kind, ActionKind::Test(_) | ActionKind::Do(_)))
    }

    /// Puts the tests and `do`s among the first actions before the others, so that those can be delayed. Only an operator's
    /// `MinPrecedence` stays before them.
    pub(super) fn test_first(&self, body: &mut [Symbol]) {
        let pending = pending_actions(body);
        let kind = |symbol| self.get(symbol).map(|action| action.kind);
        let has_do = body[..pending].iter().any(|&symbol| matches!(kind(symbol), Some(ActionKind::Do(_))));
        body[..pending].sort_by_key(|&symbol| match kind(symbol) {
            Some(ActionKind::MinPrecedence(_)) => (0, 0),
            Some(ActionKind::Test(number)) if !has_do => (1, number),
            Some(ActionKind::Test(_) | ActionKind::Do(_)) => (1, 0),
            _ => (2, 0),
        });
    }

    pub(super) fn symbol(&mut self, action: Action) -> Symbol {
        Symbol::Action(*self.ids.entry(action).or_insert_with(|| {
            self.list.push(action);
            ActionId::new(self.list.len() - 1)
        }))
    }

    /// Turns `{a} {b} t` into `t {a} {b}`, and gives the greatest delay that this leaves.
    pub(super) fn delay(&mut self, word: &mut [Symbol]) -> usize {
        word.rotate_right(1);
        let mut greatest = 0;
        for symbol in &mut word[1..] {
            let action = self.get(*symbol).expect("only actions stand before the symbol");
            *symbol = self.symbol(Action { delay: action.delay + 1, ..action });
            greatest = greatest.max(action.delay + 1);
        }
        greatest
    }

    /// Moves each `OpenList` among the first actions up to the symbol that needs the list. Then the
    /// first element of `X ++ ","` looks like any other `X`.
    pub(super) fn open_lists_late(&mut self, body: &mut [Symbol], roles: &[Role]) {
        for mut position in (0..pending_actions(body)).rev() {
            let Some(mut open @ Action { kind: ActionKind::OpenList(_), .. }) = self.get(body[position])
            else {
                continue;
            };
            while let Some(&next) = body.get(position + 1) {
                let (inputs, delay) = match next {
                    Symbol::Terminal(_) => (Some(0), 0),
                    Symbol::Rule(rule) => {
                        (Some(roles.get(rule.index()).map_or(usize::MAX, |role| role.inputs)), 0)
                    }
                    Symbol::Action(id) => (self.list[id.index()].kind.inputs(), self.list[id.index()].delay),
                };
                match inputs {
                    Some(inputs) if inputs + delay > open.delay => break,
                    Some(inputs) => open.delay = open.delay + 1 - inputs,
                    None => {}
                }
                body[position] = next;
                position += 1;
            }
            body[position] = self.symbol(open);
        }
    }
}

/// How many actions a word starts with.
pub(super) fn pending_actions(word: &[Symbol]) -> usize {
    word.iter().take_while(|symbol| matches!(symbol, Symbol::Action(_))).count()
}
