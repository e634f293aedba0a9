//! Transition diagrams.

use crate::support::{any_grammar, chain, grammar, language, seeded};
use crate::textbook::EXPRESSIONS;
use ll1_core::diagram::{self, Diagram};
use ll1_core::{Grammar, Production, RuleId, Symbol};
use proptest::prelude::*;

/// A grammar with a rule for each state, in which the rules of `written` mean only what their diagrams say.
fn as_grammar(written: &Grammar, diagrams: &[Diagram]) -> Grammar {
    let mut grammar = written.clone();
    written.rules().for_each(|rule| grammar.alternatives_mut(rule).clear());
    for diagram in diagrams {
        let further = (1..diagram.states).map(|_| grammar.add_rule("state"));
        let states: Vec<RuleId> = [diagram.rule].into_iter().chain(further).collect();
        for edge in &diagram.edges {
            let body = edge.label.into_iter().chain([Symbol::Rule(states[edge.to])]);
            grammar.add_production(states[edge.from], Production::new(body.collect()));
        }
        diagram
            .accepting
            .iter()
            .for_each(|&state| _ = grammar.add_production(states[state], Production::default()));
    }
    grammar
}

fn arrows(grammar: &Grammar, diagram: &Diagram) -> Vec<String> {
    let edges = diagram.edges.iter();
    edges
        .map(|edge| format!("{} {} {}", edge.from, grammar.spell_word(edge.label.as_slice()), edge.to))
        .collect()
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn diagrams_accept_the_language(written in any_grammar()) {
        for diagrams in [diagram::plain(&written), diagram::simplified(&written)] {
            prop_assert_eq!(language(&as_grammar(&written, &diagrams), 3), language(&written, 3), "{}", written);
        }
    }
}

#[test]
fn a_plain_diagram_has_a_path_for_each_production() {
    let grammar = grammar(EXPRESSIONS);
    let tail = &diagram::plain(&grammar)[1];
    assert_eq!(arrows(&grammar, tail), ["0 + 1", "1 T 2", "2 E' 3", "0 ε 3"]);
    assert_eq!(tail.accepting, [3]);
}

#[test]
fn expressions_simplify_to_loops() {
    let grammar = grammar(EXPRESSIONS);
    let diagrams = diagram::simplified(&grammar);
    assert_eq!(
        diagrams.iter().map(|diagram| grammar.rule_name(diagram.rule)).collect::<Vec<_>>(),
        ["E", "T", "F"]
    );
    assert_eq!(arrows(&grammar, &diagrams[0]), ["0 T 1", "1 + 0"]);
    assert_eq!(diagrams[0].accepting, [1]);
}

#[test]
fn a_long_chain_is_cut_into_readable_diagrams() {
    let diagrams = diagram::simplified(&chain(10_000, "x @", "y"));
    assert!(diagrams.iter().all(|diagram| diagram.edges.len() <= 24));
    assert!((500..1000).contains(&diagrams.len()));
}

#[test]
fn labels_stay_text_in_graphviz() {
    let grammar = grammar(r#"S -> <b> '"' \ '&lt;'"#);
    let dot = diagram::to_dot(&grammar, &diagram::plain(&grammar));
    for label in ["<b>", r#"'\"'"#, r"\\", "'&amp;lt;'"] {
        assert!(dot.contains(&format!("[label=\"{label}\",")), "{label} in {dot}");
    }
}
