//! The branches of a state, and the tokens that they compete for.

use crate::compile::RewriteFailure;
use crate::graph;
use crate::{Production, TerminalId, TerminalSet};
use std::collections::HashMap;

/// A production, and the first tokens on which it is taken. A nullable one always has its whole FIRST set.
#[derive(Clone)]
pub(super) struct Branch {
    pub(super) production: Production,
    pub(super) tokens: TerminalSet,
    /// The place of the first production of the state that it comes from. Ties are broken in this order.
    pub(super) rank: usize,
}

/// A branch that is finished.
pub(super) struct NewProduction {
    pub(super) production: Production,
    /// The first tokens that it has lost to a copy.
    pub(super) excluded_first: TerminalSet,
}

/// Several branches that start with one token.
pub(super) struct FirstConflict {
    pub(super) token: TerminalId,
    /// Their indices, in order.
    pub(super) conflicting: Vec<usize>,
    /// Every token that just these start with.
    pub(super) tokens: TerminalSet,
    /// Whether they share no token at all with another branch.
    pub(super) is_isolated: bool,
}

impl FirstConflict {
    /// The conflict on the first token that has one and is not in `left`.
    pub(super) fn next(branches: &[Branch], left: &TerminalSet) -> Option<Self> {
        let mut tokens = conflicting_tokens(branches.iter().map(|branch| &branch.tokens)).without(left);
        let token = tokens.iter().next()?;
        let (mut conflicting, mut ours, mut others) = (Vec::new(), TerminalSet::new(), left.clone());
        for (index, branch) in branches.iter().enumerate() {
            if branch.tokens.contains(token) {
                conflicting.push(index);
                tokens = tokens.intersection(&branch.tokens);
                ours.insert_all(&branch.tokens);
            } else {
                others.insert_all(&branch.tokens);
            }
        }
        Some(Self {
            token,
            conflicting,
            tokens: tokens.without(&others),
            is_isolated: ours.intersection(&others).is_empty(),
        })
    }
}

/// Sorts branches into groups that have no token in common, so that a step need not look at them all.
pub(super) fn independent_groups(branches: Vec<Branch>) -> Vec<Vec<Branch>> {
    let mut neighbours = vec![Vec::new(); branches.len()];
    let mut claimants = HashMap::new();
    for (index, branch) in branches.iter().enumerate() {
        for token in branch.tokens.iter() {
            let first = *claimants.entry(token).or_insert(index);
            neighbours[first].push(index);
            neighbours[index].push(first);
        }
    }
    let group_of = graph::component_indices(&neighbours);
    let mut groups = vec![Vec::new(); group_of.iter().max().map_or(0, |last| last + 1)];
    for (branch, group) in branches.into_iter().zip(group_of) {
        groups[group].push(branch);
    }
    groups
}

/// Takes `tokens` from the chosen branches, and puts the `replacements` of each before what is left of it.
pub(super) fn replace(
    branches: &mut Vec<Branch>,
    chosen: &[usize],
    tokens: &TerminalSet,
    mut replacements: impl FnMut(&Branch) -> Result<Vec<Branch>, RewriteFailure>,
) -> Result<(), RewriteFailure> {
    for (index, mut branch) in std::mem::take(branches).into_iter().enumerate() {
        if chosen.binary_search(&index).is_ok() {
            branches.extend(replacements(&branch)?);
            branch.tokens = branch.tokens.without(tokens);
            if branch.tokens.is_empty() {
                continue;
            }
        }
        branches.push(branch);
    }
    Ok(())
}

/// The tokens that are in more than one of the sets.
pub(super) fn conflicting_tokens<'a>(claims: impl IntoIterator<Item = &'a TerminalSet>) -> TerminalSet {
    let (mut claimed, mut conflicting_tokens) = (TerminalSet::new(), TerminalSet::new());
    for claim in claims {
        conflicting_tokens.insert_all(&claim.intersection(&claimed));
        claimed.insert_all(claim);
    }
    conflicting_tokens
}
