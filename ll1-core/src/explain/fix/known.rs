//! Tells whether a changed grammar has a problem that the fix should have removed, or that is new.

use crate::compile::{ItemId, Problem, Source};
use crate::explain::analysis::Analysis;
use crate::explain::causes::{Cause, causes, rule_of};
use crate::{RuleId, TerminalId};
use std::collections::HashMap;
use std::mem::{Discriminant, discriminant};

/// The problems that a fix may leave: those of the other causes.
pub(super) struct KnownProblems {
    /// By the user's rule.
    keys: HashMap<RuleId, Vec<Key>>,
    /// Items with ids from this one on were made by the fix.
    first_new: ItemId,
}

/// A part of a problem, in terms that outlast a change of the grammar.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Key {
    sort: Discriminant<Problem>,
    token: Option<TerminalId>,
    /// The group, option or list that it is in.
    item: Option<ItemId>,
    /// For a problem of one production alone: which.
    source: Option<Source>,
}

impl KnownProblems {
    pub fn new<'a>(analysis: &Analysis, others: impl Iterator<Item = &'a Cause>, first_new: ItemId) -> Self {
        let mut known = Self { keys: HashMap::new(), first_new };
        for (rule, key) in others.flat_map(|cause| keys(analysis, cause)) {
            known.keys.entry(rule).or_default().push(key);
        }
        known
    }

    /// The first cause among `problems` that is not allowed.
    pub fn first_unknown(&self, analysis: &Analysis, problems: &[Problem]) -> Option<Cause> {
        causes(analysis, problems).into_iter().find(|cause| {
            keys(analysis, cause).into_iter().any(|(rule, key)| {
                // A group that a fix copied has a new id, and the conflicts of the one that is gone.
                let is_copy_of = |old: &Key| {
                    key.item.is_some_and(|item| item >= self.first_new)
                        && Key { item: old.item, ..key } == *old
                        && old.item.is_some_and(|item| analysis.spec.find_item(rule, item).is_none())
                };
                !self.keys.get(&rule).is_some_and(|old| old.iter().any(|old| *old == key || is_copy_of(old)))
            })
        })
    }
}

fn keys(analysis: &Analysis, cause: &Cause) -> Vec<(RuleId, Key)> {
    let mut keys = Vec::new();
    for problem in &cause.problems {
        let key = Key {
            sort: discriminant(problem),
            token: None,
            source: None,
            item: analysis.item_of_helper(rule_of(problem)),
        };
        match problem {
            Problem::Conflict { terminals, .. } | Problem::AfterRewrite { terminals, .. } => {
                let rule = analysis.owner(rule_of(problem));
                keys.extend(terminals.iter().map(|token| (rule, Key { token: Some(token), ..key })));
            }
            Problem::LeftRecursion { rules, .. } | Problem::Unproductive { rules } => {
                keys.extend(rules.iter().map(|&rule| (analysis.owner(rule), key)));
            }
            Problem::EmptyBody { item, .. } => keys.push((cause.rule, Key { item: Some(*item), ..key })),
            &Problem::Operator { alternative, .. } => {
                keys.push((cause.rule, Key { source: Some(Source::Alternative(alternative)), ..key }));
            }
            &Problem::NeverTaken { production, .. } => {
                keys.push((cause.rule, Key { source: Some(analysis.lowered.source(production)), ..key }));
            }
            _ => keys.push((cause.rule, key)),
        }
    }
    keys
}
