//! The diagram of a rule as it is written.

use crate::{Grammar, RuleId, Symbol};

/// The diagram of one rule. Its states are numbered from 0, which is the start.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagram {
    /// The rule that it matches.
    pub rule: RuleId,
    /// How many states it has.
    pub states: usize,
    /// The states in which the rule may end, in order.
    pub accepting: Vec<usize>,
    /// Its arrows.
    pub edges: Vec<Edge>,
}

/// An arrow from one state to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Edge {
    /// The state that it leaves.
    pub from: usize,
    /// What it matches; `None` for ε.
    pub label: Option<Symbol>,
    /// The state that it enters.
    pub to: usize,
}

/// A diagram for each rule, with one path from the start to the end for each production.
pub fn plain(grammar: &Grammar) -> Vec<Diagram> {
    let draw = |rule| {
        let bodies = grammar.alternatives(rule).iter().map(|production| production.symbols().collect());
        let bodies: Vec<Vec<Symbol>> = bodies.collect();
        // As in the books, the final state has the highest number.
        let end = 1 + bodies.iter().map(|body| body.len().saturating_sub(1)).sum::<usize>();
        let mut diagram = Diagram { rule, states: 1, accepting: vec![end], edges: Vec::new() };
        for body in bodies {
            let mut from = 0;
            for &symbol in &body[..body.len().saturating_sub(1)] {
                let to = diagram.add_state();
                diagram.edges.push(Edge { from, label: Some(symbol), to });
                from = to;
            }
            diagram.edges.push(Edge { from, label: body.last().copied(), to: end });
        }
        diagram.add_state();
        diagram
    };
    grammar.rules().map(draw).collect()
}

impl Diagram {
    pub(super) fn add_state(&mut self) -> usize {
        self.states += 1;
        self.states - 1
    }
}
