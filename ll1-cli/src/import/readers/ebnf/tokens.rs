//! Makes a token of each word whose longest match loses no sentence. The other words stay rules.

use super::neighbours::Neighbours;
use super::patterns::Patterns;
use super::words::Words;
use crate::import::class::{Class, overlap};
use crate::import::expr::{Count, Expr};
use crate::import::model::{Grammar, Lexeme, Role, definitions, passable};
use crate::import::regular::Automata;
use ll1_core::graph;
use std::collections::{BTreeMap, BTreeSet};

pub fn extract(
    grammar: &mut Grammar,
    words: &Words,
    patterns: &Patterns,
    automata: &mut Automata,
    is_spaced: bool,
) {
    let (graph, neighbours) = (grammar.rule_graph(), Neighbours::new(grammar));
    let letters = Class { properties: vec![r"\w".to_owned()], ..Class::default() }.with_properties();
    let mut is_safe = |index: usize| {
        let rule = &grammar.rules[index];
        let pattern =
            patterns.0.get(&rule.name).filter(|_| rule.bodies().any(|it| it.contains(&Expr::joins_items)))?;
        if !pattern.names().is_empty() {
            // What is still to be filled in may run over a closing quote, but a word that ends in a loop has none.
            let is_open = |it: &Expr| matches!(it.items().last(), Some(Expr::Repeat(_, it)) if it.count != Count::Optional);
            return Some(is_spaced && rule.bodies().all(is_open));
        } else if is_spaced && words.is_declared[index] {
            return Some(true);
        }
        let mut continuations = automata.language(pattern)?.continuations(&automata.alphabet);
        if is_spaced {
            // Two words are parted by a blank.
            continuations.difference(&letters);
        }
        Some(!overlap(&continuations, &neighbours.follow[&*rule.name]))
    };
    let (mut tokens, mut open, mut seen) = (BTreeSet::new(), vec![0], BTreeSet::from([0]));
    while let Some(rule) = open.pop() {
        if rule > 0 && words.is_spelled[rule] && is_safe(rule) == Some(true) {
            tokens.insert(rule);
        } else {
            open.extend(graph[rule].iter().filter(|&&used| seen.insert(used)));
        }
    }
    for (rule, &is_spelled) in grammar.rules.iter_mut().zip(&words.is_spelled) {
        let joins = rule.bodies().any(|it| it.contains(&Expr::joins_items));
        rule.is_glued = is_spaced && is_spelled && joins;
    }
    declare(grammar, &graph, &tokens);
}

/// The rules inside tokens become fragments. A token is never empty, so a word that can be
/// is optional where it is used.
fn declare(grammar: &mut Grammar, graph: &[Vec<usize>], tokens: &BTreeSet<usize>) {
    let is_inside = graph::reachable(graph, tokens.iter().flat_map(|&token| graph[token].iter().copied()));
    let is_above = {
        let mut cut = graph.to_vec();
        tokens.iter().for_each(|&token| cut[token].clear());
        graph::reachable(&cut, (0..graph.len()).filter(|&rule| rule == 0 || !is_inside[rule]))
    };
    let nullable = passable(definitions(&grammar.rules), &|_| false);
    let optional: BTreeSet<String> = tokens
        .iter()
        .map(|&token| grammar.rules[token].name.clone())
        .filter(|name| nullable.contains(name))
        .collect();
    let (mut names, mut renamed) = (grammar.taken_names(), BTreeMap::new());
    let mut lexemes: Vec<Lexeme> = Vec::new();
    for (index, mut rule) in std::mem::take(&mut grammar.rules).into_iter().enumerate() {
        let is_token = tokens.contains(&index);
        if is_token || is_inside[index] {
            let mut lexeme = rule.clone().into_lexeme(if is_token { Role::Token } else { Role::Fragment });
            if let Some(set) = lexeme.pattern.as_set() {
                lexeme.pattern = Expr::from_set(&set);
            }
            if !is_token && is_above[index] {
                lexeme.name = names.fresh(&format!("{}_text", rule.name));
                lexeme.comments = Default::default();
                renamed.insert(rule.name.clone(), lexeme.name.clone());
            }
            lexemes.push(lexeme);
        }
        if !is_token && is_above[index] {
            rule.replace(&mut |part| match &part {
                Expr::Name(name) if optional.contains(name) => part.repeat(Count::Optional.greedy()),
                _ => part,
            });
            grammar.rules.push(rule);
        }
    }
    for lexeme in &mut lexemes {
        lexeme.pattern.replace(&mut |part| match &part {
            Expr::Name(name) => renamed.get(name).cloned().map_or(part, Expr::Name),
            _ => part,
        });
    }
    grammar.lexemes.extend(lexemes);
}
