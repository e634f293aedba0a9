//! From a grammar as the user wrote it to what both parsers run.
//!
//! Only `ll1-macros` and this workspace use the module, and it may change in any release.

pub mod automaton;
mod check;
mod encode;
pub mod explain;
mod from_grammar;
mod items;
mod lower;
mod modes;
mod operators;
mod pattern;
mod pipeline;
mod preferences;
mod quote;
mod refusal;
mod rewrite;
mod scheme;
mod sharing;
mod size;
mod spec;

pub use crate::analysis::notation::{Located, LocatedProduction, read_textbook};
pub use encode::{EncodedTable, MAX_TABLE_CELLS, MAX_TABLE_INDEX, encode};
pub use explain::{Mark, Place, Report, explain, warnings};
pub use lower::{Lowered, Source, lower};
pub use modes::*;
pub use operators::MOST_PRECEDENCES;
pub use pattern::*;
pub use pipeline::compile;
pub use preferences::idle_preferences;
pub use refusal::*;
pub use rewrite::{MOST_DELAY, MOST_FACTORING_STEPS, MOST_NESTING, MOST_ROUNDS};
pub use scheme::*;
pub use size::TableTooLarge;
pub use spec::*;

use crate::lookahead::LookaheadTable;
use crate::{Sets, Symbol};

/// Graph algorithms, which the code generator needs too.
pub mod graph {
    pub use crate::analysis::graph::*;
}

/// Collections that are quick to compile.
pub mod light {
    pub use crate::light::*;
}

/// A grammar with every decision settled.
#[derive(Clone, Debug)]
pub struct Compiled {
    /// The grammar that the parsers run: lowered, and rewritten where the user asked for that.
    pub scheme: Scheme,
    /// The sets of `scheme`.
    pub sets: Sets,
    /// The sets before any rewrite. Users see these for their own rules.
    pub written_sets: Sets,
    /// The decisions of `scheme`. No rule that an entry point reaches has a conflict or left recursion.
    pub table: LookaheadTable,
    /// Which contextual tokens compete where.
    pub modes: Modes,
}

impl Compiled {
    /// Whether a recursive rule before `rest` is a level of nesting. A loop that stands for operators or
    /// for left recursion is no part of the alternative as written, so it does not count.
    pub fn has_more_to_match(&self, rest: &[Symbol]) -> bool {
        rest.iter().any(|&symbol| match symbol {
            Symbol::Terminal(_) => true,
            Symbol::Action(_) => false,
            Symbol::Rule(rule) => {
                let is_loop = matches!(self.scheme.role(rule).kind, RoleKind::Tail | RoleKind::Growth);
                !(is_loop && self.sets.nullable(rule))
            }
        })
    }
}
