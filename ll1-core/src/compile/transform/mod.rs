//! `#[rewrite]`: removes left recursion and factors common prefixes, keeping every action in its order.
//!
//! Each production of the result lists its `origins`: the productions as written that it takes, outermost
//! first. Whatever cannot be mended is left as it was, for `#[prefer]`, `#[lookahead]` or a refusal.

mod actions;
mod attempt;
mod branches;
mod factor;
mod follow_last;
mod helpers;
mod input;
mod left_recursion;
mod map_back;
mod states;

use super::{Lowered, RewriteFailure, Scheme, Spec, lower::lower_sharing};
use crate::{ProductionId, RuleId, Sets, TerminalId, TerminalSet};
use std::collections::{BTreeMap, BTreeSet};

pub use attempt::MAX_DELAY;
pub use factor::{MAX_FACTORING_STEPS, MAX_ROUNDS};
pub(super) use map_back::Residue;
pub use states::MAX_NESTING;

/// A scheme after the rewrite, and what the rewrite had to leave.
pub(super) struct Rewritten {
    pub(super) scheme: Scheme,
    /// By the index of a user's rule: whether it is marked, or shares a cycle with one that is.
    pub(super) marked: Vec<bool>,
    /// The first rule of each cycle of left recursion that is still there, and why, if it is marked.
    /// While there is one, nothing is factored and `scheme` is of no use.
    pub(super) cycles_left: BTreeMap<RuleId, Option<RewriteFailure>>,
    /// The rules as written that were on the other cycles.
    left_recursive: BTreeSet<RuleId>,
    /// How many tokens attempts have failed on.
    failures: usize,
    /// Why, by the user's rule in which the conflict will show, and its token.
    reasons: BTreeMap<(RuleId, TerminalId), RewriteFailure>,
    /// The user's rules that failed attempts looked into.
    involved: BTreeSet<RuleId>,
}

impl Rewritten {
    fn give_up(&mut self, owners: &BTreeSet<RuleId>, tokens: &TerminalSet, reason: RewriteFailure) {
        self.failures += tokens.len();
        for &owner in owners {
            self.reasons.extend(tokens.iter().map(|token| ((owner, token), reason)));
        }
    }
}

/// Rewrites the marked rules of a well-formed grammar.
pub(super) fn rewrite(spec: &Spec, lowered: &Lowered, sets: &Sets) -> Rewritten {
    let plain = rewrite_scheme(spec, lowered.scheme.clone(), sets);
    if plain.failures == 0 {
        return plain;
    }
    // `X* "a" | X* "b"` fills two lists, and cannot be factored until they are one. Sharing also joins
    // what follows the two, which lookahead and contextual tokens feel, so it comes second.
    let scheme = lower_sharing(spec, &plain.involved).scheme;
    if scheme.shared_items.is_empty() {
        return plain;
    }
    let sets = Sets::new(&scheme.grammar);
    let shared = rewrite_scheme(spec, scheme, &sets);
    let is_better = shared.cycles_left.is_empty()
        && shared.failures < plain.failures
        && !helpers::has_nested_helpers(&shared.scheme, &shared.scheme.grammar.rules().collect::<Vec<_>>());
    if is_better { shared } else { plain }
}

fn rewrite_scheme(spec: &Spec, mut scheme: Scheme, sets: &Sets) -> Rewritten {
    for rule in scheme.grammar.rules() {
        for (alternative, production) in scheme.grammar.alternatives_mut(rule).iter_mut().enumerate() {
            production.origins = vec![ProductionId { rule, alternative }];
        }
    }
    let mut result = Rewritten {
        scheme,
        marked: spec.rules.iter().map(|rule| rule.rewrite).collect(),
        cycles_left: BTreeMap::new(),
        left_recursive: BTreeSet::new(),
        failures: 0,
        reasons: BTreeMap::new(),
        involved: BTreeSet::new(),
    };
    left_recursion::remove(&mut result, sets);
    if result.cycles_left.is_empty() {
        factor::factor(&mut result);
        helpers::drop_unused_helpers(&mut result.scheme);
    }
    result
}
