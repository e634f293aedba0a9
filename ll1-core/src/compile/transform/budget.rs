//! How much work factoring may take. Each rule has a budget of its own, so none depends on the order of rules.

use crate::compile::{Scheme, Spec};
use crate::{RuleId, graph};
use std::collections::BTreeSet;

/// How many symbols one attempt on one rule may write. All attempts on the rule may write twice as many.
pub const MAX_FACTORING_STEPS: usize = 100_000;

/// The same where factoring is not needed, or the grammar is refused anyway.
const QUICK_STEPS: usize = 2_000;

/// What a rule gets on top for each symbol: of the grammar, or for a quick attempt, of the rule.
const STEPS_PER_SYMBOL: usize = 32;

/// After this many rules have spent their budget in vain, the others get only a quick attempt.
const MAX_HOPELESS_RULES: usize = 4;

/// The steps for one rule.
pub(super) struct Steps {
    pub(super) per_attempt: usize,
    pub(super) left: usize,
    /// The user's rules because of which it has less than its due.
    pub(super) cut_by: BTreeSet<RuleId>,
}

pub(super) struct Budgets<'a> {
    spec: &'a Spec,
    symbols: usize,
    /// By the index of a user's rule: whether factoring can change only its speed.
    is_optional: Vec<bool>,
    /// The user's rules that are too large to factor, and have nothing else to decide by.
    hopeless: BTreeSet<RuleId>,
}

impl<'a> Budgets<'a> {
    /// Under `#[lookahead(any)]` a rule needs no factoring, unless that decides what a `#[prefer]` applies to: in
    /// `S -> #[prefer] "if" S "else" S | "if" S | "x"`, it gives the `else` to the inner `if`. Adding the attribute
    /// must not change a tree, so a rule that leads to a `#[prefer]` is factored as it is without it.
    pub(super) fn new(spec: &'a Spec, scheme: &Scheme) -> Self {
        let (mut users, mut preferring, mut symbols) = (vec![Vec::new(); scheme.roles.len()], Vec::new(), 0);
        for (id, production) in scheme.grammar.productions() {
            symbols += production.body.len();
            preferring.extend(production.preferred.then_some(id.rule.index()));
            for used in production.rules() {
                users[used.index()].push(id.rule.index());
            }
        }
        let mut is_optional: Vec<bool> = spec.rules.iter().map(|rule| rule.any_lookahead).collect();
        for (role, leads_to_preference) in scheme.roles.iter().zip(graph::reachable(&users, preferring)) {
            is_optional[role.owner.index()] &= !leads_to_preference;
        }
        Self { spec, symbols, is_optional, hopeless: BTreeSet::new() }
    }

    pub(super) fn steps(&self, scheme: &Scheme, rule: RuleId) -> Steps {
        let is_optional = self.is_optional[scheme.role(rule).owner.index()];
        if !is_optional && self.hopeless.len() < MAX_HOPELESS_RULES {
            let left = 2 * MAX_FACTORING_STEPS + STEPS_PER_SYMBOL * self.symbols;
            return Steps { per_attempt: MAX_FACTORING_STEPS, left, cut_by: BTreeSet::new() };
        }
        let symbols: usize = scheme.grammar.alternatives(rule).iter().map(|it| it.body.len()).sum();
        let per_attempt = MAX_FACTORING_STEPS.min(QUICK_STEPS + STEPS_PER_SYMBOL * symbols);
        let cut_by = if is_optional { BTreeSet::new() } else { self.hopeless.clone() };
        Steps { per_attempt, left: 2 * per_attempt, cut_by }
    }

    /// Notes that a conflict of this user's rule, with no `#[prefer]` in it, was too large to factor.
    pub(super) fn note_exhausted(&mut self, owner: RuleId) {
        let rule = &self.spec.rules[owner.index()];
        if rule.lookahead == 1 && !rule.any_lookahead && self.hopeless.len() < MAX_HOPELESS_RULES {
            self.hopeless.insert(owner);
        }
    }
}
