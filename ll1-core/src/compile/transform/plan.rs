//! What an attempt to factor a rule is asked for, and what it gives back.

use super::branches::NewProduction;
use crate::compile::RewriteFailure;
use crate::{RuleId, TerminalId, TerminalSet};
use std::collections::BTreeSet;

/// What an attempt does not try, as earlier ones failed on it.
#[derive(Default)]
pub(super) struct Plan {
    /// First tokens of the rule after which `#[prefer]` decides wherever it can.
    pub(super) deferring: TerminalSet,
    /// First tokens of the rule whose conflicts stay.
    pub(super) left_alone: TerminalSet,
    /// Tokens whose FIRST/FOLLOW conflicts stay.
    pub(super) follow_conflicts_left: TerminalSet,
}

/// Why a state is needed.
#[derive(Clone)]
pub(super) enum StateCause {
    /// Several productions of the rule start with this token.
    FirstFirst(TerminalId),
    /// These tokens can both continue a rule and follow it.
    FirstFollow(TerminalSet),
}

/// Why an attempt failed.
pub(super) struct FactorFailure {
    pub(super) cause: StateCause,
    pub(super) reason: RewriteFailure,
    /// Whether it met a `#[prefer]`.
    pub(super) has_preference: bool,
    /// Whether its last conflict was between copies of one production, and so is a rule's inside that.
    pub(super) is_inner: bool,
    pub(super) inlined: BTreeSet<RuleId>,
}

/// The new productions of the rule. In bodies, the states are numbered on from the rules of the input.
pub(super) struct Factored {
    pub(super) productions: Vec<NewProduction>,
    /// Those in use, in order.
    pub(super) states: Vec<NewRule>,
    /// The tokens that it was about.
    pub(super) tokens: TerminalSet,
    pub(super) inlined: BTreeSet<RuleId>,
}

pub(super) struct NewRule {
    pub(super) index: usize,
    pub(super) inputs: usize,
    pub(super) productions: Vec<NewProduction>,
}
