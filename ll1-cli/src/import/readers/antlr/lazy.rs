//! Where ANTLR's lazy loops differ from those of the `regex` crate.
//!
//! In `STRING: '"' ~["]* '"' | '"""' .*? '"""';` ANTLR goes on with the second alternative after the first has
//! matched `""`. In a pattern with a lazy repetition the first alternative that matches wins, so the lazy one
//! has to come first, and of two literals the longer.

use crate::import::expr::Expr;
use crate::import::model::Lexeme;
use ll1_core::graph;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

pub fn order_choices(lexemes: &mut [Lexeme]) {
    let indices: BTreeMap<&str, usize> =
        lexemes.iter().enumerate().map(|(index, it)| (&*it.name, index)).collect();
    let mut users = vec![Vec::new(); lexemes.len()];
    for (index, lexeme) in lexemes.iter().enumerate() {
        for used in lexeme.pattern.names().into_iter().filter_map(|name| indices.get(name)) {
            users[*used].push(index);
        }
    }
    let has_loop = |&index: &usize| is_lazy(&lexemes[index].pattern, &BTreeSet::new());
    let reached = graph::reachable(&users, (0..lexemes.len()).filter(has_loop));
    let lazy: BTreeSet<String> =
        lexemes.iter().zip(reached).filter(|(_, is_lazy)| *is_lazy).map(|(it, _)| it.name.clone()).collect();
    for lexeme in lexemes.iter_mut().filter(|lexeme| lazy.contains(&lexeme.name)) {
        order(&mut lexeme.pattern, &lazy);
    }
}

fn is_lazy(pattern: &Expr, lazy: &BTreeSet<String>) -> bool {
    pattern.contains(&|part| match part {
        Expr::Repeat(_, repetition) => repetition.is_lazy,
        Expr::Name(name) => lazy.contains(name),
        _ => false,
    })
}

/// From a lazy loop on, ANTLR too goes by the order as written.
fn order(pattern: &mut Expr, lazy: &BTreeSet<String>) {
    match pattern {
        Expr::Choice(parts) => {
            parts.iter_mut().for_each(|part| order(part, lazy));
            parts.sort_by_cached_key(|part| match part {
                Expr::Literal(text) => (2, Reverse(text.len())),
                Expr::Class(_) => (2, Reverse(0)),
                _ if *part == Expr::EMPTY => (3, Reverse(0)),
                _ => (u8::from(!is_lazy(part, lazy)), Reverse(0)),
            });
        }
        Expr::Sequence(parts) => {
            for part in parts {
                order(part, lazy);
                if is_lazy(part, lazy) {
                    break;
                }
            }
        }
        Expr::Repeat(body, repetition) if !repetition.is_lazy => order(body, lazy),
        _ => {}
    }
}
