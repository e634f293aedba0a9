//! Where ANTLR's lazy loops differ from those of the `regex` crate.
//!
//! In `STRING: '"' ~["]* '"' | '"""' .*? '"""';` ANTLR goes on with the second alternative after the first has
//! matched `""`. In a pattern with a lazy repetition the first alternative that matches wins. Mostly it is enough
//! to put the lazy one first, and of two literals the longer. Where it is not, the pattern comes from ANTLR's automaton.

use super::characters::in_both_cases;
use crate::import::class::Class;
use crate::import::expr::Expr;
use crate::import::limits::Budget;
use crate::import::model::{Grammar, Lexeme, Role};
use crate::import::regular::{Alphabet, Automata, Cut};
use ll1_core::graph;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

/// Of a pattern with its fragments in place.
const MAX_SIZE: usize = 2_000;
const MAX_DEPTH: usize = 60;

/// By name: patterns with no names in them.
type Inlined = BTreeMap<String, Expr>;

pub fn translate(grammar: &mut Grammar) {
    let written = grammar.lexemes.clone();
    let indices: BTreeMap<&str, usize> =
        written.iter().enumerate().map(|(index, it)| (&*it.name, index)).collect();
    let used = |lexeme: &Lexeme| {
        Vec::from_iter(lexeme.pattern.names().into_iter().filter_map(|name| indices.get(name).copied()))
    };
    let uses: Vec<_> = written.iter().map(used).collect();
    let users = graph::reversed(&uses);
    let has_loop = |&index: &usize| is_lazy(&written[index].pattern, &BTreeSet::new());
    let reached = graph::reachable(&users, (0..written.len()).filter(has_loop));
    let members = Vec::from_iter((0..written.len()).filter(|&index| reached[index]));
    let lazy: BTreeSet<String> = members.iter().map(|&index| written[index].name.clone()).collect();
    members.iter().for_each(|&index| order(&mut grammar.lexemes[index].pattern, &lazy));
    let is_moved = |&index: &usize| grammar.lexemes[index].pattern != written[index].pattern;
    let is_reordered = graph::reachable(&users, members.iter().copied().filter(is_moved));

    let is_needed = graph::reachable(&uses, members);
    let (mut before, mut after, mut budget) = (Inlined::new(), Inlined::new(), Budget::new());
    let needed =
        Vec::from_iter(graph::components(&uses).concat().into_iter().filter(|&index| is_needed[index]));
    for &index in &needed {
        inline(&written[index], &mut before, &mut budget);
    }
    let automata = &mut Automata::new(Alphabet::new(before.values()));
    for index in needed {
        let lexeme = &mut grammar.lexemes[index];
        inline(lexeme, &mut after, &mut budget);
        if !reached[index] || lexeme.role == Role::Fragment {
            continue;
        }
        match before
            .get(&lexeme.name)
            .zip(after.get(&lexeme.name))
            .and_then(|(it, ours)| exact(it, ours, automata))
        {
            Some(pattern) if pattern == after[&lexeme.name] => {}
            Some(pattern) => {
                after.insert(lexeme.name.clone(), pattern.clone());
                (lexeme.pattern, lexeme.ignores_case) = (pattern, false);
            }
            None if is_reordered[index]
                || before.get(&lexeme.name).is_some_and(|it| !it.contains(&|it| *it == Expr::End)) =>
            {
                let message = format!(
                    "`{}` has a lazy loop, so the first of its alternatives that matches wins; ANTLR may take a longer one",
                    lexeme.name
                );
                grammar.warn(&written[index].place, message);
            }
            None => {}
        }
    }
}

/// A pattern that matches what `written` does in ANTLR: `ours`, if that does.
fn exact(written: &Expr, ours: &Expr, automata: &mut Automata) -> Option<Expr> {
    let wanted = automata.prioritised(written, Cut::Lazy)?;
    let mut is_right = |pattern: &&Expr| match is_lazy(pattern, &BTreeSet::new()) {
        true => automata.prioritised(pattern, Cut::All).as_ref() == Some(&wanted),
        false => automata.language(pattern).as_ref() == Some(&wanted),
    };
    [ours, written]
        .into_iter()
        .find(&mut is_right)
        .cloned()
        .or_else(|| wanted.to_pattern(&automata.alphabet, MAX_SIZE))
}

/// Adds a lexeme, unless it is recursive or too large.
fn inline(lexeme: &Lexeme, inlined: &mut Inlined, budget: &mut Budget) {
    let size: Option<usize> =
        lexeme.pattern.names().into_iter().map(|name| inlined.get(name).map(Expr::size)).sum();
    if size.is_some_and(|size| size <= MAX_SIZE && budget.spend(size)) {
        let either_case = |it: char| Expr::Class(in_both_cases(Class::range(it.into(), it.into())));
        let pattern = lexeme.pattern.clone().map(&mut |part| match &part {
            Expr::Name(name) => inlined[name].clone(),
            Expr::Literal(text) if lexeme.ignores_case => Expr::sequence(text.chars().map(either_case)),
            _ => part,
        });
        inlined.extend((pattern.depth() <= MAX_DEPTH).then(|| (lexeme.name.clone(), pattern)));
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
