//! The states and edges of the lookahead DFAs.

use super::classes::ClassId;
use crate::analysis::ids::id;
use crate::compile::ValidSetId;
use std::collections::BTreeMap;

id! {
    /// A state of the lookahead DFAs.
    StateId
}

/// Where a token leads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Target {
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
pub struct State {
    pub valid_set: ValidSetId,
    /// A token that has no edge leaves the decision to GLL.
    pub(super) edges: BTreeMap<ClassId, Target>,
}
