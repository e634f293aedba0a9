//! Rules that repeat what can be empty, start with themselves behind something empty, or derive themselves.

use super::cycles::{self, Cycle};
use super::nonempty::Emptiness;
use super::unproductive::remove_uses;
use crate::import::expr::{Count, Expr};
use crate::import::limits::Budget;
use crate::import::model::{Alternative, Grammar, Names, Rule, definitions, passable};
use crate::import::scanner::Result;
use ll1_core::compile::Fixity;
use ll1_core::graph;
use std::collections::{BTreeMap, BTreeSet};

fn emptiness(rules: &[Rule]) -> Emptiness {
    Emptiness {
        nullable: passable(definitions(rules), &|_| false),
        empty_at_end: passable(definitions(rules), &|leaf| *leaf == Expr::End),
    }
}

/// For each rule, those that it can start with. The left operand of an operator does not count.
fn left_corners(grammar: &Grammar, emptiness: &Emptiness, counts_operands: bool) -> Vec<Vec<usize>> {
    let indices = grammar.rule_indices();
    let corners = |rule: &Rule| {
        let mut found = Vec::new();
        let counts =
            |it: &&Alternative| counts_operands || it.operator.is_none_or(|it| it.fixity == Fixity::Prefix);
        for alternative in rule.alternatives.iter().filter(counts) {
            alternative.body.visit_first(&|part| emptiness.is_empty_at_end(part), &mut |leaf| {
                found.extend(if let Expr::Name(name) = leaf { indices.get(name).copied() } else { None });
            });
        }
        found
    };
    grammar.rules.iter().map(corners).collect()
}

/// Whether the grammar needs `#![rewrite]`.
pub fn is_left_recursive(grammar: &Grammar) -> bool {
    let corners = left_corners(grammar, &emptiness(&grammar.rules), false);
    graph::components(&corners).iter().any(|component| graph::is_cycle(&corners, component))
}

pub fn mend(grammar: &mut Grammar) -> Result<()> {
    let emptiness = emptiness(&grammar.rules);
    let components = graph::components(&left_corners(grammar, &emptiness, true));
    let name = |&rule: &usize| grammar.rules[rule].name.clone();
    let cycles = components
        .iter()
        .enumerate()
        .flat_map(|(cycle, rules)| rules.iter().map(move |rule| (name(rule), cycle)))
        .collect();
    let mut mender = Mender {
        emptiness: &emptiness,
        cycles,
        budget: Budget::new(),
        names: grammar.taken_names(),
        indices: grammar.rule_indices(),
        helpers: BTreeMap::new(),
        wanted: Vec::new(),
    };
    grammar.rules.iter_mut().for_each(|rule| mender.rule(rule));
    loop {
        mender.add_helpers(grammar)?;
        let cycles = cycles::find(grammar, &emptiness);
        if cycles.is_empty() {
            break;
        }
        for cycle in cycles {
            mender.break_cycle(grammar, &cycle)?;
        }
    }
    // A rule that is only ever empty has a helper that derives nothing.
    let helpers: BTreeSet<String> = mender.helpers.into_values().collect();
    let productive = passable(
        definitions(&grammar.rules),
        &|leaf| !matches!(leaf, Expr::Name(name) if helpers.contains(name)),
    );
    let is_lost = |name: &String| helpers.contains(name) && !productive.contains(name);
    grammar.rules.retain(|rule| !is_lost(&rule.name));
    remove_uses(grammar, &is_lost);
    grammar.rules.iter_mut().for_each(unmark_misshapen);
    Ok(())
}

/// An alternative that has lost an operand is an ordinary one.
fn unmark_misshapen(rule: &mut Rule) {
    for alternative in &mut rule.alternatives {
        let operands = match alternative.body.items() {
            [first, .., last] => (first.is_name(&rule.name), last.is_name(&rule.name)),
            _ => (false, false),
        };
        alternative.operator.take_if(|operator| {
            operands != (operator.fixity != Fixity::Prefix, operator.fixity != Fixity::Postfix)
        });
    }
}

struct Mender<'a> {
    emptiness: &'a Emptiness,
    /// Rules that can start with each other have the same number.
    cycles: BTreeMap<String, usize>,
    budget: Budget,
    names: Names,
    indices: BTreeMap<String, usize>,
    /// For a rule that can be empty, the rule for the rest of it.
    helpers: BTreeMap<String, String>,
    /// The rules whose helpers are still to be made.
    wanted: Vec<String>,
}

impl Mender<'_> {
    fn nonempty(&mut self, expr: &Expr) -> Expr {
        self.emptiness.nonempty(expr, &mut self.budget, &mut |name, _| {
            let helper = self.helpers.entry(name.to_owned()).or_insert_with(|| {
                self.wanted.push(name.to_owned());
                let helper = self.names.fresh(&format!("{name}_nonempty"));
                self.cycles.insert(helper.clone(), self.cycles[name]);
                helper
            });
            Expr::Name(helper.clone())
        })
    }

    fn add_helpers(&mut self, grammar: &mut Grammar) -> Result<()> {
        while let Some(name) = self.wanted.pop() {
            let original = &grammar.rules[self.indices[&name]];
            let body = self.nonempty(&original.body());
            let mut helper = Rule::new(self.helpers[&name].clone(), original.place.clone(), body);
            helper.comments.before.push(format!("`{name}`, where it is not empty."));
            self.rule(&mut helper);
            grammar.rules.push(helper);
        }
        self.budget.check(&grammar.rules[0].place)
    }

    /// Rules that can be empty leave the cycle to their helpers. Of others, the first gets all the alternatives.
    fn break_cycle(&mut self, grammar: &mut Grammar, cycle: &[usize]) -> Result<()> {
        let names: Vec<String> = cycle.iter().map(|&rule| grammar.rules[rule].name.clone()).collect();
        let first = Expr::Name(names[0].clone());
        let bodies: Vec<Expr> = if self.emptiness.is_empty_at_end(&first) {
            let split = |name| Expr::choice([self.nonempty(&name), self.emptiness.empty_part(&name)]);
            names.iter().cloned().map(Expr::Name).map(split).collect()
        } else {
            let units = Cycle { members: names.iter().cloned().collect(), emptiness: self.emptiness };
            let all = cycle
                .iter()
                .map(|&rule| units.without_units(&grammar.rules[rule].body(), &mut |it| self.nonempty(it)));
            [Expr::choice(all)].into_iter().chain(std::iter::repeat_n(first, cycle.len() - 1)).collect()
        };
        self.budget.spend(bodies.iter().map(Expr::size).sum());
        self.add_helpers(grammar)?;
        for (&index, body) in cycle.iter().zip(bodies) {
            let rule = &mut grammar.rules[index];
            let old = std::mem::replace(
                &mut rule.alternatives,
                body.into_alternatives().into_iter().map(Alternative::new).collect(),
            );
            rule.comments.after.extend(old.into_iter().flat_map(|alternative| alternative.comments));
        }
        let message = format!(
            "`{}` derives itself alone, so it is rewritten: it takes the same inputs, with other trees",
            names[0]
        );
        grammar.warn(&grammar.rules[cycle[0]].place.clone(), message);
        Ok(())
    }

    fn rule(&mut self, rule: &mut Rule) {
        let cycle = self.cycles[&rule.name];
        rule.replace(&mut |part| self.repetition(part, cycle));
        for mut alternative in std::mem::take(&mut rule.alternatives) {
            let was_choice = matches!(alternative.body, Expr::Choice(_));
            let mut body = std::mem::replace(&mut alternative.body, Expr::EMPTY);
            body = self.expose(body, cycle);
            body = self.without_cycle(body, &rule.name);
            for body in if was_choice || body == Expr::NEVER { vec![body] } else { body.into_alternatives() }
            {
                let comments = std::mem::take(&mut alternative.comments);
                rule.alternatives.push(Alternative { body, comments, ..alternative });
            }
        }
    }

    /// `(a?)?` is `a?`, and `(a? b?)*` is `(a b? | b)*`.
    fn repetition(&mut self, part: Expr, cycle: usize) -> Expr {
        let Expr::Repeat(body, repetition) = &part else { return part };
        let is_nullable = self.emptiness.is_nullable(body);
        match repetition.count {
            _ if !self.emptiness.is_empty_at_end(body) => part,
            // In `a: b a?`, it may be this very option that lets `a` be empty.
            Count::Optional if is_nullable && self.starts_in(body, cycle) => {
                self.nonempty(body).repeat(*repetition)
            }
            Count::Optional if is_nullable => (**body).clone(),
            Count::Optional => part,
            Count::Plus if !is_nullable => Expr::choice([self.nonempty(body).repeat(*repetition), Expr::End]),
            _ => self.nonempty(body).repeat(repetition.with(Count::Star)),
        }
    }

    fn starts_in(&self, expr: &Expr, cycle: usize) -> bool {
        let mut does = false;
        expr.visit_first(&|part| self.emptiness.is_empty_at_end(part), &mut |leaf| {
            does |= matches!(leaf, Expr::Name(name) if self.cycles.get(name) == Some(&cycle));
        });
        does
    }

    /// In `A -> b? A c`, gives `b A c | A c`.
    fn expose(&mut self, body: Expr, cycle: usize) -> Expr {
        match body {
            _ if !self.starts_in(&body, cycle) => body,
            Expr::Choice(parts) => Expr::choice(parts.into_iter().map(|part| self.expose(part, cycle))),
            Expr::Repeat(inner, repetition) => self.expose(*inner, cycle).repeat(repetition),
            Expr::Sequence(mut parts) => {
                let mut alternatives = Vec::new();
                while self.budget.spend(parts.iter().map(Expr::size).sum()) {
                    let first = parts.remove(0);
                    let rest = Expr::sequence(parts.iter().cloned());
                    if !self.emptiness.is_empty_at_end(&first) || !self.starts_in(&rest, cycle) {
                        alternatives.push(Expr::sequence([self.expose(first, cycle), rest]));
                        break;
                    }
                    let exposed = self.expose(first.clone(), cycle);
                    alternatives.push(Expr::sequence([self.nonempty(&exposed), rest.clone()]));
                    if !self.emptiness.is_nullable(&first) {
                        alternatives.extend(self.emptiness.is_empty_at_end(&rest).then_some(Expr::End));
                        break;
                    }
                }
                Expr::choice(alternatives)
            }
            other => other,
        }
    }

    /// In `A -> A b?`, gives `A b`.
    fn without_cycle(&mut self, body: Expr, rule: &str) -> Expr {
        if let Expr::Choice(parts) = body {
            return Expr::choice(parts.into_iter().map(|part| self.without_cycle(part, rule)));
        }
        let [first, rest @ ..] = body.items() else { return body };
        let rest = Expr::sequence(rest.iter().cloned());
        let is_cycle = first.is_name(rule) && self.emptiness.is_empty_at_end(&rest);
        if is_cycle { Expr::sequence([first.clone(), self.nonempty(&rest)]) } else { body }
    }
}
