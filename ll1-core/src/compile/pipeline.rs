//! Lower, rewrite where asked, decide, and check.

use super::check::{Checker, visit_outcomes};
use super::{AlternativeId, Compiled, ItemKind, Modes, Refusal, Source, Spec, lower};
use crate::lookahead::LookaheadTable;
use crate::{ProductionId, Sets};
use std::collections::BTreeSet;
use std::prelude::rust_2024::*;

/// Settles every decision of a grammar, or tells why that cannot be done.
pub fn compile(spec: &Spec) -> Result<Compiled, Box<Refusal>> {
    let lowered = lower(spec);
    let sets = Sets::new(&lowered.scheme.grammar);
    let table = LookaheadTable::shallow(&lowered.scheme.grammar, &sets);
    let mut checker = Checker::new(&lowered.scheme, &sets);
    checker.check_form(spec);
    checker.check_left_recursion();
    checker.check_decisions(&table);
    let problems = checker.problems;
    if !problems.is_empty() {
        return Err(Box::new(Refusal { lowered, sets, problems }));
    }
    let modes = Modes::new(spec, &lowered.scheme.grammar, &sets, &table);
    Ok(Compiled { scheme: lowered.scheme, written_sets: sets.clone(), sets, table, modes })
}

/// The alternatives whose `#[prefer]` decides nothing, in the rules that an entry point reaches.
pub fn idle_preferences(spec: &Spec, compiled: &Compiled) -> Vec<AlternativeId> {
    let mut marked = Vec::new();
    for (index, rule) in spec.rules.iter().enumerate() {
        for alternative in &rule.alternatives {
            marked.push((index, alternative));
            alternative.visit_items(&mut |item| {
                if let ItemKind::Group(alternatives) = &item.kind {
                    marked.extend(alternatives.iter().map(|inner| (index, inner)));
                }
            });
        }
    }
    marked.retain(|(_, alternative)| alternative.preferred);
    if marked.is_empty() {
        return Vec::new();
    }
    let lowered = lower(spec);
    let mut unmarked = compiled.scheme.grammar.clone();
    for rule in unmarked.rules() {
        unmarked.alternatives_mut(rule).iter_mut().for_each(|production| production.preferred = false);
    }
    let table = LookaheadTable::shallow(&unmarked, &compiled.sets);
    let mut deciding = BTreeSet::new();
    for rule in unmarked.rules() {
        for decision in table.row(rule).values() {
            visit_outcomes(decision, &mut |rivals| {
                for &alternative in rivals.iter().filter(|_| rivals.len() > 1) {
                    deciding.insert(lowered.source(ProductionId { rule, alternative }));
                }
            });
        }
    }
    let reachable = lowered.scheme.grammar.reachable(|_| true);
    let marked = marked.into_iter().filter(|&(rule, _)| reachable[rule]).map(|(_, marked)| marked.id);
    marked.filter(|&id| !deciding.contains(&Source::Alternative(id))).collect()
}
