//! What can be said of the grammar alone.

use crate::{Source, marks, reading, section, verdict};
use annotate_snippets::Level;
use ll1_core::compile::{self, MAX_TABLE_CELLS, MAX_TABLE_INDEX, Spec};
use ll1_core::{Conflict, Grammar, PredictiveTable, ProductionId, RuleId, Sets, Symbol};

/// The text of a larger table would take gigabytes.
const MAX_PRINTED_CELLS: usize = 1_000_000;

/// Prints it all, and gives the least k with which the grammar is strong LL(k). An error is a limit that it passes.
pub fn report(source: &Source, output: &mut String) -> Result<Option<usize>, String> {
    let grammar = &source.located.grammar;
    let too_large = |limit, what| {
        format!(
            "error: {}: the grammar is too large: its table would have more than {limit} {what}",
            source.name
        )
    };
    if grammar.terminals().len() > MAX_TABLE_INDEX {
        return Err(too_large(MAX_TABLE_INDEX, "terminals"));
    }
    let sets = Sets::new(grammar);
    // Unlike a parser's table, this one pays only for the cells that are filled.
    let filled: usize = grammar.productions().map(|(id, it)| sets.predict_set(id.rule, &it.body).len()).sum();
    if filled > MAX_TABLE_CELLS {
        return Err(too_large(MAX_TABLE_CELLS, "cells"));
    }

    section(output, "Grammar", grammar);
    let notes = reading::notes(source);
    if !notes.is_empty() {
        section(output, "How it was read", notes.join("\n"));
    }
    let conflicts = sets_and_table(grammar, &sets, filled, output);
    section(output, "Useless rules", useless_rules(grammar));
    section(output, "Conflicts", lines(conflicts.iter().map(|cell| conflict(grammar, cell))));

    let spec = Spec::from_grammar(grammar);
    let (level, reports, is_refused) = match compile::compile(&spec) {
        Ok(compiled) => (Level::WARNING, ll1_core::explain::warnings(&spec, &compiled), false),
        Err(refusal) => (Level::ERROR, ll1_core::explain::explain(&spec, &refusal), true),
    };
    if !reports.is_empty() {
        section(output, "Explanation", marks::draw(source, &level, &reports));
    }

    let (least_k, mut verdict) = verdict::least_k(grammar, &sets, &conflicts);
    if least_k == Some(1) && is_refused {
        verdict += "It still gets no parser, because of the error above.";
    }
    section(output, "Least k", verdict);
    Ok(least_k)
}

/// Prints them, and keeps only the conflicts.
fn sets_and_table(grammar: &Grammar, sets: &Sets, filled: usize, output: &mut String) -> Vec<Conflict> {
    let table = PredictiveTable::new(grammar, sets);
    section(output, "Sets", sets.display(grammar));
    if filled > MAX_PRINTED_CELLS {
        section(
            output,
            "Table",
            format!("left out: it fills more than the limit of {MAX_PRINTED_CELLS} cells"),
        );
    } else {
        section(output, "Table", table.display(grammar));
    }
    table.conflicts()
}

fn lines(lines: impl Iterator<Item = String>) -> String {
    let text: String = lines.map(|line| line + "\n").collect();
    if text.is_empty() { "none".to_owned() } else { text }
}

pub fn name(grammar: &Grammar, rule: RuleId) -> String {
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
