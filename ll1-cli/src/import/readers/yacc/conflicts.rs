//! Warns of each rule with a conflict that the import is not known to settle as yacc does.
//!
//! With no conflict a grammar is unambiguous, so every parser gives it the same trees.

use super::lalr::{Bnf, Conflict};
use crate::import::expr::Expr;
use crate::import::model::Grammar;
use ll1_core::compile::{Fixity, Operator};
use std::collections::BTreeMap;

/// An alternative as yacc has it, and what the import has made of it.
pub struct Production {
    pub rule: usize,
    pub items: Vec<Expr>,
    pub operator: Option<Operator>,
    /// If longer ones have become its optional tail: whether that is lazy.
    pub tail: Option<bool>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Action {
    Shift,
    Reduce,
    /// `%nonassoc`.
    Error,
}

/// `settle` tells what yacc does with the production of this index before a token.
pub fn warn(
    grammar: &mut Grammar,
    start: usize,
    productions: &[Production],
    settle: &dyn Fn(usize, &Expr) -> Action,
) {
    if grammar.rules.is_empty() {
        return;
    }
    let accept = grammar.rules.len();
    let mut symbols =
        Vec::from_iter(grammar.rules.iter().map(|rule| Expr::Name(rule.name.clone())).chain([Expr::EMPTY]));
    let mut numbers: BTreeMap<Expr, usize> = symbols.iter().cloned().zip(0..).collect();
    let mut number = |symbol: &Expr| {
        *numbers.entry(symbol.clone()).or_insert_with(|| {
            symbols.push(symbol.clone());
            symbols.len() - 1
        })
    };
    let mut bodies =
        Vec::from_iter(productions.iter().map(|it| (it.rule, it.items.iter().map(&mut number).collect())));
    bodies.push((accept, vec![start, number(&Expr::End)]));
    let mut first_doubts = BTreeMap::new();
    let is_checked = Bnf { rule_count: accept + 1, productions: bodies }.visit_conflicts(&mut |conflict| {
        let ended = conflict.reductions[0];
        let action =
            if conflict.shifts.is_empty() { Action::Reduce } else { settle(ended, &symbols[conflict.token]) };
        if !is_settled_alike(&conflict, productions, action) {
            first_doubts.entry(productions[ended].rule).or_insert((conflict, action));
        }
    });
    for (rule, (Conflict { prefix, token, .. }, action)) in first_doubts {
        let spell = |&symbol: &usize| match &symbols[symbol] {
            Expr::Name(name) => name.clone(),
            Expr::Literal(text) => format!("'{}'", text.escape_debug()),
            _ => "$end".to_owned(),
        };
        let (name, place) = (&grammar.rules[rule].name, grammar.rules[rule].place.clone());
        let example =
            Vec::from_iter(prefix.iter().map(spell).chain(["•".to_owned(), spell(&token)])).join(" ");
        let verb = match action {
            Action::Shift => "shifts",
            Action::Reduce => "reduces",
            Action::Error => "fails",
        };
        let message = format!(
            "`{name}` has a conflict at `{example}`, where yacc {verb}; the import may group such input otherwise, or take more"
        );
        grammar.warn(&place, message);
    }
    if is_checked.is_none() {
        let message =
            "the grammar is too large to find yacc's conflicts, so the import may group some input otherwise";
        grammar.warn(&grammar.rules[0].place.clone(), message);
    }
}

/// Two kinds are carried over: a rule's own operators, and an optional tail.
fn is_settled_alike(
    Conflict { reductions, shifts, .. }: &Conflict,
    productions: &[Production],
    action: Action,
) -> bool {
    let ended = &productions[reductions[0]];
    let ours = |&(rival, place): &(usize, usize)| {
        let rival = productions.get(rival).filter(|it| it.rule == ended.rule)?;
        if let Some(is_lazy) =
            ended.tail.filter(|_| place == ended.items.len() && rival.items.starts_with(&ended.items))
        {
            return Some(if is_lazy { Action::Reduce } else { Action::Shift });
        }
        let (own, next) =
            ended.operator.zip(rival.operator).filter(|(_, it)| place == 1 && it.fixity != Fixity::Prefix)?;
        match (own.fixity, own.precedence.cmp(&next.precedence)) {
            (Fixity::Postfix, _) => None,
            (_, std::cmp::Ordering::Less) | (Fixity::Right | Fixity::Prefix, std::cmp::Ordering::Equal) => {
                Some(Action::Shift)
            }
            (Fixity::NonAssociative, std::cmp::Ordering::Equal) => {
                (next.fixity == own.fixity).then_some(Action::Error)
            }
            _ => Some(Action::Reduce),
        }
    };
    reductions.len() == 1 && shifts.iter().all(|shift| ours(shift) == Some(action))
}
