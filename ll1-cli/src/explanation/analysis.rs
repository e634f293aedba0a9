//! What can be said of the grammar alone.

use super::subject::{Origin, Subject};
use super::verdict::{self, name};
use crate::diagnostic::{Diagnostic, Draw, Level};
use crate::invocation::has_errors;
use ll1_core::compile::{MAX_TABLE_CELLS, MAX_TABLE_INDEX};
use ll1_core::{Conflict, Grammar, PredictiveTable, ProductionId, Sets, Symbol};

pub struct Analysis {
    pub sets: Sets,
    pub table: PredictiveTable,
    /// How many cells of the table hold a production.
    pub filled: usize,
    pub conflicts: Vec<Conflict>,
    /// The macro's messages, drawn under the lines of the file.
    pub explanation: String,
    /// The least k with which the grammar is strong LL(k).
    pub least_k: Option<usize>,
    pub verdict: String,
}

impl Analysis {
    /// An error is a limit that the grammar passes.
    pub fn new(subject: &Subject) -> Result<Self, Diagnostic> {
        let grammar = &subject.grammar;
        let too_large = |limit, what| {
            let message = format!("the grammar is too large: its table would have more than {limit} {what}");
            subject.source.error(message)
        };
        if grammar.terminals().len() > MAX_TABLE_INDEX {
            return Err(too_large(MAX_TABLE_INDEX, "terminals"));
        }
        let sets = Sets::new(grammar);
        // Unlike a parser's table, this one pays only for the cells that are filled.
        let filled = grammar.productions().map(|(id, it)| sets.predict_set(id.rule, &it.body).len()).sum();
        if filled > MAX_TABLE_CELLS {
            return Err(too_large(MAX_TABLE_CELLS, "cells"));
        }
        let table = PredictiveTable::new(grammar, &sets);
        let (conflicts, diagnostics) = (table.conflicts(), subject.diagnostics());
        let (least_k, mut verdict) = verdict::least_k(grammar, &sets, &conflicts);
        match (least_k == Some(1), has_errors(&diagnostics), &subject.origin) {
            (true, true, _) => verdict += "It still gets no parser, because of the error above.",
            (false, false, Origin::Macro { .. }) => {
                verdict += "Its attributes settle every conflict, so it gets a parser."
            }
            _ => {}
        }
        let gap =
            |(index, it): (usize, &Diagnostic)| if index == 0 || it.level == Level::Note { "" } else { "\n" };
        let explanation = diagnostics
            .iter()
            .enumerate()
            .map(|pair| format!("{}{}\n", gap(pair), pair.1.render(false)))
            .collect();
        Ok(Self { sets, table, filled, conflicts, explanation, least_k, verdict })
    }
}

/// Each with its reason.
pub fn useless_rules(grammar: &Grammar) -> Vec<String> {
    let (unproductive, unreachable) = (grammar.unproductive_rules(), grammar.unreachable_rules());
    let describe = |rule| {
        let reason = match (unproductive.binary_search(&rule), unreachable.binary_search(&rule)) {
            (Ok(_), _) => "is unproductive: it derives no sentence",
            (_, Ok(_)) => "is unreachable",
            _ => "is reached only beside an unproductive rule",
        };
        format!("{} {reason}", name(grammar, rule))
    };
    grammar.useless_rules().into_iter().map(describe).collect()
}

pub fn conflict(grammar: &Grammar, Conflict { rule, terminal, alternatives, .. }: &Conflict) -> String {
    let conflicting = alternatives.iter().map(|&alternative| ProductionId { rule: *rule, alternative });
    let conflicting: Vec<String> = conflicting.map(|id| grammar.spell_production(id)).collect();
    format!(
        "({}, {}): {}",
        name(grammar, *rule),
        grammar.spell(Symbol::Terminal(*terminal)),
        conflicting.join("; ")
    )
}
