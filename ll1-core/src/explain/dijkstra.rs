//! Shortest paths in a graph whose nodes are rules.

use crate::{Grammar, RuleId};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// By rule: the least cost at which it is reached, and the last step of that way.
///
/// `relax` offers the rules that are one step on from a rule whose cost is now known.
pub(super) fn shortest_paths<Cost: Ord + Copy, Step: Ord + Copy>(
    grammar: &Grammar,
    mut offers: Vec<(Cost, RuleId, Step)>,
    mut relax: impl FnMut(RuleId, Cost, &mut Vec<(Cost, RuleId, Step)>),
) -> Vec<Option<(Cost, Step)>> {
    let mut best = vec![None; grammar.rules().len()];
    let mut queue = BinaryHeap::new();
    loop {
        while let Some(offer) = offers.pop() {
            if best[offer.1.index()].is_none() {
                queue.push(Reverse(offer));
            }
        }
        let Some(Reverse((cost, rule, step))) = queue.pop() else { return best };
        if best[rule.index()].is_none() {
            best[rule.index()] = Some((cost, step));
            relax(rule, cost, &mut offers);
        }
    }
}
