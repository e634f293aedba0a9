//! The table of decisions.

use super::decision::{Choices, Decision};
use super::limits::{LookaheadError, TableError, check_depth};
use super::trie::TrieBuilder;
use crate::analysis::token_test::Gap;
use crate::{Grammar, RuleId, Sets, TerminalId, predictive};
use std::collections::BTreeMap;

/// The table that a parser runs: `#[prefer]` is applied, and cells are as deep as they need to be.
#[derive(Clone, Debug)]
pub struct LookaheadTable {
    rows: Vec<Choices>,
}

impl LookaheadTable {
    /// The table in which each rule may look at up to `depth(rule)` tokens.
    ///
    /// `#[prefer]` settles its conflicts at the first token. Only the cells that still conflict look further.
    ///
    /// ```
    /// use ll1_core::lookahead::{Decision, LookaheadTable};
    /// use ll1_core::{Grammar, Sets};
    ///
    /// let grammar: Grammar = "S -> a b | a c | d".parse()?;
    /// let [a, b, c, d] = ["a", "b", "c", "d"].map(|name| grammar.terminal(name).unwrap());
    /// let table = LookaheadTable::new(&grammar, &Sets::new(&grammar), |_| 2)?;
    /// let row = table.row(grammar.start());
    /// assert_eq!(row[&a], Decision::Peek([(b, Decision::Predict(0)), (c, Decision::Predict(1))].into()));
    /// assert_eq!(row[&d], Decision::Predict(2));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If a depth is out of range, or a limit is met. A conflict is no error: it stays in the table.
    pub fn new(grammar: &Grammar, sets: &Sets, depth: impl Fn(RuleId) -> usize) -> Result<Self, TableError> {
        Self::shallow(grammar, sets).with_depths(grammar, sets, depth)
    }

    /// Looks further in the cells that conflict.
    pub(crate) fn with_depths(
        mut self,
        grammar: &Grammar,
        sets: &Sets,
        depth: impl Fn(RuleId) -> usize,
    ) -> Result<Self, TableError> {
        let mut builder = None;
        for (rule, row) in grammar.rules().zip(&mut self.rows) {
            let depth = depth(rule);
            check_depth(depth).map_err(|cause| TableError { rule, cause })?;
            if depth > 1 && depth_of(row).is_none() {
                let builder = builder.get_or_insert_with(|| TrieBuilder::new(grammar, sets));
                builder.decide_row(rule, row, depth)?;
            }
        }
        Ok(self)
    }

    /// The table for one token of lookahead.
    pub fn shallow(grammar: &Grammar, sets: &Sets) -> Self {
        Self::from_rows(grammar, |rule, gap| predictive::row_after(gap, grammar, sets, rule))
    }

    /// Applies `#[prefer]` to the given rows, which depend on the gap if the grammar has tests.
    pub(crate) fn from_rows(grammar: &Grammar, cells: impl Fn(RuleId, Gap) -> predictive::Row) -> Self {
        // Row by row, since a whole `PredictiveTable` beside this one would double the memory.
        let row = |rule| {
            let decide =
                |(terminal, claimants): (_, Vec<_>)| (terminal, apply_preferences(grammar, rule, &claimants));
            let after = |gap| cells(rule, gap).into_iter().map(decide);
            if grammar.tests().is_empty() {
                return after(Gap::Space).collect();
            }
            let mut by_gap = BTreeMap::<TerminalId, Vec<_>>::new();
            for gap in Gap::ALL {
                after(gap).for_each(|(terminal, decision)| {
                    by_gap.entry(terminal).or_default().push((gap, decision))
                });
            }
            by_gap
                .into_iter()
                .filter_map(|(terminal, all)| Some((terminal, Decision::merging(all)?)))
                .collect()
        };
        Self { rows: grammar.rules().map(row).collect() }
    }

    /// Empty rows, in place of a table that is too large to build.
    pub(crate) fn blank(grammar: &Grammar) -> Self {
        Self { rows: grammar.rules().map(|_| Choices::new()).collect() }
    }

    /// Adds the row of a new rule that is a copy of this one.
    pub(crate) fn copy_row(&mut self, rule: RuleId) {
        self.rows.push(self.rows[rule.index()].clone());
    }

    /// Empties one cell, but for these decisions after some of the gaps.
    pub(crate) fn clear(&mut self, rule: RuleId, terminal: TerminalId, kept: Vec<(Gap, Decision)>) {
        match kept.is_empty() {
            true => self.rows[rule.index()].remove(&terminal),
            false => self.rows[rule.index()].insert(terminal, Decision::of_gaps(kept)),
        };
    }

    /// Empties the cells that have a conflict.
    pub(crate) fn drop_conflicts(&mut self) {
        for row in &mut self.rows {
            row.retain(|_, decision| depth_of_cell(decision).is_some());
        }
    }

    /// The decisions of one rule.
    pub fn row(&self, rule: RuleId) -> &Choices {
        &self.rows[rule.index()]
    }

    /// The most tokens that a decision of this rule looks at, or `None` if it has a conflict.
    pub fn depth(&self, rule: RuleId) -> Option<usize> {
        depth_of(self.row(rule))
    }
}

/// The least k, up to `bound`, with which the rule has no conflict.
///
/// To ask about every rule, build one [`LookaheadTable`] and read its [`depth`](LookaheadTable::depth)s.
///
/// ```
/// use ll1_core::{Grammar, Sets, lookahead::least_k};
///
/// let grammar: Grammar = "S -> a a b | a a c".parse()?;
/// let sets = Sets::new(&grammar);
/// assert_eq!(least_k(&grammar, &sets, grammar.start(), 5)?, Some(3));
/// assert_eq!(least_k(&grammar, &sets, grammar.start(), 2)?, None);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If `bound` is out of range, or a limit is met.
pub fn least_k(
    grammar: &Grammar,
    sets: &Sets,
    rule: RuleId,
    bound: usize,
) -> Result<Option<usize>, LookaheadError> {
    let table = LookaheadTable::new(grammar, sets, |other| if other == rule { bound } else { 1 });
    table.map(|table| table.depth(rule)).map_err(|error| error.cause)
}

pub(crate) fn depth_of(choices: &Choices) -> Option<usize> {
    choices.values().try_fold(1, |deepest: usize, decision| Some(deepest.max(depth_of_cell(decision)?)))
}

fn depth_of_cell(decision: &Decision) -> Option<usize> {
    match decision {
        Decision::Predict(_) => Some(1),
        Decision::Peek(deeper) => Some(usize::from(decision.by_gap().is_none()) + depth_of(deeper)?),
        Decision::Conflict(_) => None,
    }
}

/// A lone alternative wins, and so does the only preferred one.
fn apply_preferences(grammar: &Grammar, rule: RuleId, claimants: &[usize]) -> Decision {
    let is_preferred = |&alternative: &usize| grammar.alternatives(rule)[alternative].preferred;
    let preferred: Vec<usize> = claimants.iter().copied().filter(is_preferred).collect();
    match (claimants, preferred.as_slice()) {
        (&[winner], _) | (_, &[winner]) => Decision::Predict(winner),
        (_, []) => Decision::Conflict(claimants.to_vec()),
        _ => Decision::Conflict(preferred),
    }
}
