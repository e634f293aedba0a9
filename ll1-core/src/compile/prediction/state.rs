//! The states and edges of the lookahead DFAs.

use super::classes::ClassId;
use crate::analysis::ids::id;
use crate::compile::{Gap, ValidSetId};
use crate::{RuleId, TerminalId};
use std::collections::{BTreeMap, HashMap};

id! {
    /// A state of the lookahead DFAs.
    StateId
}

/// Where a token leads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Target {
    State(StateId),
    /// The token opens a bracket inside one that is being skipped. The state stays, also at the closer of this one.
    Deeper,
    Predict {
        /// The alternative's place in the open cell.
        rank: usize,
        /// Whether GLL would follow it on invalid input too. Otherwise the real callers may refuse a token that the
        /// DFA has read, and another alternative may get further.
        is_exact: bool,
    },
}

/// What an edge is taken on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Label {
    Class(ClassId),
    Gap(Gap),
}

/// A state, which reads one token, or the gap before the token that led to it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct State {
    /// None if it reads the gap.
    pub valid_set: Option<ValidSetId>,
    /// A token that has no edge leaves the decision to GLL.
    pub(super) edges: BTreeMap<Label, Target>,
}

/// What a DFA does with brackets. An open cell has one DFA of each kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kind {
    /// It reads what is in them, as far as its states go.
    Reading,
    /// It goes on after their end, so its predictions there are not exact. It runs where the other gives up.
    Skipping,
}

/// Where each open cell's own token leads.
pub type Starts = HashMap<(RuleId, TerminalId, Kind), Target>;
