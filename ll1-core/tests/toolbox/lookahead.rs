//! The lazy strong LL(k) table against whole FIRST_k and FOLLOW_k sets.

use crate::support::{
    Strings, any_grammar, chain, concatenate, first_k_by_rounds, first_k_of_word, grammar, seeded,
};
use ll1_core::lookahead::{
    Choices, Decision, LookaheadError, LookaheadTable, MAX_K, first_k, follow_k, least_k,
};
use ll1_core::{ActionId, Grammar, Sets, Symbol, TerminalId, rewrite};
use proptest::prelude::*;

fn follow_k_by_rounds(grammar: &Grammar, first: &[Strings], k: usize) -> Vec<Strings> {
    let mut follow = vec![Strings::new(); grammar.rules().len()];
    follow[0].insert(vec![TerminalId::END]);
    loop {
        let before = follow.clone();
        for (id, production) in grammar.productions() {
            for (position, symbol) in production.body.iter().enumerate() {
                if let Symbol::Rule(rule) = symbol {
                    let rest = first_k_of_word(first, &production.body[position + 1..], k);
                    follow[rule.index()].extend(concatenate(&rest, &before[id.rule.index()], k));
                }
            }
        }
        if follow == before {
            return follow;
        }
    }
}

fn decide<'a>(choices: &'a Choices, string: &[TerminalId]) -> &'a Decision {
    match &choices[&string[0]] {
        Decision::Peek(deeper) => decide(deeper, &string[1..]),
        decision => decision,
    }
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn sets_and_decisions_follow_the_definitions(written in any_grammar(), k in 1..4_usize) {
        let Ok(grammar) = rewrite::remove_useless(&written) else { return Ok(()) };
        let sets = Sets::new(&grammar);
        let table = LookaheadTable::new(&grammar, &sets, |_| k).unwrap();
        let first = first_k_by_rounds(&grammar, k);
        let follow = follow_k_by_rounds(&grammar, &first, k);
        for rule in grammar.rules() {
            prop_assert_eq!(&first_k(&grammar, &sets, &[Symbol::Rule(rule)], k).unwrap(), &first[rule.index()]);
            prop_assert_eq!(&follow_k(&grammar, &sets, rule, k).unwrap(), &follow[rule.index()]);
            let bodies = grammar.alternatives(rule).iter().map(|production| first_k_of_word(&first, &production.body, k));
            let claims: Vec<Strings> = bodies.map(|body| concatenate(&body, &follow[rule.index()], k)).collect();
            let is_settled = |length: usize| {
                let cut: Vec<Strings> = claims.iter().map(|claim| concatenate(claim, &[vec![]].into(), length)).collect();
                cut.iter().map(Strings::len).sum::<usize>() == cut.into_iter().flatten().collect::<Strings>().len()
            };
            prop_assert_eq!(table.depth(rule), (1..=k).find(|&length| is_settled(length)), "{}", grammar);
            for (alternative, claim) in claims.iter().enumerate().filter(|_| is_settled(k)) {
                for string in claim {
                    prop_assert_eq!(decide(table.row(rule), string), &Decision::Predict(alternative));
                }
            }
        }
    }
}

#[test]
fn actions_are_looked_through() {
    let mut grammar = grammar("S -> A b | A c; A -> a");
    for rule in grammar.rules() {
        for production in grammar.alternatives_mut(rule) {
            production.body.insert(1, Symbol::Action(ActionId::new(0)));
            production.body.insert(0, Symbol::Action(ActionId::new(1)));
        }
    }
    assert_eq!(least_k(&grammar, &Sets::new(&grammar), grammar.start(), 4), Ok(Some(2)));
}

#[test]
fn lookahead_chooses_among_several_preferred_alternatives() {
    let grammar = grammar("S -> a b | #[prefer] a b | #[prefer] a c");
    let table = LookaheadTable::new(&grammar, &Sets::new(&grammar), |_| 2).unwrap();
    assert_eq!(
        decide(table.row(grammar.start()), &grammar.read_sentence("a b").unwrap()),
        &Decision::Predict(1)
    );
}

/// `T` is any of twenty terminals.
fn wide(start: &str) -> Grammar {
    let letters: Vec<String> = (0..20).map(|index| format!("t{index}")).collect();
    grammar(&format!("{start}; T -> {}", letters.join(" | ")))
}

#[test]
fn a_lasting_conflict_is_found_without_trying_every_string() {
    let grammar = wide("S -> L x | L y; L -> T L | ε");
    assert_eq!(least_k(&grammar, &Sets::new(&grammar), grammar.start(), MAX_K), Ok(None));
}

#[test]
fn limits_refuse() {
    let grammar = wide("S -> T T T T T T T x | T T T T T T T y");
    let sets = Sets::new(&grammar);
    assert_eq!(least_k(&grammar, &sets, grammar.start(), MAX_K), Err(LookaheadError::TooLarge));
    assert_eq!(
        first_k(&grammar, &sets, &[Symbol::Rule(grammar.start())], MAX_K),
        Err(LookaheadError::TooMuchWork)
    );
    for k in [0, MAX_K + 1] {
        assert_eq!(least_k(&grammar, &sets, grammar.start(), k), Err(LookaheadError::OutOfRange(k)));
    }
}

#[test]
fn a_long_chain_is_looked_through() {
    let grammar = chain(10_000, "@", "a b | a");
    let table = LookaheadTable::new(&grammar, &Sets::new(&grammar), |_| 3).unwrap();
    assert_eq!(table.depth(grammar.rule("R10000").unwrap()), Some(2));
}
