//! Where a `do` can come before the next token.
//!
//! That token is then read again, and may turn out to be another. So a rule that has no production for it takes the
//! first that leads to the `do`, its *detour*, and no lookahead DFA reads on there.

use super::{ActionKind, Scheme};
use crate::{RuleId, Sets, Symbol};

/// By rule. It is empty in a grammar with no `do`.
#[derive(Clone, Debug, Default)]
pub struct Detours(Vec<Reach>);

#[derive(Clone, Copy, Debug)]
struct Reach {
    alternative: Option<usize>,
    is_first: bool,
    follows: bool,
}

impl Detours {
    /// Takes a `do` for a terminal, and finds it in FIRST and FOLLOW.
    pub(super) fn new(scheme: &Scheme) -> Self {
        if !scheme.actions.iter().any(|action| matches!(action.kind, ActionKind::Do(_))) {
            return Self::default();
        }
        let mut grammar = scheme.grammar.clone();
        grammar.tests.clear();
        let effect = grammar.add_terminal("do");
        for rule in scheme.grammar.rules() {
            for symbol in grammar.alternatives_mut(rule).iter_mut().flat_map(|it| &mut it.body) {
                if matches!(*symbol, Symbol::Action(id) if matches!(scheme.action(id).kind, ActionKind::Do(_)))
                {
                    *symbol = Symbol::Terminal(effect);
                }
            }
        }
        let sets = Sets::new(&grammar);
        let reach = |rule| Reach {
            alternative: grammar
                .alternatives(rule)
                .iter()
                .position(|it| sets.predict_set(rule, &it.body).contains(effect)),
            is_first: sets.first(rule).contains(effect),
            follows: sets.follow(rule).contains(effect),
        };
        Self(grammar.rules().map(reach).collect())
    }

    /// Whether the grammar has no `do`.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn alternative(&self, rule: RuleId) -> Option<usize> {
        self.0.get(rule.index())?.alternative
    }

    pub(super) fn can_start(&self, rule: RuleId) -> bool {
        self.0.get(rule.index()).is_some_and(|reach| reach.is_first)
    }

    pub(super) fn can_follow(&self, rule: RuleId) -> bool {
        self.0.get(rule.index()).is_some_and(|reach| reach.follows)
    }
}
