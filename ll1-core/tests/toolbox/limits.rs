//! What is too large is refused early, and in words that name the limit.

use crate::general::derived;
use crate::support::{chain, grammar, tokens};
use ll1_core::compile::{Spec, compile};
use ll1_core::explain::{Place, explain};
use ll1_core::general::{Cyk, ParseError, SIZE_LIMIT, STEP_LIMIT, repair};
use ll1_core::{Grammar, TableParser, TerminalId};

fn refusal(grammar: &Grammar) -> String {
    TableParser::new(grammar, 1).unwrap_err().to_string()
}

fn joined(count: usize, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect()
}

/// Each rule can start with the terminals of all those after it.
fn widening(rules: usize) -> Grammar {
    let links = joined(rules, |index| format!("R{index} -> R{} | t{index}\n", index + 1));
    grammar(&format!("{links}R{rules} -> c"))
}

#[test]
fn cells_are_counted_before_they_are_filled() {
    let mut spec = Spec::from_grammar(&widening(10_000));
    for is_rewritten in [false, true] {
        spec.rules.iter_mut().for_each(|rule| rule.rewrite = is_rewritten);
        let reports = explain(&spec, &compile(&spec).unwrap_err());
        assert!(reports.len() == 1 && reports[0].message.contains("more than 8000000 cells"));
    }
}

#[test]
fn each_conflicting_alternative_in_a_cell_counts() {
    let conflicting = joined(3000, |index| format!("Top -> Word t{index}\nWord -> t{index}\n"));
    assert!(refusal(&grammar(&conflicting)).contains("more than 8000000 cells"));
}

#[test]
fn empty_cells_count_only_inside_a_row() {
    let links = |more: &str| {
        let links = joined(4100, |index| format!("R{index} -> t{index} R{} {more}\n", index + 1));
        grammar(&format!("{links}R4100 -> c"))
    };
    assert!(TableParser::new(&links(""), 1).is_ok());
    assert!(refusal(&links("| z")).contains("more than 8000000 cells"));
}

#[test]
#[ignore = "slow"]
fn symbols_are_counted_before_their_sets_are_found() {
    let spec = Spec::from_grammar(&widening(65_000));
    let reports = explain(&spec, &compile(&spec).unwrap_err());
    assert!(reports[0].message.contains("more than 65000 terminals"));
}

#[test]
fn a_huge_derivation_of_the_empty_text_is_refused() {
    let doubling = grammar(&format!("S -> R0 x\n{}", chain(40, "@ @", "ε")));
    assert!(refusal(&doubling).contains("the empty text would have more than 100000 steps"));

    let spec = Spec::from_grammar(&doubling);
    let reports = explain(&spec, &compile(&spec).unwrap_err());
    assert_eq!(reports[0].place, Place::Rule(doubling.rule("R24").unwrap()));

    let unreached = grammar(&format!("S -> x\n{}", chain(40, "@ @", "ε")));
    for sound in [chain(15, "@ @", "ε"), chain(10_000, "@", "ε"), unreached] {
        assert!(TableParser::new(&sound, 1).is_ok());
    }
}

#[test]
fn the_lexer_and_repair_name_the_limit_that_they_meet() {
    assert!(refusal(&grammar(&format!("S -> {}", "a".repeat(200_001)))).contains("more than 200000 parts"));
    let error = repair(&chain(80, "@ @", "x"), &[]).unwrap_err();
    assert_eq!(error.to_string(), "the repaired sentence would be longer than the limit of 100000 tokens");
}

#[test]
fn cyk_refuses_only_what_passes_its_limits() {
    let (dense, sparse) = (grammar("S -> S S | a"), grammar("S -> S a | b"));
    for (grammar, text) in [(&dense, "a ".repeat(200)), (&sparse, format!("b {}", "a ".repeat(3000)))] {
        let input = tokens(grammar, &text);
        assert_eq!(derived(grammar, &Cyk::new(grammar).parse(&input).unwrap()), input);
    }
    let cyk = Cyk::new(&dense);
    assert_eq!(cyk.parse(&tokens(&dense, &"a ".repeat(1400))), Err(ParseError::OutOfSteps(STEP_LIMIT)));
    assert_eq!(cyk.parse(&vec![TerminalId::END; SIZE_LIMIT + 1]), Err(ParseError::TooLarge(SIZE_LIMIT)));
}
