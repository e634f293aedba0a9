//! The public passes `eliminate_left_recursion` and `left_factor`, on plain grammars.

use crate::random::{Random, inputs};
use ll1_core::general::Cyk;
use ll1_core::rewrite::{RewriteError, eliminate_left_recursion, left_factor};
use ll1_core::{Grammar, Sets};
use std::collections::BTreeSet;

fn read(text: &str) -> Grammar {
    text.parse().unwrap()
}

#[track_caller]
fn check(pass: fn(&Grammar) -> Result<Grammar, RewriteError>, before: &str, after: &str) {
    assert_eq!(pass(&read(before)).unwrap().to_string(), read(after).to_string());
}

/// The results of both passes, each checked for its form.
fn rewritten(original: &Grammar) -> [Grammar; 2] {
    let result = eliminate_left_recursion(original).unwrap();
    assert!(Sets::new(&result).left_recursive_rules(&result).is_empty(), "{original}gave\n{result}");
    let cycles = Sets::new(original).left_recursive_rules(original).concat();
    if original.unproductive_rules().is_empty() {
        let (before, after) = (original.to_string(), result.to_string());
        for (_, line) in original.rules().zip(before.lines()).filter(|(rule, _)| !cycles.contains(rule)) {
            assert!(after.lines().any(|kept| kept == line), "{original}lost `{line}` in\n{result}");
        }
        assert_eq!(result.unproductive_rules(), [], "{original}gave\n{result}");
    }
    let factored = left_factor(original).unwrap();
    for rule in factored.rules() {
        let productions = factored.alternatives(rule);
        let starts: BTreeSet<_> = productions.iter().map(|production| production.body.first()).collect();
        assert_eq!(starts.len(), productions.len(), "{original}gave\n{factored}");
    }
    [result, factored]
}

#[test]
fn the_expression_grammar_loses_its_left_recursion() {
    check(
        eliminate_left_recursion,
        "E -> E + T | T; T -> T * F | F; F -> ( E ) | id",
        "E → TE'; E' → +TE' | ε; T → FT'; T' → *FT' | ε; F → (E) | id",
    );
}

#[test]
fn indirect_hidden_and_circular_recursion_go_too() {
    let check = |before, after| check(eliminate_left_recursion, before, after);
    check("S -> A a | b; A -> S d | c", "S -> b S' | c S''; S' -> d S'' | ε; S'' -> a S'");
    check("R -> R r | ε", "R -> R'; R' -> r R' | ε");
    check("A -> N A x | y; N -> n | ε", "A -> N' A x A' | y A'; A' -> x A' | ε; N -> n | ε; N' -> n");
    check("A -> B | a; B -> A | b", "A -> a | b");
    check("S -> a | C; C -> C", "S -> a");
}

#[test]
fn common_prefixes_are_factored() {
    check(
        left_factor,
        "E -> T + E | T; T -> int | int * T | (E)",
        "E -> T E'; E' -> + E | ε; T -> int T' | (E); T' -> ε | * T",
    );
    check(left_factor, "S -> a b c | x | a b d | a e | x", "S -> a S' | x; S' -> b S'' | e; S'' -> c | d");
}

#[test]
fn an_empty_language_is_an_error() {
    for pass in [eliminate_left_recursion, left_factor] {
        assert_eq!(pass(&read("S -> S a")), Err(RewriteError::EmptyLanguage));
    }
}

#[test]
fn a_long_cycle_stays_small_unless_every_rule_of_it_is_used() {
    let cycle = |length: usize, body: &dyn Fn(usize) -> String| {
        let rule = |index| format!("r{index} -> r{} {} | b\n", (index + 1) % length, body(index));
        read(&(0..length).map(rule).collect::<String>())
    };
    let result = eliminate_left_recursion(&cycle(10_000, &|_| "a".to_owned())).unwrap();
    assert_eq!(result.productions().count(), 20_001);
    let crowded = cycle(1_000, &|index| format!("r{index}"));
    assert_eq!(eliminate_left_recursion(&crowded), Err(RewriteError::TooLarge));
}

#[test]
fn random_grammars_keep_their_language() {
    let mut random = Random(1);
    let mut recursive = 0;
    for _ in 0..400 {
        let original = read(&random.tangled_grammar());
        if original.unproductive_rules().contains(&original.start()) {
            continue;
        }
        recursive += usize::from(!Sets::new(&original).left_recursive_rules(&original).is_empty());
        let reference = Cyk::new(&original);
        for result in rewritten(&original) {
            let parser = Cyk::new(&result);
            for input in inputs(&original, 4) {
                assert_eq!(
                    parser.accepts(&input),
                    reference.accepts(&input),
                    "{input:?} in\n{original}\n{result}"
                );
            }
        }
    }
    assert!(recursive > 150, "only {recursive} were left-recursive");
}

#[test]
#[ignore = "needs ../shared/data"]
fn shared_grammars_keep_their_verdicts() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../shared/data/grammars/random.jsonl");
    let cases = std::fs::read_to_string(path).unwrap();
    assert_eq!(cases.lines().count(), 300);
    for line in cases.lines() {
        let case: serde_json::Value = serde_json::from_str(line).unwrap();
        for result in rewritten(&read(case["text"].as_str().unwrap())) {
            assert_eq!(read(&result.to_string()), result);
            let parser = Cyk::new(&result);
            for (key, verdict) in [("accept", true), ("reject", false)] {
                for text in case[key].as_array().unwrap() {
                    let input = result.read_sentence(text.as_str().unwrap());
                    assert_eq!(
                        input.is_some_and(|input| parser.accepts(&input)),
                        verdict,
                        "{text} in\n{result}"
                    );
                }
            }
        }
    }
}
