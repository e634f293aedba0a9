//! `EOF` is matched without moving on, so a cycle that takes only `EOF` would never end.
//!
//! ```text
//! File -> Line*;
//! Line -> NAME? ("\n" | EOF);
//! ```

use crate::{Grammar, RuleId, Sets, Symbol, TerminalId, graph};

const END: Symbol = Symbol::Terminal(TerminalId::END);

/// One rule of each such cycle.
pub(super) fn find(grammar: &Grammar, sets: &Sets) -> Vec<RuleId> {
    if !grammar.productions().any(|(_, production)| production.body.contains(&END)) {
        return Vec::new();
    }
    let mut erased = grammar.clone();
    for rule in grammar.rules() {
        for production in erased.alternatives_mut(rule) {
            production.body.retain(|&symbol| symbol != END);
        }
    }
    let is_empty_at_end = erased.nullable();
    let takes_text = |symbol: &Symbol| match *symbol {
        Symbol::Terminal(_) => *symbol != END,
        Symbol::Rule(rule) => !is_empty_at_end[rule.index()],
        Symbol::Action(_) => false,
    };
    let takes_token = |symbol: &Symbol| !sets.nullable_word(&[*symbol]);

    // A rule may start with itself behind an `EOF`, or derive itself and an `EOF`, which `#[rewrite]` makes a loop.
    let (mut left_corners, mut units) = (Vec::new(), Vec::new());
    for (id, production) in grammar.productions() {
        let body = &production.body;
        let (first_text, last_text) = (body.iter().position(takes_text), body.iter().rposition(takes_text));
        let (first_token, last_token) =
            (body.iter().position(takes_token), body.iter().rposition(takes_token));
        for (position, &symbol) in body.iter().enumerate().take(first_text.map_or(body.len(), |it| it + 1)) {
            let Symbol::Rule(rule) = symbol else { continue };
            left_corners.push((id.rule, rule, first_token.is_some_and(|first| first < position)));
            if last_text.is_none_or(|last| last == position) {
                units.push((id.rule, rule, last_token.is_some_and(|last| last > position)));
            }
        }
    }
    [left_corners, units].iter().flat_map(|edges| cycles(grammar.rules().len(), edges)).collect()
}

/// Each edge tells whether it passes an `EOF`.
fn cycles(count: usize, edges: &[(RuleId, RuleId, bool)]) -> Vec<RuleId> {
    let (mut successors, mut component_of) = (vec![Vec::new(); count], vec![0; count]);
    for (from, to, _) in edges {
        successors[from.index()].push(to.index());
    }
    for (component, rules) in graph::components(&successors).into_iter().enumerate() {
        for rule in rules {
            component_of[rule] = component;
        }
    }
    let closes = |(from, to, passes_end): &&(RuleId, RuleId, bool)| {
        *passes_end && component_of[from.index()] == component_of[to.index()]
    };
    edges.iter().filter(closes).map(|&(from, ..)| from).collect()
}
