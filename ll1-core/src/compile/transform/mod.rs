//! `#[rewrite]`: removes left recursion and factors common prefixes, keeping every action in its order.
//!
//! Each production of the result lists its `origins`: the productions as written that it takes, outermost
//! first. Whatever cannot be mended is left as it was, for `#[prefer]`, `#[lookahead]` or a refusal.

mod actions;
mod attempt;
mod branches;
mod budget;
mod factor;
mod follow_last;
mod helpers;
mod input;
mod leading_lists;
mod left_recursion;
mod map_back;
mod plan;
mod rewritten;
mod sharing;
mod states;

use super::size;
use super::{Lowered, MAX_TABLE_INDEX, RoleKind, RuleSpec, Scheme, Spec};
use crate::{ProductionId, RuleId, Sets};
use sharing::EqualHelpers;
use std::collections::{BTreeSet, HashMap};

pub use attempt::MAX_DELAY;
pub use budget::MAX_FACTORING_STEPS;
pub use factor::MAX_ROUNDS;
pub(super) use map_back::OriginMap;
pub(super) use rewritten::Rewritten;
pub use states::MAX_NESTING;

/// Rewrites the marked rules of a well-formed grammar.
pub(super) fn rewrite(spec: &Spec, lowered: &Lowered, sets: &Sets) -> Rewritten {
    let mut unfactored = remove_left_recursion(spec, lowered.scheme.clone(), sets);
    if !unfactored.cycles_left.is_empty() {
        return unfactored;
    }
    // Factoring moves a decision past those in the common prefix, and so changes which reading wins a tie. It can
    // also put one before a `do`, where the next token is not yet what it will be.
    let keeps_decisions = spec.is_general || spec.lexer.has_state;
    if keeps_decisions && spec.rules.iter().all(|rule| rule.any_lookahead) {
        helpers::drop_unused_helpers(&mut unfactored.scheme);
        return unfactored;
    }
    let factored = |mut result: Rewritten, equal: &EqualHelpers, is_wanted: &dyn Fn(&RuleSpec) -> bool| {
        factor::factor(spec, &mut result, equal, is_wanted);
        helpers::drop_unused_helpers(&mut result.scheme);
        result
    };
    let best = |is_wanted: &dyn Fn(&RuleSpec) -> bool| {
        let plain = factored(unfactored.clone(), &EqualHelpers::default(), is_wanted);
        if plain.failures == 0 {
            return plain;
        }
        // A shared item builds a value wherever one of its uses needs that, so sharing comes second.
        let mut scheme = lowered.scheme.clone();
        let equal = sharing::share(spec, &mut scheme, &plain.involved);
        if scheme.shared_items.is_empty() {
            return plain;
        }
        let shared = factored(remove_left_recursion(spec, scheme, sets), &equal, is_wanted);
        let rules: Vec<RuleId> = shared.scheme.grammar.rules().collect();
        if helpers::has_nested_helpers(&shared.scheme, &rules) {
            return plain;
        }
        if shared.failures < plain.failures {
            shared
        } else {
            Rewritten { runner_up: Some(Box::new(shared)), ..plain }
        }
    };
    if !keeps_decisions {
        let result = best(&|_| true);
        if spec.rules.iter().all(|rule| !rule.any_lookahead) || fits_in_table(&result.scheme) {
            return result;
        }
    }
    best(&|rule| !rule.any_lookahead)
}

/// An operator rule has the productions of its `Operand` once more in a table, so they count twice.
fn fits_in_table(scheme: &Scheme) -> bool {
    let copies = |id: ProductionId| 1 + usize::from(scheme.role(id.rule).kind == RoleKind::Operand);
    scheme.grammar.productions().map(|(id, _)| copies(id)).sum::<usize>() <= MAX_TABLE_INDEX
        && !size::has_too_many_cells(scheme, &Sets::new(&scheme.grammar))
}

fn remove_left_recursion(spec: &Spec, mut scheme: Scheme, sets: &Sets) -> Rewritten {
    // The user wrote no part of the helper for a name, so no problem may point there.
    for rule in
        scheme.grammar.rules().filter(|rule| !matches!(scheme.roles[rule.index()].kind, RoleKind::Name(_)))
    {
        for (alternative, production) in scheme.grammar.alternatives_mut(rule).iter_mut().enumerate() {
            production.origins = vec![ProductionId { rule, alternative }];
        }
    }
    let mut result = Rewritten {
        scheme,
        marked: spec.rules.iter().map(|rule| rule.rewrite).collect(),
        cycles_left: HashMap::new(),
        left_recursive: BTreeSet::new(),
        failures: 0,
        reasons: HashMap::new(),
        involved: BTreeSet::new(),
        runner_up: None,
    };
    left_recursion::remove(spec, &mut result, sets);
    result
}
