//! The LL(1) table and its conflicts.

use super::token_test::Gap;
use super::{Grammar, RuleId, Sets, TerminalId, TerminalSet};
use std::collections::BTreeMap;

/// For each rule and next terminal, the alternatives that fit. The grammar is LL(1) if no cell has two.
#[derive(Clone, Debug)]
pub struct PredictiveTable {
    rows: Vec<Row>,
    /// By rule: the cells that conflict. Tests of the gap may keep the alternatives of a cell apart.
    contested: Vec<Row>,
}

/// A cell of the table that several alternatives claim.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conflict {
    /// The row.
    pub rule: RuleId,
    /// The column.
    pub terminal: TerminalId,
    /// The conflicting alternatives, counted from 0, in order.
    pub alternatives: Vec<usize>,
}

impl PredictiveTable {
    /// Puts each production under FIRST of its body and, if that can be empty, under FOLLOW of its head.
    ///
    /// `#[prefer]` plays no part here: [`LookaheadTable`](crate::lookahead::LookaheadTable) applies it.
    pub fn new(grammar: &Grammar, sets: &Sets) -> Self {
        let rows = |rule| {
            let all =
                grammar.alternatives(rule).iter().map(|production| sets.predict_set(rule, &production.body));
            let by_gap = Vec::from_iter(sets.gaps().iter().map(|&gap| row_after(gap, grammar, sets, rule)));
            (row_of(all), contested(&by_gap))
        };
        let (rows, contested) = grammar.rules().map(rows).unzip();
        Self { rows, contested }
    }

    /// The alternatives of `rule` that fit when `terminal` comes next.
    pub fn cell(&self, rule: RuleId, terminal: TerminalId) -> &[usize] {
        self.rows[rule.index()].get(&terminal).map_or(&[], Vec::as_slice)
    }

    /// The filled cells of one rule.
    pub fn row(&self, rule: RuleId) -> impl Iterator<Item = (TerminalId, &[usize])> {
        self.rows[rule.index()].iter().map(|(&terminal, alternatives)| (terminal, alternatives.as_slice()))
    }

    /// Every cell with more than one alternative, row by row.
    pub fn conflicts(&self) -> Vec<Conflict> {
        let mut conflicts = Vec::new();
        for (rule, row) in (0..).map(RuleId::new).zip(&self.contested) {
            let cells = row.clone().into_iter();
            conflicts.extend(cells.map(|(terminal, alternatives)| Conflict { rule, terminal, alternatives }));
        }
        conflicts
    }
}

/// For each terminal, the alternatives that fit.
pub(crate) type Row = BTreeMap<TerminalId, Vec<usize>>;

/// The filled cells of one rule after one gap.
pub(super) fn row_after(gap: Gap, grammar: &Grammar, sets: &Sets, rule: RuleId) -> Row {
    row_of(
        grammar
            .alternatives(rule)
            .iter()
            .map(|production| sets.predict_set_after(gap, rule, &production.body)),
    )
}

/// The alternatives that share a cell with another in any of these rows.
pub(crate) fn contested(rows: &[Row]) -> Row {
    let mut all = Row::new();
    for (&terminal, alternatives) in rows.iter().flatten().filter(|(_, alternatives)| alternatives.len() > 1)
    {
        let cell = all.entry(terminal).or_default();
        cell.extend(alternatives);
        cell.sort_unstable();
        cell.dedup();
    }
    all
}

/// The filled cells of a rule whose alternatives have these predict sets.
pub(crate) fn row_of(predict_sets: impl Iterator<Item = TerminalSet>) -> Row {
    let mut cells = Row::new();
    for (alternative, predict_set) in predict_sets.enumerate() {
        for terminal in predict_set.iter() {
            cells.entry(terminal).or_default().push(alternative);
        }
    }
    cells
}
