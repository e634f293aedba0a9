//! Rules with no macros and no precedence, whose names are resolved.

use super::syntax::{Alternative, Binding, Conditions, Edge, Item, Rule as Written, Terminal, TypePart};
use crate::import::expr::Count;
use ll1_core::RuleId;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Symbol {
    Terminal(Terminal),
    /// Of several definitions under different conditions, the first.
    Rule(RuleId),
    Group(Vec<Item<Symbol>>),
    Repeat(Box<Symbol>, Count),
    Location(Edge),
    Error,
}

pub struct Rule<'a> {
    pub written: &'a Written,
    /// As it is printed.
    pub name: String,
    /// The start of lalrpop's name for it.
    pub spelling: String,
    pub conditions: Conditions,
    pub declared_type: Option<Vec<TypePart<Symbol>>>,
    pub alternatives: Vec<Alternative<Symbol>>,
}

impl Symbol {
    /// lalrpop's name for it.
    pub fn spelling(&self, rules: &[Rule<'_>]) -> String {
        match self {
            Self::Terminal(terminal) => terminal.to_string(),
            Self::Rule(rule) => rules[rule.index()].spelling.clone(),
            Self::Group(items) => format!("({})", spelling(items, " ", rules)),
            Self::Repeat(element, count) => element.spelling(rules) + count.greedy().sign(),
            Self::Location(edge) => ["@L", "@R"][*edge as usize].to_owned(),
            Self::Error => "error".to_owned(),
        }
    }

    /// It and all that it holds, each with its depth.
    pub fn parts(&self) -> impl Iterator<Item = (&Self, usize)> {
        let mut pending = vec![(self, 0)];
        std::iter::from_fn(move || {
            let (symbol, depth) = pending.pop()?;
            match symbol {
                Self::Group(items) => pending.extend(items.iter().rev().map(|it| (&it.symbol, depth + 1))),
                Self::Repeat(element, _) => pending.push((element, depth + 1)),
                _ => {}
            }
            Some((symbol, depth))
        })
    }
}

pub fn spelling(items: &[Item<Symbol>], separator: &str, rules: &[Rule<'_>]) -> String {
    let spell = |Item { binding, symbol }: &Item<Symbol>| match binding {
        Binding::None => symbol.spelling(rules),
        _ => format!("<{}>", symbol.spelling(rules)),
    };
    Vec::from_iter(items.iter().map(spell)).join(separator)
}

impl Alternative<Symbol> {
    pub fn symbols(&self) -> impl Iterator<Item = &Symbol> {
        self.items.iter().flat_map(|item| item.symbol.parts()).map(|(symbol, _)| symbol)
    }
}
