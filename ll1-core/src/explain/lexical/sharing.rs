//! Finds the places where derivations that `#[lookahead]` follows together are in different valid-token sets.

use super::contexts::Contexts;
use super::derivation::{Derivation, Deriver};
use crate::compile::ValidSetId;
use crate::lookahead::Decision;
use crate::{RuleId, TerminalId};
use std::collections::{BTreeSet, HashSet, VecDeque};

/// How many sets of derivations are looked at for one decision.
const MAX_SETS: usize = 50;

/// Each a derivation, and the valid-token set of another one after the same tokens.
pub(super) fn places(deriver: &Deriver<'_>, contexts: &Contexts<'_>) -> Vec<(Derivation, ValidSetId)> {
    let compiled = deriver.compiled;
    let (mut places, mut known) = (Vec::new(), HashSet::new());
    for rule in compiled.scheme.grammar.rules() {
        for branches in shared_prefixes(deriver, contexts, rule) {
            let valid_sets: BTreeSet<ValidSetId> = branches.iter().map(|branch| branch.valid_set).collect();
            for branch in branches {
                let others = valid_sets.iter().filter(|&&valid_set| {
                    valid_set != branch.valid_set && known.insert((branch.top(), branch.valid_set, valid_set))
                });
                places.extend(others.map(|&valid_set| (branch.clone(), valid_set)));
            }
        }
    }
    places
}

/// The sets of derivations that are left after the same tokens, where one token does not decide `rule`.
fn shared_prefixes(deriver: &Deriver<'_>, contexts: &Contexts<'_>, rule: RuleId) -> Vec<Vec<Derivation>> {
    let compiled = deriver.compiled;
    let peeks = compiled.table.row(rule).iter().filter(|(_, decision)| matches!(decision, Decision::Peek(_)));
    let open = compiled.open.row(rule).into_iter().flat_map(|row| row.keys());
    let firsts: Vec<TerminalId> = peeks.map(|(terminal, _)| terminal).chain(open).copied().collect();
    let Some(start) = firsts.first().and_then(|_| contexts.descend(rule, std::iter::empty())) else {
        return Vec::new();
    };
    let (mut sets, mut seen) = (Vec::new(), HashSet::new());
    let mut pending = VecDeque::from([(vec![start], firsts)]);
    while let Some((branches, terminals)) = pending.pop_front().filter(|_| sets.len() < MAX_SETS) {
        for terminal in terminals {
            let next: Vec<Derivation> =
                branches.iter().flat_map(|branch| deriver.shift(branch, terminal)).collect();
            if next.len() < 2
                || !seen.insert(Vec::from_iter(next.iter().map(|branch| (branch.top(), branch.valid_set))))
            {
                continue;
            }
            let expected: BTreeSet<_> =
                next.iter().flat_map(|it| Vec::from_iter(deriver.expected(it).iter())).collect();
            pending.push_back((next.clone(), expected.into_iter().collect()));
            sets.push(next);
        }
    }
    sets
}
