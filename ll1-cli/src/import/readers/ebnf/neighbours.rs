//! FIRST and FOLLOW, in characters.

use crate::import::class::Class;
use crate::import::expr::{Count, Expr};
use crate::import::model::{Grammar, definitions, passable};
use crate::import::regular::spelling;
use regex_syntax::hir::ClassUnicode;
use std::collections::{BTreeMap, BTreeSet};

/// After this many passes over the rules, any character counts as possible anywhere.
const MAX_PASSES: usize = 50;

type Sets<'a> = BTreeMap<&'a str, ClassUnicode>;

/// Both sets have nothing for a token to fill in.
pub struct Neighbours<'a> {
    nullable: BTreeSet<String>,
    pub first: Sets<'a>,
    pub follow: Sets<'a>,
}

impl<'a> Neighbours<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let all =
            |set: ClassUnicode| Sets::from_iter(grammar.rules.iter().map(|rule| (&*rule.name, set.clone())));
        let nullable = passable(definitions(&grammar.rules), &|leaf| matches!(leaf, Expr::Except(_)));
        let mut sets =
            Self { nullable, first: all(ClassUnicode::empty()), follow: all(ClassUnicode::empty()) };
        let order = ll1_core::graph::components(&grammar.rule_graph()).concat();
        let rules =
            Vec::from_iter(order.iter().map(|&rule| (&*grammar.rules[rule].name, &grammar.rules[rule])));
        for _ in 0..MAX_PASSES {
            let before = (sets.first.clone(), sets.follow.clone());
            for &(name, rule) in &rules {
                sets.first.insert(name, sets.first_of(&rule.body()));
            }
            for &(name, rule) in rules.iter().rev() {
                sets.note_follow(&rule.body(), &sets.follow[name].clone());
            }
            if (&before.0, &before.1) == (&sets.first, &sets.follow) {
                return sets;
            }
        }
        Self { first: all(Class::any().to_set()), follow: all(Class::any().to_set()), ..sets }
    }

    pub fn is_nullable(&self, expr: &Expr) -> bool {
        expr.can_pass(&|leaf| match leaf {
            Expr::Name(name) => self.nullable.contains(name),
            _ => matches!(leaf, Expr::Except(_)),
        })
    }

    pub fn first_of(&self, expr: &Expr) -> ClassUnicode {
        let leading = match expr {
            Expr::Name(name) => return self.first.get(&**name).cloned().unwrap_or_else(ClassUnicode::empty),
            Expr::Sequence(items) => {
                items.split_inclusive(|it| !self.is_nullable(it)).next().unwrap_or_default()
            }
            Expr::Except(pair) => &pair[..1],
            _ => expr.children(),
        };
        let sets = leading.iter().map(|it| self.first_of(it)).chain(spelling(expr).into_iter().take(1));
        ClassUnicode::new(sets.flat_map(|set| set.ranges().to_vec()))
    }

    fn note_follow(&mut self, expr: &Expr, after: &ClassUnicode) {
        let mut after = after.clone();
        match expr {
            Expr::Name(name) => self.follow.get_mut(&**name).into_iter().for_each(|set| set.union(&after)),
            Expr::Sequence(items) => {
                for item in items.iter().rev() {
                    self.note_follow(item, &after);
                    if !self.is_nullable(item) {
                        after = ClassUnicode::empty();
                    }
                    after.union(&self.first_of(item));
                }
            }
            Expr::Repeat(body, repetition) if repetition.count != Count::Optional => {
                after.union(&self.first_of(body));
                self.note_follow(body, &after);
            }
            _ => expr.children().iter().for_each(|part| self.note_follow(part, &after)),
        }
    }
}
