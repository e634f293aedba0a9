//! Rules that derive each other and nothing more, as in `a: b | 'x'; b: a c?;`. They all have one language.

use super::nonempty::Emptiness;
use crate::import::expr::{Count, Expr};
use crate::import::model::Grammar;
use ll1_core::graph;
use std::collections::BTreeSet;

/// The rules of each such cycle, in order.
pub fn find(grammar: &Grammar, emptiness: &Emptiness) -> Vec<Vec<usize>> {
    let indices = grammar.rule_indices();
    let alone = |body| names_alone(body, emptiness).into_iter().filter_map(|name| indices.get(name).copied());
    let units: Vec<Vec<usize>> =
        grammar.rules.iter().map(|rule| rule.bodies().flat_map(alone).collect()).collect();
    let mut cycles = graph::components(&units);
    cycles.retain(|component| graph::is_cycle(&units, component));
    cycles.iter_mut().for_each(|cycle| cycle.sort_unstable());
    cycles
}

/// The names that can be all of a match.
fn names_alone<'a>(expr: &'a Expr, emptiness: &Emptiness) -> Vec<&'a str> {
    let mut parts: Vec<&Expr> = expr.children().iter().collect();
    match expr {
        Expr::Name(name) => return vec![name],
        Expr::Sequence(items) => {
            match items.iter().filter(|item| !emptiness.is_empty_at_end(item)).collect::<Vec<_>>()[..] {
                [] => {}
                [only] => parts = vec![only],
                _ => parts.clear(),
            }
        }
        _ => {}
    }
    parts.into_iter().flat_map(|part| names_alone(part, emptiness)).collect()
}

pub struct Cycle<'a> {
    /// None of them can be empty.
    pub members: BTreeSet<String>,
    pub emptiness: &'a Emptiness,
}

impl Cycle<'_> {
    /// All that `expr` matches, except where it is one member alone.
    pub fn without_units(&self, expr: &Expr, nonempty: &mut dyn FnMut(&Expr) -> Expr) -> Expr {
        if !names_alone(expr, self.emptiness).into_iter().any(|name| self.members.contains(name)) {
            return expr.clone();
        }
        match expr {
            Expr::Name(_) => Expr::NEVER,
            Expr::Repeat(body, repetition) => {
                let once = self.without_units(body, nonempty);
                let more =
                    Expr::sequence([(**body).clone(), (**body).clone().repeat(repetition.with(Count::Plus))]);
                let more = (repetition.count != Count::Optional).then_some(more);
                Expr::choice(
                    more.into_iter()
                        .chain([once])
                        .chain((repetition.count != Count::Plus).then_some(Expr::EMPTY)),
                )
            }
            // Halves keep the recursion shallow.
            Expr::Sequence(items) => {
                let halves = items.split_at(items.len() / 2);
                let [left, right] = [halves.0, halves.1].map(|half| Expr::sequence(half.iter().cloned()));
                Expr::choice([
                    Expr::sequence([nonempty(&left), nonempty(&right)]),
                    Expr::sequence([self.without_units(&left, nonempty), self.emptiness.empty_part(&right)]),
                    Expr::sequence([self.emptiness.empty_part(&left), self.without_units(&right, nonempty)]),
                ])
            }
            _ => Expr::choice(expr.children().iter().map(|part| self.without_units(part, nonempty))),
        }
    }
}
