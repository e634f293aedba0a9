//! From a grammar as the user wrote it to what both parsers run.
//!
//! Only this workspace uses the module, and it may change in any release.

pub mod automaton;
mod check;
mod detours;
mod encode;
mod error;
mod ir;
mod lower;
mod open;
mod pipeline;
mod prediction;
mod size;
mod soft;
mod transform;
mod valid_sets;

pub use check::unused_preferences;
pub use detours::Detours;
pub use encode::{Addresses, EncodedTable, encode, encode_without_dfas};
pub use error::*;
pub use ir::*;
pub use ll1_runtime::__private::format::{MAX_TABLE_CELLS, MAX_TABLE_INDEX};
pub use lower::{Lowered, MAX_PRECEDENCES, OperatorFault, Source, lower};
pub use open::{OpenCells, OpenRow};
pub use pipeline::compile;
pub use size::TableTooLarge;
pub use transform::{MAX_DELAY, MAX_FACTORING_STEPS, MAX_NESTING, MAX_ROUNDS};
pub use valid_sets::*;

use crate::lookahead::LookaheadTable;
use crate::{RuleId, Sets, Symbol};

/// A grammar with every decision settled.
#[derive(Clone, Debug)]
pub struct Compiled {
    /// The grammar that the parsers run: lowered, and rewritten where the user asked for that.
    pub scheme: Scheme,
    /// The sets of `scheme`.
    pub sets: Sets,
    /// The sets before any rewrite. Users see these for their own rules.
    pub original_sets: Sets,
    /// The decisions of `scheme`. No rule that an entry point reaches has a conflict or left recursion.
    pub table: LookaheadTable,
    /// The cells that `#[lookahead(any)]` leaves to the run time. They are empty in `table`, but for some gaps.
    pub open: OpenCells,
    /// Which contextual tokens compete where.
    pub valid_sets: ValidSets,
    /// Where a `do` can come before the next token.
    pub detours: Detours,
}

impl Compiled {
    /// Whether `#[prefer]` or `#[lookahead(k)]` may keep a rule from an alternative that fits the next token.
    fn commits(&self, spec: &Spec, rule: RuleId) -> bool {
        let has_preference = self.scheme.grammar.alternatives(rule).iter().any(|it| it.preferred);
        !open::is_marked(spec, &self.scheme, rule) && (self.table.depth(rule) != Some(1) || has_preference)
    }

    /// Whether a recursive rule before `rest` is a level of nesting. A loop that stands for operators or
    /// for left recursion is no part of the alternative as written, so it does not count.
    pub fn has_more_to_match(&self, rest: &[Symbol]) -> bool {
        rest.iter().any(|&symbol| match symbol {
            Symbol::Terminal(_) => true,
            Symbol::Action(_) => false,
            Symbol::Rule(rule) => {
                let is_loop =
                    matches!(self.scheme.role(rule).kind, RoleKind::Tail | RoleKind::LeftRecursionTail);
                !(is_loop && self.sets.nullable(rule))
            }
        })
    }
}
