//! Factors out common prefixes: `A -> α β | α γ` becomes `A -> α A'; A' -> β | γ`.

use super::limit::{Budget, RewriteError};
use super::useless::select;
use crate::{Grammar, Production, RuleId, Symbol};
use std::collections::{BTreeMap, BTreeSet};

/// Factors until no two alternatives of a rule start with the same symbol. Equal alternatives become one.
///
/// A prefix that hides behind different rules stays where it is, since no amount of substitution uncovers
/// them all. In the macro, `#[rewrite]` goes after those too, within limits.
///
/// ```
/// use ll1_core::{Grammar, rewrite};
///
/// let grammar: Grammar = "E -> T + E | T; T -> id".parse()?;
/// assert_eq!(rewrite::left_factor(&grammar)?, "E -> T E'; E' -> + E | ε; T -> id".parse()?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If the language is empty, or the result too large.
pub fn left_factor(original: &Grammar) -> Result<Grammar, RewriteError> {
    if !original.productive()[original.start().index()] {
        return Err(RewriteError::EmptyLanguage);
    }
    let mut grammar = original.clone();
    let mut budget = Budget::default();
    let mut order = Vec::new();
    let mut pending: Vec<RuleId> = original.rules().rev().collect();
    while let Some(rule) = pending.pop() {
        order.push(rule);
        let mut suffixes = Vec::new();
        for mut group in by_first_symbol(std::mem::take(grammar.alternatives_mut(rule))) {
            if group.len() > 1 {
                let suffix = grammar.add_primed_rule(rule);
                let mut prefix = split_off_prefix(&mut group);
                prefix.body.push(Symbol::Rule(suffix));
                *grammar.alternatives_mut(suffix) = std::mem::replace(&mut group, vec![prefix]);
                suffixes.push(suffix);
            }
            budget.spend(&group[0].body)?;
            grammar.alternatives_mut(rule).append(&mut group);
        }
        pending.extend(suffixes.into_iter().rev());
    }
    Ok(select(&grammar, &order))
}

/// Groups the different productions, each group where its first member stood.
fn by_first_symbol(productions: Vec<Production>) -> Vec<Vec<Production>> {
    let mut groups: Vec<Vec<Production>> = Vec::new();
    let (mut places, mut seen) = (BTreeMap::new(), BTreeSet::new());
    for production in productions.into_iter().filter(|production| seen.insert(production.body.clone())) {
        let place = *places.entry(production.body.first().copied()).or_insert(groups.len());
        groups.resize_with(groups.len().max(place + 1), Vec::new);
        groups[place].push(production);
    }
    groups
}

/// The longest word that all the productions start with.
pub(crate) fn common_prefix<'a>(productions: impl IntoIterator<Item = &'a Production>) -> &'a [Symbol] {
    let bodies = productions.into_iter().map(|production| production.body.as_slice());
    let shared = |prefix: &'a [Symbol], body: &'a [Symbol]| {
        &prefix[..prefix.iter().zip(body).take_while(|(ours, theirs)| ours == theirs).count()]
    };
    bodies.reduce(shared).unwrap_or_default()
}

/// Cuts the common prefix off each production, and gives it as one that stands for them all.
pub(crate) fn split_off_prefix(productions: &mut [Production]) -> Production {
    let mut prefix = Production::new(common_prefix(&*productions).to_vec());
    // If all are `#[prefer]`, that moves to the prefix. Otherwise each rest keeps its own.
    prefix.preferred = productions.iter().all(|production| production.preferred);
    let mut seen = BTreeSet::new();
    for production in productions.iter_mut().rev() {
        production.body.drain(..prefix.body.len());
        production.preferred &= !prefix.preferred;
        prefix.origins.extend(production.origins.iter().rev().copied().filter(|&origin| seen.insert(origin)));
    }
    prefix.origins.reverse();
    prefix
}
