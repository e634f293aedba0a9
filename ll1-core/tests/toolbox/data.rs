//! Answers that other tools gave, on random grammars and on Python's.

use crate::general::derived;
use crate::rewrites::PASSES;
use crate::support::{grammar, names, rule_names};
use ll1_core::general::{Cyk, ParseError, backtrack, repair};
use ll1_core::lookahead::LookaheadTable;
use ll1_core::rewrite::{self, RewriteError};
use ll1_core::sentences::Generator;
use ll1_core::{Grammar, PredictiveTable, Sets, TerminalId};
use serde_json::Value;
use std::collections::{BTreeMap, BTreeSet};

fn file(name: &str) -> String {
    std::fs::read_to_string(format!("{}/../../shared/data/grammars/{name}", env!("CARGO_MANIFEST_DIR")))
        .unwrap()
}

fn cases(name: &str, count: usize) -> Vec<(Grammar, Value)> {
    let cases = file(name).lines().map(|line| serde_json::from_str(line).unwrap()).collect::<Vec<Value>>();
    assert_eq!(cases.len(), count);
    cases.into_iter().map(|case| (grammar(case["text"].as_str().unwrap()), case)).collect()
}

/// Python's answers keep the quotes around terminals.
fn unquoted(name: &str) -> &str {
    name.trim_matches('\'')
}

fn strings(list: &Value) -> BTreeSet<&str> {
    list.as_array().unwrap().iter().map(|name| unquoted(name.as_str().unwrap())).collect()
}

fn verdicts(grammar: &Grammar, case: &Value) -> Vec<(Vec<TerminalId>, bool)> {
    let read = |text: &str| {
        text.split_whitespace().map(|word| grammar.terminal(word).unwrap_or(TerminalId::END)).collect()
    };
    let listed = |key: &str| {
        strings(&case[key]).into_iter().map(|text| (read(text), key == "accept")).collect::<Vec<_>>()
    };
    [listed("accept"), listed("reject")].concat()
}

fn check_analysis(grammar: &Grammar, case: &Value) {
    let sets = Sets::new(grammar);
    let table = PredictiveTable::new(grammar, &sets);
    let nullable = grammar.rules().filter(|&rule| sets.nullable(rule)).collect();
    assert_eq!(rule_names(grammar, nullable), strings(&case["nullable"]), "{}", case["name"]);
    assert_eq!(grammar.rules().len(), case["first"].as_object().unwrap().len());
    for rule in grammar.rules() {
        let name = grammar.rule_name(rule);
        assert_eq!(names(grammar, sets.first(rule)), strings(&case["first"][name]), "{}", case["name"]);
        assert_eq!(names(grammar, sets.follow(rule)), strings(&case["follow"][name]), "{}", case["name"]);
        let row =
            table.row(rule).map(|(terminal, cell)| (grammar.terminal_name(terminal), Value::from(cell)));
        let expected =
            case["table"][name].as_object().unwrap().iter().map(|(key, cell)| (unquoted(key), cell.clone()));
        assert_eq!(row.collect::<BTreeMap<_, _>>(), expected.collect(), "{}", case["name"]);
    }
    assert_eq!(table.conflicts().is_empty(), case["ll1"], "{}", case["name"]);
    assert_eq!(grammar.to_string().parse().as_ref(), Ok(grammar));
}

#[test]
#[ignore = "needs ../shared/data"]
fn sets_and_tables_of_random_grammars() {
    cases("random.jsonl", 300).iter().for_each(|(grammar, case)| check_analysis(grammar, case));
}

#[test]
#[ignore = "needs ../shared/data"]
fn general_parsers_give_the_listed_verdicts() {
    for (grammar, case) in cases("random.jsonl", 300) {
        let cyk = Cyk::new(&grammar);
        for (input, is_sentence) in verdicts(&grammar, &case) {
            let expected = if is_sentence { Ok(input.clone()) } else { Err(ParseError::Rejected) };
            assert_eq!(cyk.parse(&input).map(|tree| derived(&grammar, &tree)), expected, "{grammar}");
            assert_eq!(repair(&grammar, &input).unwrap().edits.is_empty(), is_sentence, "{grammar}");
            match backtrack(&grammar, &input, 1_000_000).result {
                Err(ParseError::LeftRecursion(_) | ParseError::OutOfSteps(_)) => {
                    assert_eq!(case["ll1"], false)
                }
                result => assert_eq!(result.map(|tree| derived(&grammar, &tree)), expected, "{grammar}"),
            }
        }
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn rewrites_reach_their_forms_and_keep_the_listed_verdicts() {
    for (written, case) in cases("random.jsonl", 300) {
        for pass in PASSES {
            let result = match (pass.apply)(&written) {
                Err(RewriteError::EmptyLanguage)
                    if !pass.keeps_empty && strings(&case["accept"]) == [""].into() =>
                {
                    continue;
                }
                result => result.unwrap_or_else(|error| panic!("{}: {error}\n{written}", pass.name)),
            };
            assert!((pass.has_form)(&result), "{}:\n{written}\n{result}", pass.name);
            assert_eq!(grammar(&result.to_string()), result);
            let cyk = Cyk::new(&result);
            for (input, is_sentence) in verdicts(&result, &case) {
                let expected = is_sentence && (pass.keeps_empty || !input.is_empty());
                assert_eq!(cyk.accepts(&input), expected, "{}:\n{written}\n{result}", pass.name);
            }
        }
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn useless_rules_are_the_listed_ones() {
    for (grammar, case) in cases("useless.jsonl", 60) {
        let useless = strings(&case["useless"]);
        assert_eq!(rule_names(&grammar, grammar.unproductive_rules()), strings(&case["unproductive"]));
        assert_eq!(rule_names(&grammar, grammar.useless_rules()), useless);
        let reduced = rewrite::remove_useless(&grammar).ok();
        let kept = reduced.as_ref().map(|reduced| rule_names(reduced, reduced.rules().collect()));
        assert_eq!(kept.unwrap_or_default(), &rule_names(&grammar, grammar.rules().collect()) - &useless);
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn python() {
    let python = grammar(&file("python.bnf"));
    assert_eq!((python.rules().len(), python.productions().count()), (415, 697));
    check_analysis(&python, &serde_json::from_str(&file("python.expected.json")).unwrap());

    let table = LookaheadTable::new(&python, &Sets::new(&python), |_| 8).unwrap();
    let unsettled = python.rules().filter(|&rule| table.depth(rule).is_none()).collect();
    assert_eq!(rule_names(&python, unsettled), ["testlist_safe__1", "testlist_safe__3"].into());

    let mut generator = Generator::new(&python, 1);
    let sentences: Vec<_> = (0..10).map(|_| generator.sentence(python.start(), 25).unwrap()).collect();
    for pass in PASSES {
        let result = (pass.apply)(&python).unwrap();
        let cyk = Cyk::new(&result);
        assert!(
            (pass.has_form)(&result) && sentences.iter().all(|sentence| cyk.accepts(sentence)),
            "{}",
            pass.name
        );
    }

    let newer = grammar(&file("python38.bnf"));
    assert_eq!(PredictiveTable::new(&newer, &Sets::new(&newer)).conflicts(), []);
}
