//! Removes unit productions, such as `A -> B`.

use super::epsilon::remove_epsilon;
use super::hidden_recursion::unit;
use super::limit::{Budget, RewriteError};
use crate::graph;
use crate::{Grammar, RuleId};
use std::collections::BTreeSet;

/// Removes every production whose body is one rule, after [`remove_epsilon`].
///
/// `A -> B` gives way to the other productions of `B`, and of every rule that `B` leads to by such steps.
/// Rules that are no longer used stay, for [`remove_useless`](super::remove_useless) to take.
///
/// ```
/// use ll1_core::{Grammar, rewrite};
///
/// let grammar: Grammar = "E -> E + T | T; T -> ( E ) | id".parse()?;
/// assert_eq!(rewrite::remove_units(&grammar)?, "E -> E + T | ( E ) | id; T -> ( E ) | id".parse()?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// As for [`remove_epsilon`]. The result can be quadratic in the size of the grammar.
pub fn remove_units(grammar: &Grammar) -> Result<Grammar, RewriteError> {
    let original = remove_epsilon(grammar)?;
    let units = |rule| original.alternatives(rule).iter().filter_map(unit).map(RuleId::index).collect();
    let successors: Vec<Vec<usize>> = original.rules().map(units).collect();

    let mut result = original.clone();
    let mut is_done = vec![false; successors.len()];
    let mut budget = Budget::default();
    // Rules in a cycle of units derive the same, and whatever else they lead to is done before them.
    for mut component in graph::components(&successors) {
        component.sort_unstable();
        let (mut productions, mut seen) = (Vec::new(), BTreeSet::new());
        for production in component.iter().flat_map(|&member| original.alternatives(RuleId::new(member))) {
            let replacements = match unit(production) {
                Some(rule) if is_done[rule.index()] => result.alternatives(rule),
                Some(_) => &[],
                None => std::slice::from_ref(production),
            };
            productions.extend(replacements.iter().filter(|new| seen.insert(&new.body)).cloned());
        }
        for member in component {
            productions.iter().try_for_each(|production| budget.spend(&production.body))?;
            result.alternatives_mut(RuleId::new(member)).clone_from(&productions);
            is_done[member] = true;
        }
    }
    Ok(result)
}
