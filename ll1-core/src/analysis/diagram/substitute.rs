//! Draws rules inside their callers, and tail calls as loops.

use super::plain::{Diagram, Edge};
use super::tidy::tidy;
use crate::{Grammar, RuleId, Symbol};
use std::collections::BTreeMap;

/// No rule is substituted into a diagram that would then have more arrows than this.
const MAX_EDGES: usize = 24;

/// Fewer and smaller diagrams for the same language, with no ε arrows.
///
/// A rule that is used in one place is drawn there, while the picture stays readable, and then has no
/// diagram of its own. A tail call becomes a loop, and states with the same future become one.
pub fn simplified(grammar: &Grammar) -> Vec<Diagram> {
    let is_single = used_once(grammar);
    let mut roots: Vec<RuleId> = grammar.rules().filter(|rule| !is_single[rule.index()]).collect();
    let mut diagrams = Vec::new();
    while let Some(root) = roots.pop() {
        diagrams.push(tidy(&draw(grammar, root, &is_single, &mut roots)));
    }
    diagrams.sort_by_key(|diagram| diagram.rule);
    diagrams
}

/// By rule: whether just one place calls it, apart from its own tail calls.
fn used_once(grammar: &Grammar) -> Vec<bool> {
    let mut uses = vec![0; grammar.rules().len()];
    for (id, production) in grammar.productions() {
        production.rules().for_each(|rule| uses[rule.index()] += 1);
        uses[id.rule.index()] -= usize::from(production.symbols().next_back() == Some(Symbol::Rule(id.rule)));
    }
    // Entry points keep their diagrams. So do rules out of reach, which might all vanish into each other.
    grammar.entries().iter().for_each(|entry| uses[entry.index()] = 0);
    uses.iter().zip(grammar.reachable()).map(|(&count, is_reached)| count == 1 && is_reached).collect()
}

/// The diagram of `root`. A rule that is used once but does not fit is added to `roots`.
fn draw(grammar: &Grammar, root: RuleId, is_single: &[bool], roots: &mut Vec<RuleId>) -> Diagram {
    let size =
        |rule| grammar.alternatives(rule).iter().map(|body| body.symbols().count().max(1)).sum::<usize>();
    let mut diagram = Diagram { rule: root, states: 2, accepting: vec![1], edges: Vec::new() };
    let mut edges = size(root);
    // The first and last state of each rule that is drawn here.
    let mut drawn = BTreeMap::from([(root, (0, 1))]);
    let mut pending = vec![root];
    while let Some(rule) = pending.pop() {
        let (entry, exit) = drawn[&rule];
        for production in grammar.alternatives(rule) {
            let mut body: Vec<Symbol> = production.symbols().collect();
            let mut end = exit;
            // A last call can be a jump if the callee ends where this rule does.
            if let Some(Symbol::Rule(callee)) = body.last()
                && let Some(&(again, _)) = drawn.get(callee).filter(|&&(_, its_exit)| its_exit == exit)
            {
                end = again;
                body.pop();
            }
            if body.is_empty() {
                diagram.edges.push(Edge { from: entry, label: None, to: end });
            }
            let mut from = entry;
            for (position, &symbol) in body.iter().enumerate() {
                let to = if position + 1 == body.len() { end } else { diagram.add_state() };
                let mut edge = Edge { from, label: Some(symbol), to };
                if let Symbol::Rule(callee) = symbol
                    && is_single[callee.index()]
                {
                    if edges + size(callee) > MAX_EDGES {
                        roots.push(callee);
                    } else {
                        // It gets a first state of its own, so that its loops do not lead into the caller.
                        edge = Edge { from, label: None, to: diagram.add_state() };
                        edges += size(callee);
                        drawn.insert(callee, (edge.to, to));
                        pending.push(callee);
                    }
                }
                diagram.edges.push(edge);
                from = to;
            }
        }
    }
    diagram
}
