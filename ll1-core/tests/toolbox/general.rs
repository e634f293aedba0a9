//! The general parsers against the language written out in full.

use crate::support::{all_strings, any_grammar, chain, grammar, language, seeded, tokens};
use ll1_core::general::{Cyk, Edit, ParseError, ParseTree, SIZE_LIMIT, backtrack, repair};
use ll1_core::sentences::LENGTH_LIMIT;
use ll1_core::{Grammar, Symbol, TerminalId};
use proptest::prelude::*;

/// Plays the derivation, and checks that each step expands the leftmost rule.
pub fn derived(grammar: &Grammar, tree: &ParseTree) -> Vec<TerminalId> {
    let mut form = vec![Symbol::Rule(grammar.start())];
    for &id in tree.derivation() {
        let leftmost = form.iter().position(|symbol| matches!(symbol, Symbol::Rule(_))).unwrap();
        assert_eq!(form[leftmost], Symbol::Rule(id.rule));
        form.splice(leftmost..=leftmost, grammar.production(id).symbols());
    }
    let terminal =
        |symbol| if let Symbol::Terminal(terminal) = symbol { terminal } else { panic!("a rule is left") };
    form.into_iter().map(terminal).collect()
}

fn distance(left: &[TerminalId], right: &[TerminalId]) -> usize {
    let mut row: Vec<usize> = (0..=right.len()).collect();
    for first in left {
        let mut next = vec![row[0] + 1];
        for (index, second) in right.iter().enumerate() {
            next.push(
                (row[index] + usize::from(first != second)).min(row[index + 1] + 1).min(next[index] + 1),
            );
        }
        row = next;
    }
    row[right.len()]
}

fn edited(input: &[TerminalId], edits: &[Edit]) -> Vec<TerminalId> {
    let mut result = input.to_vec();
    for edit in edits.iter().rev() {
        match *edit {
            Edit::Insert(position, terminal) => result.insert(position, terminal),
            Edit::Delete(position) => _ = result.remove(position),
            Edit::Replace(position, terminal) => result[position] = terminal,
        }
    }
    result
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn both_parsers_give_a_tree_for_exactly_the_sentences(grammar in any_grammar()) {
        let (sentences, cyk) = (language(&grammar, 4), Cyk::new(&grammar));
        for input in all_strings(&grammar, 4) {
            let expected = if sentences.contains(&input) { Ok(input.clone()) } else { Err(ParseError::Rejected) };
            prop_assert_eq!(&cyk.parse(&input).map(|tree| derived(&grammar, &tree)), &expected, "{}", grammar);
            let result = backtrack(&grammar, &input, 100_000).result;
            if !matches!(result, Err(ParseError::LeftRecursion(_))) {
                prop_assert_eq!(result.map(|tree| derived(&grammar, &tree)), expected, "{}", grammar);
            }
        }
    }

    #[test]
    fn no_sentence_is_nearer_than_the_repair(grammar in any_grammar()) {
        let (sentences, cyk) = (language(&grammar, 4), Cyk::new(&grammar));
        for input in all_strings(&grammar, 3).into_iter().chain([vec![TerminalId::END; 2]]) {
            let Ok(repaired) = repair(&grammar, &input) else {
                prop_assert!(grammar.unproductive_rules().contains(&grammar.start()));
                continue;
            };
            prop_assert!(cyk.accepts(&repaired.sentence));
            prop_assert_eq!(edited(&input, &repaired.edits), repaired.sentence);
            prop_assert!(sentences.iter().all(|sentence| distance(&input, sentence) >= repaired.edits.len()));
        }
    }
}

#[test]
fn backtracking_refuses_left_recursion_that_it_can_reach() {
    let hidden = grammar("S -> A S a | b; A -> ε");
    assert_eq!(backtrack(&hidden, &[], 100).result, Err(ParseError::LeftRecursion(vec![hidden.start()])));
    assert!(backtrack(&grammar("S -> ε; A -> A a"), &[], 100).result.is_ok());
}

#[test]
fn backtracking_stops_at_its_budget() {
    let grammar = grammar("S -> a S | a S | b");
    let run = backtrack(&grammar, &tokens(&grammar, &"a ".repeat(50)), 1000);
    assert_eq!((run.moves.len(), run.result), (1000, Err(ParseError::OutOfSteps(1000))));
}

#[test]
fn deep_trees_need_no_stack() {
    let long = chain(10_000, "@", "x");
    let input = tokens(&long, "x");
    let tree = Cyk::new(&long).parse(&input).unwrap();
    assert!(tree.display(&long).ends_with(" [10001] \"x\"\n"));
    assert_eq!(backtrack(&long, &input, 20_000).result, Ok(tree));
    assert_eq!(repair(&long, &[]).unwrap().sentence, input);
}

#[test]
fn huge_results_are_refused() {
    let doubling = chain(60, "@ @", "ε");
    assert!(Cyk::new(&doubling).accepts(&[]));
    assert_eq!(Cyk::new(&doubling).parse(&[]), Err(ParseError::TooLarge(SIZE_LIMIT)));
    assert_eq!(repair(&chain(80, "@ @", "x"), &[]), Err(ParseError::TooLong(LENGTH_LIMIT)));

    let list = grammar("S -> a S | ε");
    assert!(matches!(repair(&list, &tokens(&list, &"a ".repeat(1000))), Err(ParseError::OutOfSteps(_))));
    assert!(matches!(repair(&list, &tokens(&list, &"a ".repeat(100_000))), Err(ParseError::TooLarge(_))));
}
