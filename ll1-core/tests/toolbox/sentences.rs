//! Shortest and random sentences.

use crate::support::{Strings, any_grammar, chain, grammar, language, seeded};
use crate::textbook::EXPRESSIONS;
use ll1_core::general::Cyk;
use ll1_core::sentences::{Generator, LENGTH_LIMIT, SentenceError, Shortest};
use proptest::prelude::*;

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn sentences_are_sentences_and_none_is_shorter_than_the_shortest(grammar in any_grammar(), seed: u64) {
        let (start, cyk) = (grammar.start(), Cyk::new(&grammar));
        let mut generator = Generator::new(&grammar, seed);
        let Ok(shortest) = Shortest::new(&grammar).sentence(start) else {
            prop_assert!(grammar.unproductive_rules().contains(&start));
            prop_assert_eq!(generator.sentence(start, 10), Err(SentenceError::Unproductive));
            return Ok(());
        };
        prop_assert!(cyk.accepts(&shortest));
        prop_assert!(language(&grammar, 3).iter().all(|sentence| sentence.len() >= shortest.len()));
        for max_length in shortest.len()..shortest.len() + 8 {
            let sentence = generator.sentence(start, max_length).unwrap();
            prop_assert!(sentence.len() <= max_length && cyk.accepts(&sentence));
        }
    }
}

#[test]
fn every_short_sentence_comes_up() {
    let grammar = grammar(EXPRESSIONS);
    let mut generator = Generator::new(&grammar, 1);
    let made: Strings = (0..3000).map(|_| generator.sentence(grammar.start(), 5).unwrap()).collect();
    assert_eq!(made, language(&grammar, 5));
}

#[test]
fn the_seed_decides_and_long_sentences_come_up() {
    let grammar = grammar(EXPRESSIONS);
    let run = |seed| {
        let mut generator = Generator::new(&grammar, seed);
        (0..20).map(|_| generator.sentence(grammar.start(), 200).unwrap()).collect::<Vec<_>>()
    };
    assert_eq!(run(1), run(1));
    assert_ne!(run(1), run(2));
    assert!(run(1).iter().any(|sentence| sentence.len() > 100));
}

#[test]
fn generation_ends_where_blind_choice_would_not() {
    for grammar in [grammar("S -> S S S S | S | ε"), chain(80, "@ @", "ε"), chain(10_000, "@", "ε")] {
        assert_eq!(Generator::new(&grammar, 0).sentence(grammar.start(), 20), Ok(vec![]));
    }
}

#[test]
fn a_sentence_that_is_too_long_is_refused() {
    let doubling = chain(80, "@ @", "x");
    let too_long = Err(SentenceError::LongerThan(LENGTH_LIMIT));
    assert_eq!(Shortest::new(&doubling).sentence(doubling.start()), too_long);
    assert_eq!(Generator::new(&doubling, 0).sentence(doubling.start(), usize::MAX), too_long);
    assert_eq!(Shortest::new(&doubling).sentence(doubling.rule("R70").unwrap()).unwrap().len(), 1024);
}
