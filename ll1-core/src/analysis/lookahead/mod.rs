//! Strong LL(k): decisions that look past the next token, only in the cells that need it.

use super::{Grammar, PredictiveTable, RuleId, Sets, TerminalId};
use std::collections::BTreeMap;
use std::prelude::rust_2024::*;

/// What the parser does on a terminal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Decision {
    /// Take this alternative, counted from 0.
    Predict(usize),
    /// Look at the terminal after it. The keys are all that any remaining alternative allows there.
    Peek(Choices),
    /// These alternatives are still rivals at the greatest depth allowed.
    Conflict(Vec<usize>),
}

/// The decision for each terminal that is not an error.
pub type Choices = BTreeMap<TerminalId, Decision>;

/// The table that a parser runs: `#[prefer]` is applied, and cells are as deep as they need to be.
#[derive(Clone, Debug)]
pub struct LookaheadTable {
    rows: Vec<Choices>,
}

impl LookaheadTable {
    /// The table for one token of lookahead.
    pub fn shallow(grammar: &Grammar, sets: &Sets) -> Self {
        let table = PredictiveTable::new(grammar, sets);
        let row = |rule| {
            table.row(rule).map(|(terminal, rivals)| (terminal, settle(grammar, rule, rivals))).collect()
        };
        Self { rows: grammar.rules().map(row).collect() }
    }

    /// The decisions of one rule.
    pub fn row(&self, rule: RuleId) -> &Choices {
        &self.rows[rule.index()]
    }
}

/// A lone alternative wins, and so does the only preferred one.
fn settle(grammar: &Grammar, rule: RuleId, rivals: &[usize]) -> Decision {
    let is_preferred = |&alternative: &usize| grammar.alternatives(rule)[alternative].preferred;
    let preferred: Vec<usize> = rivals.iter().copied().filter(is_preferred).collect();
    match (rivals, preferred.as_slice()) {
        (&[winner], _) | (_, &[winner]) => Decision::Predict(winner),
        (_, []) => Decision::Conflict(rivals.to_vec()),
        _ => Decision::Conflict(preferred),
    }
}
