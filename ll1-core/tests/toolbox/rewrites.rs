//! Each rewrite reaches its form and keeps the language.

use crate::support::{any_grammar, chain, grammar, language, seeded, tokens};
use ll1_core::general::Cyk;
use ll1_core::rewrite::{self, RewriteError};
use ll1_core::{Grammar, Sets, Symbol};
use proptest::prelude::*;
use std::collections::BTreeSet;

pub struct Pass {
    pub name: &'static str,
    pub apply: fn(&Grammar) -> Result<Grammar, RewriteError>,
    pub has_form: fn(&Grammar) -> bool,
    pub keeps_empty: bool,
}

fn every_body(grammar: &Grammar, is_fine: fn(&[Symbol]) -> bool) -> bool {
    grammar.productions().all(|(_, production)| is_fine(&production.body))
}

pub const PASSES: &[Pass] = &[
    Pass {
        name: "useless",
        apply: rewrite::remove_useless,
        has_form: |grammar| grammar.useless_rules().is_empty(),
        keeps_empty: true,
    },
    Pass {
        name: "left-recursion",
        apply: rewrite::eliminate_left_recursion,
        has_form: |grammar| Sets::new(grammar).left_recursive_rules(grammar).is_empty(),
        keeps_empty: true,
    },
    Pass {
        name: "left-factor",
        apply: rewrite::left_factor,
        has_form: |grammar| {
            let firsts: BTreeSet<_> =
                grammar.productions().map(|(id, body)| (id.rule, body.symbols().next())).collect();
            firsts.len() == grammar.productions().count()
        },
        keeps_empty: true,
    },
    Pass {
        name: "epsilon",
        apply: rewrite::remove_epsilon,
        has_form: |grammar| every_body(grammar, |body| !body.is_empty()),
        keeps_empty: false,
    },
    Pass {
        name: "units",
        apply: rewrite::remove_units,
        has_form: |grammar| every_body(grammar, |body| !matches!(body, [] | [Symbol::Rule(_)])),
        keeps_empty: false,
    },
    Pass {
        name: "cnf",
        apply: rewrite::chomsky_normal_form,
        has_form: |grammar| {
            every_body(grammar, |body| {
                matches!(body, [Symbol::Terminal(_)] | [Symbol::Rule(_), Symbol::Rule(_)])
            })
        },
        keeps_empty: false,
    },
];

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn each_pass_reaches_its_form_and_keeps_the_language(written in any_grammar()) {
        let sentences = language(&written, 3);
        for pass in PASSES {
            let mut expected = sentences.clone();
            expected.retain(|sentence| pass.keeps_empty || !sentence.is_empty());
            match (pass.apply)(&written) {
                Ok(result) => {
                    prop_assert!((pass.has_form)(&result), "{}:\n{}\n{}", pass.name, written, result);
                    prop_assert_eq!(language(&result, 3), expected, "{}:\n{}\n{}", pass.name, written, result);
                    prop_assert_eq!(grammar(&result.to_string()), result);
                }
                Err(error) => prop_assert_eq!((error, expected.len()), (RewriteError::EmptyLanguage, 0)),
            }
        }
    }
}

#[test]
fn a_long_body_of_nullable_symbols_stays_small() {
    let body: String = (0..60).map(|index| format!(" N{index}")).collect();
    let rules: String = (0..60).map(|index| format!("N{index} -> t{index} | ε\n")).collect();
    let written = grammar(&format!("S ->{body}\n{rules}"));
    assert!(rewrite::remove_epsilon(&written).unwrap().productions().count() < 400);
    for pass in [rewrite::remove_epsilon, rewrite::remove_units, rewrite::chomsky_normal_form] {
        let result = pass(&written).unwrap();
        assert!(result.productions().count() < 5000);
        let cyk = Cyk::new(&result);
        let verdicts =
            ["t0 t3 t4 t31 t59", "t59", "t4 t3", ""].map(|input| cyk.accepts(&tokens(&result, input)));
        assert_eq!(verdicts, [true, true, false, false]);
    }
}

#[test]
fn a_long_chain_is_rewritten() {
    for pass in PASSES {
        assert!((pass.has_form)(&(pass.apply)(&chain(10_000, "@", "x | ε")).unwrap()), "{}", pass.name);
    }
}

#[test]
fn quadratic_growth_meets_the_limit() {
    let error = rewrite::remove_units(&chain(2000, "@ | x x x x x x x x x x @", "y")).unwrap_err();
    assert_eq!(error, RewriteError::TooLarge);
    assert!(error.to_string().contains(&rewrite::SIZE_LIMIT.to_string()));
}

#[test]
fn an_empty_language_is_an_error() {
    assert_eq!(rewrite::remove_useless(&grammar("S -> a S")), Err(RewriteError::EmptyLanguage));
    assert_eq!(rewrite::remove_epsilon(&grammar("S -> S S | ε")), Err(RewriteError::EmptyLanguage));
}

#[test]
fn new_names_avoid_those_in_use() {
    let result = rewrite::chomsky_normal_form(&grammar("S -> a T_a S' +; T_a -> b")).unwrap();
    let names: Vec<&str> = result.rules().map(|rule| result.rule_name(rule)).collect();
    assert_eq!(names, ["S", "T_a", "T_1", "T_2", "T_3", "S''", "S'''"]);
}
