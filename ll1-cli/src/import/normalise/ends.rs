//! A parser always takes its whole input, so `file: line* EOF` needs no `EOF`.

use crate::import::expr::Expr;
use crate::import::model::Grammar;

/// Removes the `EOF` at the end of each rule that no other uses.
pub fn remove_final(grammar: &mut Grammar) {
    let mut is_used = vec![false; grammar.rules.len()];
    for used in grammar.rule_graph().concat() {
        is_used[used] = true;
    }
    for (rule, _) in grammar.rules.iter_mut().zip(is_used).filter(|(_, is_used)| !is_used) {
        for alternative in &mut rule.alternatives {
            alternative.body = without_final(std::mem::replace(&mut alternative.body, Expr::EMPTY));
        }
    }
}

fn without_final(body: Expr) -> Expr {
    match body {
        Expr::End => Expr::EMPTY,
        Expr::Choice(parts) => Expr::choice(parts.into_iter().map(without_final)),
        Expr::Repeat(body, _) if *body == Expr::End => Expr::EMPTY,
        Expr::Sequence(mut parts) => {
            let last = parts.pop().map(without_final);
            Expr::sequence(parts.into_iter().chain(last))
        }
        other => other,
    }
}
