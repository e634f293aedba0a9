//! Brings hidden left recursion to the front, and removes rules that derive just themselves.
//!
//! With a new rule `N'` for the sentences of `N` but the empty one, `A -> N A x` becomes
//! `A -> N' A x | A x`, and `A -> A N` becomes `A -> A N' | A`. Rules on a cycle of unit productions,
//! as in `A -> B; B -> A`, all derive the same, so one of them takes over the others' productions.

use super::limit::{Budget, RewriteError};
use crate::graph;
use crate::{Grammar, Production, RuleId, Sets, Symbol};
use std::collections::{BTreeMap, BTreeSet};

/// What keeps the left-corner transform from a cycle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RecursionObstacle {
    /// A member stands behind symbols that can be empty.
    Hidden,
    /// A member derives itself and nothing more.
    Circular,
}

/// What is wrong with a sorted cycle, if anything.
pub(crate) fn recursion_obstacle(
    grammar: &Grammar,
    sets: &Sets,
    cycle: &[RuleId],
) -> Option<RecursionObstacle> {
    let mut becomes = vec![Vec::new(); cycle.len()];
    for (head, &rule) in cycle.iter().enumerate() {
        for production in grammar.alternatives(rule) {
            if sets.leading(&production.body).iter().skip(1).any(|symbol| is_member(cycle, symbol)) {
                return Some(RecursionObstacle::Hidden);
            }
            becomes[head]
                .extend(corner(cycle, production).filter(|_| sets.nullable_word(&production.body[1..])));
        }
    }
    graph::components(&becomes)
        .iter()
        .any(|part| graph::is_cycle(&becomes, part))
        .then_some(RecursionObstacle::Circular)
}

/// The index in a sorted cycle of the member that a production starts with.
pub(crate) fn corner(cycle: &[RuleId], production: &Production) -> Option<usize> {
    match production.body.first()? {
        Symbol::Rule(rule) => cycle.binary_search(rule).ok(),
        _ => None,
    }
}

fn is_member(cycle: &[RuleId], symbol: &Symbol) -> bool {
    matches!(symbol, Symbol::Rule(rule) if cycle.binary_search(rule).is_ok())
}

/// Leaves no cycle with a [`RecursionObstacle`]. Gives the rule that each new one comes from.
pub(super) fn expose_hidden_recursion(
    grammar: &mut Grammar,
    sets: &Sets,
    cycles: &[Vec<RuleId>],
    budget: &mut Budget,
) -> Result<Vec<RuleId>, RewriteError> {
    let original = grammar.clone();
    let mut cycle_of = BTreeMap::new();
    for cycle in cycles.iter().filter(|cycle| recursion_obstacle(&original, sets, cycle).is_some()) {
        cycle_of.extend(cycle.iter().map(|&member| (member, cycle.as_slice())));
    }
    let mut non_empty = NonEmpty { grammar, sets, variants: BTreeMap::new(), sources: Vec::new() };
    for (&member, cycle) in &cycle_of {
        let productions = match non_empty.rule(member) {
            same if same == member => non_empty.productions(&original, member, cycle, budget)?,
            _ if sets.first(member).is_empty() => vec![Production::default()],
            variant => vec![Production::new(vec![Symbol::Rule(variant)]), Production::default()],
        };
        *non_empty.grammar.alternatives_mut(member) = productions;
    }
    let mut done = 0;
    while let Some(&source) = non_empty.sources.get(done) {
        let cycle = cycle_of.get(&source).copied().unwrap_or_default();
        let productions = non_empty.productions(&original, source, cycle, budget)?;
        *non_empty.grammar.alternatives_mut(non_empty.variants[&source]) = productions;
        done += 1;
    }
    let sources = non_empty.sources;
    merge_unit_cycles(grammar);
    Ok(sources)
}

/// Rewrites words so that their first symbol is not nullable.
struct NonEmpty<'a> {
    grammar: &'a mut Grammar,
    sets: &'a Sets,
    /// For a nullable rule, the new one that derives all its sentences but the empty one.
    variants: BTreeMap<RuleId, RuleId>,
    /// The keys of `variants`, in the order of the new rules.
    sources: Vec<RuleId>,
}

impl NonEmpty<'_> {
    fn rule(&mut self, rule: RuleId) -> RuleId {
        if !self.sets.nullable(rule) {
            return rule;
        }
        *self.variants.entry(rule).or_insert_with(|| {
            self.sources.push(rule);
            self.grammar.add_primed_rule(rule)
        })
    }

    /// For each symbol that can be the first to match something: its non-nullable form, and what follows it.
    fn starts<'word>(&mut self, word: &'word [Symbol]) -> Vec<(Symbol, &'word [Symbol])> {
        let mut starts = Vec::new();
        for (position, &symbol) in self.sets.leading(word).iter().enumerate() {
            let first = match symbol {
                Symbol::Terminal(_) => symbol,
                Symbol::Rule(rule) if !self.sets.first(rule).is_empty() => Symbol::Rule(self.rule(rule)),
                _ => continue,
            };
            starts.push((first, &word[position + 1..]));
        }
        starts
    }

    /// Productions for the sentences of `rule` but the empty one, with members of `cycle` only in front.
    fn productions(
        &mut self,
        original: &Grammar,
        rule: RuleId,
        cycle: &[RuleId],
        budget: &mut Budget,
    ) -> Result<Vec<Production>, RewriteError> {
        let (mut productions, mut seen) = (Vec::new(), BTreeSet::new());
        let mut add = |front: &[Symbol], rest: &[Symbol]| {
            let body = [front, rest].concat();
            budget.spend(&body)?;
            productions.extend(seen.insert(body.clone()).then(|| Production::new(body)));
            Ok(())
        };
        for Production { body, .. } in original.alternatives(rule) {
            let is_recursive = self.sets.leading(body).iter().any(|symbol| is_member(cycle, symbol));
            if !is_recursive && !self.sets.nullable_word(body) {
                add(&[], body)?;
                continue;
            }
            for (first, rest) in self.starts(body) {
                if is_recursive && self.sets.nullable_word(rest) {
                    self.starts(rest)
                        .into_iter()
                        .try_for_each(|(second, rest)| add(&[first, second], rest))?;
                    add(&[first], &[])?;
                } else {
                    add(&[first], rest)?;
                }
            }
        }
        Ok(productions)
    }
}

/// In each cycle of productions such as `A -> B`, the first rule takes over the others' productions.
fn merge_unit_cycles(grammar: &mut Grammar) {
    let units = |rule| grammar.alternatives(rule).iter().filter_map(unit).map(RuleId::index).collect();
    let successors: Vec<Vec<usize>> = grammar.rules().map(units).collect();
    for component in graph::components(&successors) {
        if !graph::is_cycle(&successors, &component) {
            continue;
        }
        let members: BTreeSet<RuleId> = component.into_iter().map(RuleId::new).collect();
        let representative = *members.first().expect("a component has a member");
        let mut seen: BTreeSet<Vec<Symbol>> = members.iter().map(|&rule| vec![Symbol::Rule(rule)]).collect();
        let mut merged = Vec::new();
        for &member in &members {
            let unit = vec![Production::new(vec![Symbol::Rule(representative)])];
            let productions = std::mem::replace(grammar.alternatives_mut(member), unit);
            merged.extend(productions.into_iter().filter(|production| seen.insert(production.body.clone())));
        }
        *grammar.alternatives_mut(representative) = merged;
    }
}

/// The rule that is the whole body, if one is.
pub(super) fn unit(production: &Production) -> Option<RuleId> {
    match production.body[..] {
        [Symbol::Rule(rule)] => Some(rule),
        _ => None,
    }
}
