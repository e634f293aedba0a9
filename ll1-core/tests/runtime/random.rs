//! Random grammars and inputs, held against an Earley recogniser and against CYK.

use crate::{check_tree, support, values};
use ll1_core::general::Cyk;
use ll1_core::{Error, Grammar, Recovery, Remedy, RuleId, Symbol, TableParser, TerminalId};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use std::cell::Cell;
use std::collections::BTreeSet;

pub fn config(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..Config::default() }
}

/// The place of the first token that no sentence goes on with, and the terminals that could stand there.
/// Every rule of `grammar` must derive something.
fn reference(grammar: &Grammar, tokens: &[Option<TerminalId>]) -> Option<(usize, BTreeSet<TerminalId>)> {
    type Item = (RuleId, usize, usize, usize);
    let next =
        |(rule, alternative, dot, _): Item| grammar.alternatives(rule)[alternative].body.get(dot).copied();
    let starts = |rule: RuleId, origin| {
        (0..grammar.alternatives(rule).len()).map(move |index| (rule, index, 0, origin))
    };
    let past = |items: &BTreeSet<Item>, symbol| -> Vec<Item> {
        items
            .iter()
            .filter(|&&item| next(item) == Some(symbol))
            .map(|it| (it.0, it.1, it.2 + 1, it.3))
            .collect()
    };
    let mut chart: Vec<BTreeSet<Item>> = vec![starts(grammar.start(), 0).collect()];
    for place in 0.. {
        let mut size = 0;
        while std::mem::replace(&mut size, chart[place].len()) < size {
            for item in chart[place].clone() {
                let found = match next(item) {
                    Some(Symbol::Rule(rule)) => starts(rule, place).collect(),
                    None => past(&chart[item.3], Symbol::Rule(item.0)),
                    _ => Vec::new(),
                };
                chart[place].extend(found);
            }
        }
        let expected = chart[place].iter().filter_map(|&item| match next(item) {
            Some(Symbol::Terminal(terminal)) => Some(terminal),
            None if item.0 == grammar.start() && item.3 == 0 => Some(TerminalId::END),
            _ => None,
        });
        let expected: BTreeSet<_> = expected.collect();
        match tokens.get(place).copied().unwrap_or(Some(TerminalId::END)) {
            Some(TerminalId::END) if expected.contains(&TerminalId::END) => break,
            Some(token) if expected.contains(&token) => {
                chart.push(past(&chart[place], Symbol::Terminal(token)).into_iter().collect());
            }
            _ => return Some((place, expected)),
        }
    }
    None
}

/// Checks every strategy on `input`, and gives the first error.
pub fn check_strategies(parser: &TableParser, input: &str, terminals: usize) -> Option<Error> {
    let run = || parser.table().run(input);
    let first = run().parse().err();
    let mut turn = input.len();
    let mut erratic = |_: &ll1_core::Stuck<'_, _, _>| {
        turn += 1;
        let terminal = TerminalId::new(turn % terminals);
        [
            Remedy::Insert(terminal),
            Remedy::Pop,
            Remedy::Insert(terminal),
            Remedy::Replace(terminal),
            Remedy::Skip,
        ][turn % 5]
    };
    for recovery in [Recovery::Repair, Recovery::Panic, Recovery::Custom(&mut erratic)] {
        let tree = run().recovery(recovery).tree();
        check_tree(&tree);
        let summary = |error: &Error| (error.span(), error.kind(), error.expected().collect::<String>());
        assert_eq!(tree.errors().first().map(summary), first.as_ref().map(summary));
    }
    let trace = run().trace();
    assert_eq!(trace.errors(), run().tree().errors());
    let printed = trace.to_string();
    let last_row: Vec<&str> = printed.lines().last().unwrap().split("  ").map(str::trim).collect();
    assert_eq!(last_row.iter().filter(|&&cell| cell == "$").count(), 2, "{printed}");
    first
}

/// `words` are single letters.
pub fn check_exactly(grammar: &Grammar, parser: &TableParser, words: &[&str]) {
    let tokens: Vec<_> = words.iter().map(|word| grammar.terminal(word)).collect();
    let input = words.join(" ");
    let error = check_strategies(parser, &input, grammar.terminals().len());
    let found =
        error.map(|error| (error.span().start.div_ceil(2), error.expected().map(str::to_owned).collect()));
    let worded = |terminal| match terminal {
        TerminalId::END => "end of input".to_owned(),
        _ => format!("`{}`", grammar.terminal_name(terminal)),
    };
    let wanted = reference(grammar, &tokens)
        .map(|(place, expected)| (place, expected.into_iter().map(worded).collect::<BTreeSet<_>>()));
    assert_eq!(found, wanted, "{input:?} in\n{grammar}");
    if let Some(tokens) = tokens.into_iter().collect::<Option<Vec<_>>>() {
        assert_eq!(found.is_none(), Cyk::new(grammar).accepts(&tokens), "{input:?} in\n{grammar}");
    }
}

/// Makes an input that mostly follows the grammar, by asking the parser what it expects.
pub fn walk(parser: &TableParser, choices: &[u8]) -> Vec<&'static str> {
    const WORDS: [&str; 6] = ["a", "b", "c", "d", "e", "?"];
    let mut words = Vec::new();
    for &choice in choices {
        let probe = format!("{} ?", words.join(" "));
        let error = parser.table().run(&probe).parse().unwrap_err();
        let fits = |word: &&str| error.expected().any(|name| name.trim_matches('`') == *word);
        let fitting: Vec<_> = WORDS.into_iter().filter(fits).collect();
        let pool = if choice < 32 || fitting.is_empty() { &WORDS[..] } else { &fitting };
        words.push(pool[usize::from(choice) % pool.len()]);
    }
    words
}

pub fn rules(body: impl Strategy<Value = String>) -> impl Strategy<Value = Vec<String>> {
    prop::collection::vec(prop::collection::vec(body, 1..=3).prop_map(|bodies| bodies.join(" | ")), 3)
}

pub fn body(symbols: &'static [&'static str]) -> impl Strategy<Value = String> {
    prop::collection::vec(prop::sample::select(symbols), 0..=3).prop_map(|symbols| symbols.join(" "))
}

pub fn inputs() -> impl Strategy<Value = Vec<Vec<u8>>> {
    prop::collection::vec(prop::collection::vec(any::<u8>(), 0..10), 6)
}

pub const EBNF: &[&str] = &[
    "a",
    "b",
    "c",
    "d",
    "e",
    "a",
    "b",
    "A",
    "B",
    "S",
    "a?",
    "B*",
    "A ** c",
    "(b | c A)+",
    "d ++ e?",
    "(#[prefer] b S)?",
];

/// Runs `check` on 500 cases. It tells whether its grammar was accepted, as at least `least` must be.
fn check_accepted<S: Strategy>(cases: S, least: usize, check: impl Fn(S::Value) -> bool) {
    let accepted = Cell::new(0);
    let outcome = TestRunner::new(config(500)).run(&cases, |case| {
        accepted.set(accepted.get() + usize::from(check(case)));
        Ok(())
    });
    outcome.unwrap();
    println!("{} of 500 grammars were accepted", accepted.get());
    assert!(accepted.get() >= least);
}

#[test]
fn errors_are_exact() {
    let cases = (rules(body(&["a", "b", "c", "d", "A", "B", "S"])), 1..=3_usize, inputs());
    check_accepted(cases, 100, |(rules, k, inputs)| {
        let grammar: Grammar =
            format!("S -> {}\nA -> {}\nB -> {}", rules[0], rules[1], rules[2]).parse().unwrap();
        let Ok(parser) = TableParser::new(&grammar, k) else { return false };
        for choices in &inputs {
            check_exactly(&grammar, &parser, &walk(&parser, choices));
        }
        true
    });
}

#[test]
fn every_feature_recovers() {
    let attributes =
        prop::sample::select(&["", "#![rewrite]", "#![lookahead(2)]", "#![rewrite] #![lookahead(3)]"][..]);
    let operators =
        prop::sample::select(&["", "| #[nonassoc(1)] B e B | #[prefix(2)] d B", "| #[right(1)] B d B"][..]);
    check_accepted(
        (rules(body(EBNF)), attributes, operators, inputs()),
        100,
        |(rules, attributes, operators, inputs)| {
            let [start, first, second] = &rules[..] else { unreachable!() };
            let spec = support::spec(&format!(
                "{attributes} S -> {start}; A -> {first} | error; B -> {second} {operators};"
            ));
            let Ok(parser) = TableParser::from_spec(&spec) else { return false };
            for choices in &inputs {
                let input = walk(&parser, choices).join(" ");
                let first = check_strategies(&parser, &input, spec.terminals.len());
                let (value, errors) = values::recover(&spec, &input, 100);
                assert_eq!(errors.first().map(Error::span), first.as_ref().map(Error::span));
                if first.is_none() {
                    assert_eq!(value.unwrap().replace(['[', ']'], ""), input.replace(' ', ""));
                }
            }
            true
        },
    );
}

#[test]
#[ignore = "needs ../shared/data"]
fn the_shared_grammars_give_their_verdicts() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../shared/data/grammars/random.jsonl");
    let mut checked = 0;
    for line in std::fs::read_to_string(path).unwrap().lines() {
        let case: serde_json::Value = serde_json::from_str(line).unwrap();
        let grammar: Grammar = case["text"].as_str().unwrap().parse().unwrap();
        assert_eq!(TableParser::new(&grammar, 1).is_ok(), case["ll1"] == true, "{grammar}");
        let Ok(parser) = TableParser::new(&grammar, 3) else { continue };
        for (list, verdict) in [("accept", true), ("reject", false)] {
            for input in case[list].as_array().unwrap().iter().map(|input| input.as_str().unwrap()) {
                assert_eq!(parser.table().run(input).parse().is_ok(), verdict, "{input:?} in\n{grammar}");
                check_exactly(&grammar, &parser, &input.split_whitespace().collect::<Vec<_>>());
            }
        }
        checked += 1;
    }
    assert!(checked >= 136);
}
