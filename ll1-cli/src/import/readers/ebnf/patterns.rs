//! The rules without recursion as patterns, and the exceptions between them.

use crate::import::expr::Expr;
use crate::import::limits::Budget;
use crate::import::model::Grammar;
use crate::import::regular::Automata;
use ll1_core::graph;
use std::collections::{BTreeMap, BTreeSet};

/// Of a rule that is written out.
const MAX_SIZE: usize = 2_000;
const MAX_DEPTH: usize = 40;

/// By name, each rule that is regular and small, with no names left in it but those of tokens to fill in.
pub struct Patterns(pub BTreeMap<String, Expr>);

impl Patterns {
    pub fn new(grammar: &Grammar, automata: &mut Automata) -> Self {
        let placeholders = grammar.lexemes.iter().map(|it| (it.name.clone(), Expr::Name(it.name.clone())));
        let (mut patterns, mut budget) = (Self(placeholders.collect()), Budget::new());
        for rule in graph::components(&grammar.rule_graph()).concat() {
            let rule = &grammar.rules[rule];
            let pattern = patterns.of(&rule.body(), automata).filter(|it| budget.spend(it.size()));
            patterns.0.extend(pattern.map(|pattern| (rule.name.clone(), pattern)));
        }
        patterns
    }

    pub fn of(&self, expr: &Expr, automata: &mut Automata) -> Option<Expr> {
        let sizes = expr.names().into_iter().map(|name| self.0.get(name).map(Expr::size));
        if sizes.sum::<Option<usize>>()? > MAX_SIZE || expr.contains(&|it| *it == Expr::End) {
            return None;
        }
        let written_out = expr.clone().map(&mut |part| match &part {
            Expr::Name(name) => self.0[name].clone(),
            Expr::Choice(_) => part.as_set().map_or(part, |set| Expr::from_set(&set)),
            Expr::Except(pair) => difference(pair, automata).unwrap_or(part),
            _ => part,
        });
        let is_exact = !written_out.contains(&|it| matches!(it, Expr::Except(_)));
        (is_exact && written_out.depth() <= MAX_DEPTH).then_some(written_out)
    }

    pub fn is_set(&self, name: &str) -> bool {
        self.0.get(name).is_some_and(|it| it.as_set().is_some())
    }
}

fn difference([all, excepted]: &[Expr; 2], automata: &mut Automata) -> Option<Expr> {
    let is_list = |it: &Expr| it.alternatives().iter().all(|it| matches!(it, Expr::Literal(_)));
    if is_list(all) && is_list(excepted) {
        let excepted = BTreeSet::from_iter(excepted.alternatives());
        return Some(Expr::choice(all.alternatives().iter().filter(|it| !excepted.contains(it)).cloned()));
    }
    automata.difference(all, excepted)?.to_pattern(&automata.alphabet, MAX_SIZE)
}

/// Puts in place of each `A - B` what it matches. `is_exact` tells whether characters can say that.
pub fn resolve_exceptions(
    grammar: &mut Grammar,
    patterns: &Patterns,
    automata: &mut Automata,
    is_exact: &dyn Fn(&str) -> bool,
) {
    let mut inexact = Vec::new();
    for rule in &mut grammar.rules {
        let (mut is_left_out, may_spell) = (false, is_exact(&rule.name));
        rule.replace(&mut |part| {
            let Expr::Except(pair) = &part else { return part };
            let exact =
                patterns.of(&part, automata).filter(|it| may_spell || !it.contains(&Expr::joins_items));
            is_left_out |= exact.is_none();
            exact.unwrap_or_else(|| pair[0].clone())
        });
        if is_left_out {
            rule.comments
                .after
                .push(format!("Left out: an exception (`A - B`) in the rule at {}", rule.place));
            inexact.push((rule.place.clone(), rule.name.clone()));
        }
    }
    for (place, name) in inexact {
        let cause = "that is not between small regular expressions of characters";
        grammar.warn(
            &place,
            format!("left out: an exception in `{name}` {cause}, so the rule takes more than it should"),
        );
    }
}
