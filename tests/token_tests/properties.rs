//! The table-driven parser against the plain recogniser, on random grammars.

use crate::random::Random;
use crate::reference::{Grammar, Input};
use ll1::{Recovery, Table};
use ll1_core::compile::{Spec, automaton, compile, encode};
use ll1_core::explain::{self, Loss};
use ll1_core::{RuleId, TerminalId};

fn seeded() -> Random {
    Random(std::env::var("LL1_SEED").map_or(1, |seed| seed.parse().unwrap()))
}

/// Holds the parser of `spec` against `grammar`. Gives how many inputs were valid, or None if it has a conflict.
fn check(spec: &Spec, grammar: &Grammar, random: &mut Random) -> Option<usize> {
    let compiled = compile(spec).ok()?;
    let lexer = automaton::build(spec, compiled.valid_sets.sets()).unwrap().encode(spec);
    let encoded = encode(spec, &compiled).unwrap();
    let table = Table::<TerminalId, RuleId>::new(&encoded.table(lexer.table()));
    let rules =
        Vec::from_iter((1..spec.rules.len()).map(|rule| spec.print_rule(RuleId::new(rule)))).join("\n");
    let mut valid = 0;
    for input in grammar.inputs(random, 40) {
        let (source, is_valid) = (input.text(), grammar.accepts(&input));
        let context = format!("on {source:?} with\n{rules}\nfor\n{}", grammar.text(|_| String::new()));
        let error = table.run(&source).parse().err().map(|error| error.span());
        assert_eq!(error.is_none(), is_valid, "{context}");
        for recovery in [Recovery::Repair, Recovery::Panic] {
            let tree = table.run(&source).recovery(recovery).tree();
            assert_eq!(tree.leaves().map(|leaf| leaf.text()).collect::<String>(), source, "{context}");
            assert_eq!(tree.errors().first().map(|it| it.span()), error, "{context}");
        }
        assert_eq!(table.run(&source).trace().errors().is_empty(), is_valid, "{context}");
        if is_valid && !rules.contains("..=") {
            each_token_is_expected(&table, &input, &context);
        }
        valid += usize::from(is_valid);
    }
    Some(valid)
}

fn each_token_is_expected(table: &Table<'_, TerminalId, RuleId>, Input(tokens): &Input, context: &str) {
    let mut prefix = String::new();
    for (gap, token) in &tokens[..tokens.len() - 1] {
        prefix += gap;
        let error = table.run(&format!("{prefix}?")).parse().unwrap_err();
        assert!(error.expected().any(|it| it == format!("`{token}`")), "{error} after {prefix:?}, {context}");
        let completion = table.run(&prefix).completion(prefix.len());
        assert!(
            gap.is_empty() || completion.literals().any(|it| it == *token),
            "after {prefix:?}, {context}"
        );
        prefix += token;
    }
}

/// `marks` stand at the top of each of `count` grammars.
fn agree(marks: &str, count: usize) {
    let mut random = seeded();
    let one = |_| {
        let grammar = Grammar::with_operators(&mut random);
        check(&grammar.spec(marks)?, &grammar, &mut random)
    };
    let valid: Vec<usize> = (0..count).filter_map(one).collect();
    assert!(valid.len() >= 30 && valid.iter().sum::<usize>() >= 200, "too few valid inputs: {valid:?}");
}

#[test]
fn with_one_token() {
    agree("", 200);
}

#[test]
fn with_three_tokens() {
    agree("#![lookahead(3)]", 200);
}

#[test]
fn with_rewrites() {
    agree("#![rewrite]", 200);
}

#[test]
fn with_open_cells() {
    agree("#![lookahead(any)] #![rewrite]", 120);
    agree("#![general] #![contextual]", 120);
}

#[test]
#[ignore = "explains hundreds of conflicts"]
fn a_fix_that_is_said_to_lose_nothing_keeps_the_language() {
    let (mut random, mut checked) = (seeded(), 0);
    while checked < 150 {
        let grammar = Grammar::with_operators(&mut random);
        let Some(spec) = grammar.spec("") else { continue };
        let Err(error) = compile(&spec) else { continue };
        assert!(!explain::explain(&spec, &error).is_empty());
        let fixes = explain::findings(&spec, &error).into_iter().flat_map(|finding| finding.fixes);
        let lossless = fixes.filter(|fix| fix.loss == Loss::None);
        checked += lossless.filter_map(|fix| check(&fix.spec, &grammar, &mut random)).count();
    }
}
