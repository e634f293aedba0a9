//! Finds each `#[prefer]` that has nothing to decide.

use crate::ProductionId;
use crate::compile::{Alternative, AlternativeId, Compiled, ItemId, ItemKind, Source, Spec, lower};
use std::collections::HashSet;

/// The alternatives whose `#[prefer]` decides nothing, in the rules that an entry point reaches.
pub fn unused_preferences(spec: &Spec, compiled: &Compiled) -> Vec<AlternativeId> {
    // A group that an equal one stands for has no decisions of its own to judge it by.
    let shared: HashSet<ItemId> = compiled.scheme.shared_items.iter().map(|&(item, _)| item).collect();
    let mut marked: Vec<(usize, &Alternative)> = Vec::new();
    for (index, rule) in spec.rules.iter().enumerate() {
        for alternative in &rule.alternatives {
            marked.push((index, alternative));
            alternative.visit_items(&mut |item| match &item.kind {
                ItemKind::Group(alternatives) if !shared.contains(&item.id) => {
                    marked.extend(alternatives.iter().map(|inner| (index, inner)));
                }
                _ => {}
            });
        }
    }
    marked.retain(|(_, alternative)| alternative.preferred);
    if marked.is_empty() {
        return Vec::new();
    }
    let lowered = lower(spec);
    let grammar = &compiled.scheme.grammar;
    let mut deciding = HashSet::new();
    for rule in grammar.rules() {
        let rows =
            compiled.sets.gaps().iter().map(|&gap| compiled.scheme.row_after(gap, &compiled.sets, rule));
        let cells = rows.flat_map(|row| row.into_values());
        for alternative in cells.filter(|conflicting| conflicting.len() > 1).flatten() {
            let id = ProductionId { rule, alternative };
            let production = grammar.production(id);
            if production.preferred {
                let origins = if production.origins.is_empty() { &[id][..] } else { &production.origins };
                deciding.extend(origins.iter().map(|&origin| lowered.source(origin)));
            }
        }
    }
    let reachable = lowered.scheme.grammar.reachable();
    let marked = marked.into_iter().filter(|&(rule, _)| reachable[rule]).map(|(_, marked)| marked.id);
    marked.filter(|&id| !deciding.contains(&Source::Alternative(id))).collect()
}
