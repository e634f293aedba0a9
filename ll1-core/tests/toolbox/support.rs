//! Random grammars, and slow but plain answers to hold the real ones against.

use ll1_core::{Grammar, Production, RuleId, Symbol, TerminalId, TerminalSet};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use std::collections::BTreeSet;

pub type Strings = BTreeSet<Vec<TerminalId>>;

#[track_caller]
pub fn grammar(text: &str) -> Grammar {
    text.parse().unwrap_or_else(|errors| panic!("{text}\n{errors}"))
}

#[track_caller]
pub fn tokens(grammar: &Grammar, text: &str) -> Vec<TerminalId> {
    grammar.read_sentence(text).expect("every word is a terminal")
}

pub fn names<'a>(grammar: &'a Grammar, set: &TerminalSet) -> BTreeSet<&'a str> {
    set.iter().map(|terminal| grammar.terminal_name(terminal)).collect()
}

pub fn rule_names(grammar: &Grammar, rules: Vec<RuleId>) -> BTreeSet<&str> {
    rules.into_iter().map(|rule| grammar.rule_name(rule)).collect()
}

/// `R0 -> link`, `R1 -> link`, and so on, where `@` stands for the next rule; then the last rule.
pub fn chain(length: usize, link: &str, last: &str) -> Grammar {
    let rules =
        (0..length).map(|index| format!("R{index} -> {}\n", link.replace('@', &format!("R{}", index + 1))));
    grammar(&format!("{}R{length} -> {last}", rules.collect::<String>()))
}

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// Up to four rules over `a`, `b` and `c`, with cycles, ε, and useless and ambiguous rules.
pub fn any_grammar() -> impl Strategy<Value = Grammar> {
    let body = prop::collection::vec(0..6_usize, 0..4);
    prop::collection::vec(prop::collection::vec(body, 1..4), 1..5).prop_map(|rules| {
        let mut grammar = Grammar::new("A");
        ["B", "C", "D"][..rules.len() - 1].iter().for_each(|name| _ = grammar.add_rule(name));
        let terminals = ["a", "b", "c"].map(|name| Symbol::Terminal(grammar.add_terminal(name)));
        for (head, bodies) in grammar.rules().zip(&rules) {
            let rule = |code: usize| Symbol::Rule(RuleId::new((head.index() + code) % rules.len()));
            for body in bodies {
                let body =
                    body.iter().map(|&code| terminals.get(code).copied().unwrap_or_else(|| rule(code - 3)));
                grammar.add_production(head, Production::new(body.collect()));
            }
        }
        grammar
    })
}

/// Every string of up to `length` terminals.
pub fn all_strings(grammar: &Grammar, length: usize) -> Strings {
    let letters: Strings =
        grammar.terminals().skip(1).map(|terminal| vec![terminal]).chain([vec![]]).collect();
    (0..length).fold([vec![]].into(), |strings, _| concatenate(&strings, &letters, length))
}

/// Each string of `left` before each of `right`, cut to `k` terminals.
pub fn concatenate(left: &Strings, right: &Strings, k: usize) -> Strings {
    let mut strings = Strings::new();
    for first in left {
        let seconds = right.iter().take(if first.len() >= k { 1 } else { usize::MAX });
        strings.extend(seconds.map(|second| first.iter().chain(second).copied().take(k).collect()));
    }
    strings
}

pub fn first_k_of_word(first: &[Strings], word: &[Symbol], k: usize) -> Strings {
    word.iter().fold([vec![]].into(), |strings, symbol| match *symbol {
        Symbol::Terminal(terminal) => concatenate(&strings, &[vec![terminal]].into(), k),
        Symbol::Rule(rule) => concatenate(&strings, &first[rule.index()], k),
        Symbol::Action(_) => strings,
    })
}

/// FIRST_k of each rule, by going round until nothing changes.
pub fn first_k_by_rounds(grammar: &Grammar, k: usize) -> Vec<Strings> {
    let mut first = vec![Strings::new(); grammar.rules().len()];
    loop {
        let before = first.clone();
        for (id, production) in grammar.productions() {
            first[id.rule.index()].extend(first_k_of_word(&before, &production.body, k));
        }
        if first == before {
            return first;
        }
    }
}

/// Every sentence of up to `length` terminals.
pub fn language(grammar: &Grammar, length: usize) -> Strings {
    let mut sentences = first_k_by_rounds(grammar, length + 1).swap_remove(0);
    sentences.retain(|sentence| sentence.len() <= length);
    sentences
}
