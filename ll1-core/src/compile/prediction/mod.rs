//! A lookahead DFA for each open cell, as in LL(*) (Parr and Fisher), so that the parser seldom needs GLL.
//!
//! A state is a set of configurations, which know nothing of the callers of the cell's rule. An alternative is
//! dropped when it has no configuration left, or when one that wins a tie with it takes all that it could. So on
//! valid input a prediction is the alternative that GLL would find.
//!
//! The DFAs only save time. They are built from the likeliest input outwards until a budget is spent, and GLL
//! decides whatever they lack.

mod classes;
mod minimize;
mod network;
mod subsets;

use super::{Compiled, Spec, ValidSetId};
use crate::analysis::ids::id;
use crate::{RuleId, TerminalId};
use classes::{ClassId, Classes};
use std::collections::BTreeMap;

id! {
    /// A state of the lookahead DFAs.
    StateId
}

/// Where a token leads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Target {
    State(StateId),
    Predict {
        /// The alternative's place in the open cell.
        rank: usize,
        /// Whether GLL would follow it on invalid input too. Otherwise the real callers may refuse a token that the
        /// DFA has read, and another alternative may get further.
        is_exact: bool,
    },
}

/// A state, which reads one token.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct State {
    pub valid_set: ValidSetId,
    /// A token that has no edge leaves the decision to GLL.
    edges: BTreeMap<ClassId, Target>,
}

/// The DFAs of all open cells of a grammar. They share their states.
#[derive(Default)]
pub(super) struct LookaheadDfas {
    classes: Classes,
    /// By `StateId`.
    pub states: Vec<State>,
    /// Where each open cell's own token leads.
    pub starts: BTreeMap<(RuleId, TerminalId), Target>,
}

impl LookaheadDfas {
    pub fn new(spec: &Spec, compiled: &Compiled) -> Self {
        if compiled.open.is_empty() {
            return Self::default();
        }
        let classes = Classes::new(spec, compiled);
        let (mut states, mut starts) = subsets::build(spec, compiled, &classes);
        minimize::minimize(&mut states, &mut starts);
        Self { classes, states, starts }
    }

    pub fn edges(&self, state: &State) -> impl Iterator<Item = (TerminalId, Target)> {
        state.edges.iter().flat_map(|(&class, &target)| {
            self.classes.get(class).members.iter().map(move |&terminal| (terminal, target))
        })
    }
}
