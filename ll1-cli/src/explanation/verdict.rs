//! Whether the grammar is LL(k), and for which k.

use ll1_core::lookahead::{LookaheadTable, MAX_K};
use ll1_core::{Conflict, Grammar, RuleId, Sets, Symbol};
use std::collections::BTreeSet;

pub fn name(grammar: &Grammar, rule: RuleId) -> String {
    grammar.spell(Symbol::Rule(rule))
}

/// The least k, and the verdict in words.
pub fn least_k(grammar: &Grammar, sets: &Sets, conflicts: &[Conflict]) -> (Option<usize>, String) {
    let unreachable: BTreeSet<RuleId> = grammar.unreachable_rules().into_iter().collect();
    let is_reached = |rule: &RuleId| !unreachable.contains(rule);
    let recursive = sets.left_recursive_rules(grammar).into_iter().flatten().filter(is_reached);
    let recursive: Vec<String> =
        recursive.map(|rule| format!("{} is left-recursive\n", name(grammar, rule))).collect();
    if !recursive.is_empty() {
        return (None, format!("The grammar is not LL(k) for any k.\n{}", recursive.concat()));
    }

    // One token at a time, so that a limit met at a large k leaves the answer for the smaller ones.
    let (mut bound, mut table, mut limit) = (1, LookaheadTable::shallow(grammar, sets), String::new());
    let rules = || grammar.rules().filter(is_reached);
    while bound < MAX_K && rules().any(|rule| table.depth(rule).is_none()) {
        match LookaheadTable::new(grammar, sets, |rule| if is_reached(&rule) { bound + 1 } else { 1 }) {
            Ok(deeper) => (bound, table) = (bound + 1, deeper),
            Err(error) => {
                limit = format!("At k = {}, {error}.\n", bound + 1);
                break;
            }
        }
    }
    let least_k = rules().all(|rule| table.depth(rule).is_some()).then_some(bound);
    let is_marked = conflicts.iter().any(|cell| is_reached(&cell.rule) && has_a_loser(grammar, cell));
    let mut verdict = match least_k {
        Some(1) if is_marked => {
            "The grammar is not LL(1), but `#[prefer]` settles each conflict in the rules in use.\n"
                .to_owned()
        }
        Some(1) if conflicts.is_empty() => "The grammar is LL(1).\n".to_owned(),
        Some(1) => "The rules in use are LL(1).\n".to_owned(),
        Some(k) if is_marked => {
            format!("The grammar is not LL(1). After what `#[prefer]` settles, the least k is {k}.\n")
        }
        Some(k) => format!("The grammar is not LL(1). It is strong LL({k}): the least k is {k}.\n"),
        None => format!("The grammar is not LL(1), nor strong LL(k) for any k up to {bound}.\n"),
    };
    for rule in rules() {
        match table.depth(rule) {
            Some(1) => {}
            Some(k) => verdict += &format!("{} needs k = {k}\n", name(grammar, rule)),
            None => verdict += &format!("{} still has a conflict at k = {bound}\n", name(grammar, rule)),
        }
    }
    let unused: BTreeSet<RuleId> =
        conflicts.iter().map(|cell| cell.rule).filter(|rule| !is_reached(rule)).collect();
    for rule in unused {
        verdict += &format!("{} has a conflict, but nothing reaches it\n", name(grammar, rule));
    }
    (least_k, verdict + &limit)
}

/// Whether `#[prefer]` takes the cell from one of its alternatives.
fn has_a_loser(grammar: &Grammar, cell: &Conflict) -> bool {
    let productions = grammar.alternatives(cell.rule);
    let preferred = cell.alternatives.iter().filter(|&&index| productions[index].preferred).count();
    (1..cell.alternatives.len()).contains(&preferred)
}
