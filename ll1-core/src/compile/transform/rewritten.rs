//! The result of `#[rewrite]`, which its steps fill in.

use crate::compile::{RewriteFailure, Scheme};
use crate::{RuleId, TerminalId, TerminalSet};
use std::collections::{BTreeSet, HashMap};

/// A scheme after the rewrite, and what the rewrite had to leave.
#[derive(Clone)]
pub(in crate::compile) struct Rewritten {
    pub(in crate::compile) scheme: Scheme,
    /// By the index of a user's rule: whether it is marked, or shares a cycle with one that is.
    pub(in crate::compile) marked: Vec<bool>,
    /// The first rule of each cycle of left recursion that is still there, and why, if it is marked.
    /// While there is one, nothing is factored and `scheme` is of no use.
    pub(in crate::compile) cycles_left: HashMap<RuleId, Option<RewriteFailure>>,
    /// The rules as written that were on the other cycles.
    pub(super) left_recursive: BTreeSet<RuleId>,
    /// How many tokens attempts have failed on.
    pub(super) failures: usize,
    /// Why, by the user's rule in which the conflict will show, and its token.
    pub(super) reasons: HashMap<(RuleId, TerminalId), Reason>,
    /// The user's rules that failed attempts looked into.
    pub(super) involved: BTreeSet<RuleId>,
    /// The rewrite with shared items, if this one was kept in its place.
    pub(in crate::compile) runner_up: Option<Box<Rewritten>>,
}

/// Why a conflict was left.
#[derive(Clone)]
pub(super) struct Reason {
    pub(super) failure: RewriteFailure,
    /// Other rules of the user's. If one of them has a problem, this conflict may go with it.
    pub(super) suspects: BTreeSet<RuleId>,
}

impl Rewritten {
    pub(super) fn give_up(&mut self, owners: &BTreeSet<RuleId>, tokens: &TerminalSet, reason: &Reason) {
        self.failures += tokens.len();
        for &owner in owners {
            self.reasons.extend(tokens.iter().map(|token| ((owner, token), reason.clone())));
        }
    }
}
