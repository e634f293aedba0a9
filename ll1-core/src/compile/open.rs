//! The decisions that `#[lookahead(any)]` leaves to the run time.

use super::soft::NameReadings;
use super::{Scheme, Spec};
use crate::analysis::predictive::contested;
use crate::lookahead::{Decision, LookaheadTable};
use crate::{ProductionId, RuleId, Sets, TerminalId};
use std::collections::BTreeMap;

/// For each terminal on which several alternatives of a rule fit: those, with the winner of a tie first.
pub type OpenRow = BTreeMap<TerminalId, Vec<usize>>;

/// The *open* cells of a table: the parser follows all their alternatives until the input rules some out.
#[derive(Clone, Debug, Default)]
pub struct OpenCells {
    rows: BTreeMap<RuleId, OpenRow>,
    /// Whether the choice between tokens is left to the run time too.
    has_overlaps: bool,
}

impl OpenCells {
    /// Takes the cells of marked rules that several alternatives claim out of `table`. That includes those
    /// which `#[prefer]` has settled, since here it only breaks ties. The table keeps the gaps after which
    /// just one alternative fits.
    pub(super) fn take(spec: &Spec, scheme: &Scheme, sets: &Sets, table: &mut LookaheadTable) -> Self {
        let (grammar, mut rows) = (&scheme.grammar, BTreeMap::new());
        let (reachable, names) = (grammar.reachable(), NameReadings::new(spec, scheme));
        for rule in grammar.rules().filter(|&rule| reachable[rule.index()] && is_marked(spec, scheme, rule)) {
            let by_gap = Vec::from_iter(sets.gaps().iter().map(|&gap| scheme.row_after(gap, sets, rule)));
            let mut row = contested(&by_gap);
            for (&terminal, alternatives) in &mut row {
                // The way out of an option or a loop is its last production, so going on comes first.
                alternatives.sort_by_cached_key(|&alternative| {
                    let id = ProductionId { rule, alternative };
                    (!grammar.production(id).preferred, names.rank(id, terminal))
                });
                let settled =
                    sets.gaps().iter().zip(&by_gap).filter_map(|(gap, row)| match row.get(&terminal)?[..] {
                        [only] => Some((*gap, Decision::Predict(only))),
                        _ => None,
                    });
                table.clear(rule, terminal, settled.collect());
            }
            if !row.is_empty() {
                rows.insert(rule, row);
            }
        }
        Self { rows, has_overlaps: spec.has_overlaps() }
    }

    /// Whether the table alone makes every decision.
    pub fn is_empty(&self) -> bool {
        self.rows.is_empty() && !self.has_overlaps
    }

    /// The open cells of one rule, if it has any.
    pub fn row(&self, rule: RuleId) -> Option<&OpenRow> {
        self.rows.get(&rule)
    }

    /// Every rule that has open cells.
    pub fn rows(&self) -> impl Iterator<Item = (RuleId, &OpenRow)> {
        self.rows.iter().map(|(&rule, row)| (rule, row))
    }
}

/// Whether `#[lookahead(any)]` stands on this rule, or on the one that it helps.
pub(super) fn is_marked(spec: &Spec, scheme: &Scheme, rule: RuleId) -> bool {
    spec.rules[scheme.role(rule).owner.index()].any_lookahead
}
