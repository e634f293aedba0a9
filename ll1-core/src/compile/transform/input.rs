//! The scheme that a round of factoring inlines rules from. No attempt changes it.

use super::branches::conflicting_tokens;
use super::sharing::EqualHelpers;
use crate::compile::Scheme;
use crate::graph;
use crate::{Production, ProductionId, RuleId, Sets, Symbol, TerminalId, TerminalSet};

pub(super) struct FactorInput<'a> {
    pub(super) scheme: &'a Scheme,
    pub(super) sets: &'a Sets,
    /// By rule index.
    pub(super) follow_last: &'a [TerminalSet],
    /// By rule index.
    pub(super) heights: &'a [usize],
    pub(super) equal: &'a EqualHelpers,
}

impl FactorInput<'_> {
    /// For each production of a rule, the first tokens on which it may be taken.
    pub(super) fn claims(&self, rule: RuleId) -> Vec<TerminalSet> {
        let claim = |(alternative, production): (usize, &Production)| {
            let first = self.sets.first_of_word(&production.body);
            self.scheme.without_excluded(ProductionId { rule, alternative }, first)
        };
        self.scheme.grammar.alternatives(rule).iter().enumerate().map(claim).collect()
    }

    /// The tokens that several productions of a rule start with.
    pub(super) fn conflicting_tokens(&self, rule: RuleId) -> TerminalSet {
        conflicting_tokens(&self.claims(rule))
    }

    /// The tokens that start the same productions of a rule as `token` does.
    pub(super) fn tokens_like(&self, rule: RuleId, token: TerminalId) -> TerminalSet {
        let narrow = |like: TerminalSet, claim: &TerminalSet| {
            if claim.contains(token) { like.intersection(claim) } else { like.without(claim) }
        };
        self.claims(rule).iter().fold(self.sets.first(rule).clone(), narrow)
    }

    /// Whether FOLLOWLAST of some rule in a production of `rule` meets FIRST of what follows it there.
    pub(super) fn has_follow_conflict(&self, rule: RuleId) -> bool {
        self.scheme.grammar.alternatives(rule).iter().any(|production| {
            production.body.iter().enumerate().any(|(position, symbol)| match symbol {
                Symbol::Rule(inner) if !self.follow_last[inner.index()].is_empty() => {
                    let next = self.sets.first_of_word(&production.body[position + 1..]);
                    !self.follow_last[inner.index()].intersection(&next).is_empty()
                }
                _ => false,
            })
        })
    }
}

/// By the index of a representative: more than that of any rule that it can start with.
pub(super) fn heights(scheme: &Scheme, sets: &Sets, equal: &EqualHelpers) -> Vec<usize> {
    let representative = |rule: usize| equal.representative(RuleId::new(rule)).index();
    let mut corners = vec![Vec::new(); scheme.roles.len()];
    for (rule, own) in sets.left_corners(&scheme.grammar).into_iter().enumerate() {
        corners[representative(rule)].extend(own.into_iter().map(representative));
    }
    graph::component_indices(&corners)
}
