//! What can be said of the grammar alone.

use crate::{Source, marks, section};
use annotate_snippets::Level;
use ll1_core::compile::{self, Spec};
use ll1_core::lookahead::{LookaheadTable, MAX_K};
use ll1_core::{Conflict, Grammar, PredictiveTable, ProductionId, RuleId, Sets, Symbol};
use std::collections::BTreeSet;

/// Prints it all, and gives the least k with which the grammar is strong LL(k).
pub fn report(source: &Source, output: &mut String) -> Option<usize> {
    let grammar = &source.located.grammar;
    let sets = Sets::new(grammar);
    let table = PredictiveTable::new(grammar, &sets);
    section(output, "Grammar", grammar);
    section(output, "Sets", sets.display(grammar));
    section(output, "Table", table.display(grammar));
    section(output, "Useless rules", useless_rules(grammar));

    let cells = table.conflicts();
    section(output, "Conflicts", lines(cells.iter().map(|cell| conflict(grammar, cell))));
    let spec = Spec::from_grammar(grammar);
    let (level, reports) = match compile::compile(&spec) {
        Ok(compiled) => (Level::WARNING, compile::warnings(&spec, &compiled)),
        Err(refusal) => (Level::ERROR, compile::explain(&spec, &refusal)),
    };
    if !reports.is_empty() {
        section(output, "Explanation", marks::draw(source, &level, &reports));
    }

    let (least_k, mut verdict) = least_k(grammar, &sets);
    if least_k == Some(1) && !cells.is_empty() {
        verdict += "Each conflict is settled by `#[prefer]`, or is in a rule that nothing reaches.";
    }
    section(output, "Least k", verdict);
    least_k
}

fn lines(lines: impl Iterator<Item = String>) -> String {
    let text: String = lines.map(|line| line + "\n").collect();
    if text.is_empty() { "none".to_owned() } else { text }
}

fn name(grammar: &Grammar, rule: RuleId) -> String {
    grammar.spell(Symbol::Rule(rule))
}

fn useless_rules(grammar: &Grammar) -> String {
    let (unproductive, unreachable) = (grammar.unproductive_rules(), grammar.unreachable_rules());
    lines(grammar.useless_rules().into_iter().map(|rule| {
        let reason = match (unproductive.binary_search(&rule), unreachable.binary_search(&rule)) {
            (Ok(_), _) => "is unproductive: it derives no sentence",
            (_, Ok(_)) => "is unreachable",
            _ => "is reached only beside an unproductive rule",
        };
        format!("{} {reason}", name(grammar, rule))
    }))
}

fn conflict(grammar: &Grammar, Conflict { rule, terminal, alternatives, .. }: &Conflict) -> String {
    let rivals = alternatives.iter().map(|&alternative| ProductionId { rule: *rule, alternative });
    let rivals: Vec<String> = rivals.map(|id| grammar.spell_production(id)).collect();
    format!(
        "({}, {}): {}",
        name(grammar, *rule),
        grammar.spell(Symbol::Terminal(*terminal)),
        rivals.join("; ")
    )
}

/// The least k, and the verdict in words.
fn least_k(grammar: &Grammar, sets: &Sets) -> (Option<usize>, String) {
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
    let mut verdict = match least_k {
        Some(1) => "The grammar is LL(1).\n".to_owned(),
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
    (least_k, verdict + &limit)
}
