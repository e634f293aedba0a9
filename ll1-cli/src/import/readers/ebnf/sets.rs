//! Rules that stand for a set of single characters, and the exceptions among such sets.

use crate::import::class::{Class, only_character, set_of};
use crate::import::expr::Expr;
use crate::import::model::Grammar;
use ll1_core::graph;
use regex_syntax::hir::ClassUnicode;
use std::collections::BTreeMap;

/// By the name of the rule.
pub struct CharacterSets(pub BTreeMap<String, ClassUnicode>);

impl CharacterSets {
    pub fn new(grammar: &Grammar) -> Self {
        let mut sets = Self(BTreeMap::new());
        for rule in graph::components(&grammar.rule_graph()).concat() {
            let rule = &grammar.rules[rule];
            let set = sets.of(&rule.body());
            sets.0.extend(set.map(|set| (rule.name.clone(), set)));
        }
        sets
    }

    /// Nothing unless all that it matches is one character long.
    pub fn of(&self, expr: &Expr) -> Option<ClassUnicode> {
        match expr {
            Expr::Literal(text) => only_character(text).map(set_of),
            Expr::Class(class) => Some(class.to_set()),
            Expr::Name(name) => self.0.get(name).cloned(),
            Expr::Choice(parts) => {
                let sets: Vec<ClassUnicode> =
                    parts.iter().map(|part| self.of(part)).collect::<Option<_>>()?;
                Some(ClassUnicode::new(sets.iter().flat_map(|set| set.iter().copied())))
            }
            Expr::Except(pair) => {
                let mut set = self.of(&pair[0])?;
                set.difference(&self.of(&pair[1])?);
                Some(set)
            }
            _ => None,
        }
    }
}

/// Takes characters from a set, and alternatives from a choice. No grammar can say the other exceptions.
pub fn resolve_exceptions(grammar: &mut Grammar) {
    let sets = CharacterSets::new(grammar);
    let mut inexact = Vec::new();
    for rule in &mut grammar.rules {
        let mut is_exact = true;
        rule.replace(&mut |part| match (
            &part,
            matches!(part, Expr::Except(_)).then(|| sets.of(&part)).flatten(),
        ) {
            (_, Some(set)) => Expr::class(Class::from_set(&set)),
            (Expr::Except(pair), None) => {
                let [all, excepted] = pair.each_ref().map(Expr::alternatives);
                is_exact &= all.iter().chain(excepted).all(|part| matches!(part, Expr::Literal(_)));
                let excepted: std::collections::BTreeSet<&String> = excepted
                    .iter()
                    .filter_map(|it| if let Expr::Literal(text) = it { Some(text) } else { None })
                    .collect();
                Expr::choice(
                    all.iter()
                        .filter(|it| !matches!(it, Expr::Literal(text) if excepted.contains(text)))
                        .cloned(),
                )
            }
            _ => part,
        });
        if !is_exact {
            rule.comments
                .after
                .push(format!("Left out: an exception (`A - B`) in the rule at {}", rule.place));
            inexact.push((rule.place.clone(), rule.name.clone()));
        }
    }
    for (place, name) in inexact {
        let message = format!(
            "left out: an exception in `{name}` that is not between sets of characters, so the rule takes more than it should"
        );
        grammar.warn(&place, message);
    }
}
