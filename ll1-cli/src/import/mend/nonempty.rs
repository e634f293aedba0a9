//! The part of an expression that takes some text: `a? b?` gives `a b? | b`.

use crate::import::expr::{Count, Expr};
use crate::import::limits::Budget;
use std::collections::BTreeSet;

/// Which names can match without taking text.
pub struct Emptiness {
    /// Anywhere.
    pub nullable: BTreeSet<String>,
    /// At least at the end of the input.
    pub empty_at_end: BTreeSet<String>,
}

impl Emptiness {
    pub fn is_nullable(&self, expr: &Expr) -> bool {
        expr.can_pass(&|leaf| matches!(leaf, Expr::Name(name) if self.nullable.contains(name)))
    }

    pub fn is_empty_at_end(&self, expr: &Expr) -> bool {
        expr.can_pass(&|leaf| {
            *leaf == Expr::End || matches!(leaf, Expr::Name(name) if self.empty_at_end.contains(name))
        })
    }

    /// How it matches without taking text: anywhere, only at the end, or not at all.
    pub fn empty_part(&self, expr: &Expr) -> Expr {
        match (self.is_nullable(expr), self.is_empty_at_end(expr)) {
            (true, _) => Expr::EMPTY,
            (false, true) => Expr::End,
            (false, false) => Expr::NEVER,
        }
    }

    /// `of_name` does the same for a name that can be empty.
    pub fn nonempty(
        &self,
        expr: &Expr,
        budget: &mut Budget,
        of_name: &mut dyn FnMut(&str, &mut Budget) -> Expr,
    ) -> Expr {
        if !budget.spend(expr.size()) {
            return Expr::NEVER;
        } else if !self.is_empty_at_end(expr) {
            return expr.clone();
        }
        match expr {
            Expr::Name(name) => of_name(name, budget),
            Expr::Labelled(_, inner) => self.nonempty(inner, budget, of_name),
            Expr::Choice(parts) => {
                Expr::choice(parts.iter().map(|part| self.nonempty(part, budget, of_name)))
            }
            Expr::Repeat(body, repetition) => {
                match (self.nonempty(body, budget, of_name), repetition.count) {
                    (body, Count::Optional) => body,
                    (body, _) => body.repeat(repetition.with(Count::Plus)),
                }
            }
            Expr::Sequence(parts) => {
                let mut alternatives = Vec::new();
                for (index, first) in parts.iter().enumerate() {
                    if !budget.spend(parts[index..].iter().map(Expr::size).sum()) {
                        break;
                    }
                    let start = self.nonempty(first, budget, of_name);
                    alternatives
                        .push(Expr::sequence([start].into_iter().chain(parts[index + 1..].iter().cloned())));
                    if !self.is_nullable(first) {
                        break;
                    }
                }
                Expr::choice(alternatives)
            }
            _ => Expr::NEVER,
        }
    }
}
