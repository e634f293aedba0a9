//! Rules that derive each other and nothing more, as in `A -> B | "x"; B -> A C?;`. They all have one language.

use super::choice::{Count, Repetition, branches, concat, inline, repeat, repeated};
use super::epsilon_free::EpsilonFree;
use super::items::{self, BLANK_ITEM, Sequence};
use crate::compile::{Alternative, Item, ItemKind};
use crate::{RuleId, graph};

/// The members of each unit cycle, sorted.
pub(super) fn find(grammar: &EpsilonFree) -> Vec<Vec<RuleId>> {
    let units = |one: &Alternative| grammar.emptiness.units(&one.items).into_iter().map(RuleId::index);
    let successors: Vec<Vec<usize>> =
        grammar.rules.iter().map(|alternatives| alternatives.iter().flat_map(units).collect()).collect();
    let mut cycles = graph::components(&successors);
    cycles.retain(|component| graph::is_cycle(&successors, component));
    cycles.iter_mut().for_each(|cycle| cycle.sort_unstable());
    cycles.into_iter().map(|cycle| cycle.into_iter().map(RuleId::new).collect()).collect()
}

/// New alternatives for each member. Rules that can be empty leave the cycle to their ε-free variants. Of other
/// rules, one takes over the alternatives of all.
pub(super) fn remove(grammar: &mut EpsilonFree, cycle: &[RuleId]) -> Vec<Vec<Alternative>> {
    if grammar.emptiness.is_empty_at_end(&[items::call(cycle[0])]) {
        let split = |&rule: &RuleId| {
            let call = [items::call(rule)];
            let choice = [grammar.non_empty(&call), grammar.emptiness.empty_part(&call)].concat();
            choice.into_iter().map(items::alternative).collect()
        };
        return cycle.iter().map(split).collect();
    }
    // An operator's attribute holds only in its own rule.
    let has_operators = |rule: &&RuleId| grammar.rules[rule.index()].iter().any(|it| it.operator.is_some());
    let keeper = *cycle.iter().find(has_operators).unwrap_or(&cycle[0]);
    let mut merged = Vec::new();
    for &member in cycle {
        for alternative in grammar.rules[member.index()].clone() {
            match without_units(grammar, &alternative.items, cycle) {
                same if member == keeper && same == [&*alternative.items] => merged.push(alternative),
                choice => merged.extend(choice.into_iter().map(items::alternative)),
            }
        }
    }
    let delegate = || vec![items::alternative(vec![items::call(keeper)])];
    cycle
        .iter()
        .map(|&member| if member == keeper { std::mem::take(&mut merged) } else { delegate() })
        .collect()
}

/// All that a sequence matches, except where one member takes all the text.
fn without_units(grammar: &mut EpsilonFree, sequence: &[Item], cycle: &[RuleId]) -> Vec<Sequence> {
    if !grammar.spend(sequence) {
        return Vec::new();
    } else if !grammar.emptiness.units(sequence).iter().any(|rule| cycle.binary_search(rule).is_ok()) {
        return branches(sequence);
    }
    let [item] = sequence else {
        // Halves keep the recursion shallow.
        let (left, right) = sequence.split_at(sequence.len() / 2);
        return [
            concat(grammar.non_empty(left), grammar.non_empty(right)),
            concat(without_units(grammar, left, cycle), grammar.emptiness.empty_part(right)),
            concat(grammar.emptiness.empty_part(left), without_units(grammar, right, cycle)),
        ]
        .concat();
    };
    match (&item.kind, repeated(item)) {
        (ItemKind::Group(inner), _) => {
            inner.iter().flat_map(|one| without_units(grammar, &one.items, cycle)).collect()
        }
        (_, Some((body, Repetition { count, lazy, .. }))) => {
            let more = repeat(branches(body), Repetition { id: BLANK_ITEM, count: Count::Plus, lazy });
            let several = (count != Count::Optional).then(|| [inline(branches(body)), inline(more)].concat());
            let none = (count != Count::Plus).then(Vec::new);
            several.into_iter().chain(without_units(grammar, body, cycle)).chain(none).collect()
        }
        _ => Vec::new(),
    }
}
