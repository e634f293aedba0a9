//! Diagrams as Graphviz.

use super::plain::Diagram;
use crate::{Grammar, Symbol};
use ll1_runtime::__private::pretty::dot_label;

/// One Graphviz graph of all the diagrams, from top to bottom. Rules are in italics, terminals in bold.
pub fn to_dot(grammar: &Grammar, diagrams: &[Diagram]) -> String {
    let mut dot =
        String::from("digraph grammar {\n  rankdir=LR;\n  node [shape=circle, width=0.35, margin=0];\n");
    // Graphviz stacks unconnected parts from the bottom up.
    for (index, diagram) in diagrams.iter().enumerate().rev() {
        let name = dot_label(&grammar.spell_rule(diagram.rule));
        dot += &format!(
            "  d{index} [shape=plaintext, margin=0.1, fontname=\"Times-Italic\", label=\"{name}\"];\n"
        );
        for state in 0..diagram.states {
            let shape =
                if diagram.accepting.binary_search(&state).is_ok() { ", shape=doublecircle" } else { "" };
            dot += &format!("  d{index}_{state} [label=\"{state}\"{shape}];\n");
        }
        dot += &format!("  d{index} -> d{index}_0;\n");
        for edge in &diagram.edges {
            let label = dot_label(&edge.label.map_or("ε".to_owned(), |symbol| grammar.spell(symbol)));
            let font =
                if let Some(Symbol::Terminal(_)) = edge.label { "Courier-Bold" } else { "Times-Italic" };
            let (from, to) = (edge.from, edge.to);
            dot += &format!("  d{index}_{from} -> d{index}_{to} [label=\"{label}\", fontname=\"{font}\"];\n");
        }
    }
    dot + "}\n"
}
