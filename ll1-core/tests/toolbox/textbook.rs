//! The classic grammars, typed as the books have them, and their known answers.

use crate::support::{grammar, language, names, rule_names, tokens};
use ll1_core::general::{Cyk, Move, backtrack, repair};
use ll1_core::lookahead::{Decision, LookaheadTable, least_k};
use ll1_core::{Grammar, PredictiveTable, Sets, Symbol, rewrite};
use std::collections::BTreeSet;

pub const EXPRESSIONS: &str = "
E  → TE'
E' → +TE' | ε
T  → FT'
T' → *FT' | ε
F  → (E) | id
";

fn set(words: &str) -> BTreeSet<&str> {
    words.split_whitespace().collect()
}

#[track_caller]
fn check_first(grammar: &Grammar, expected: &[(&str, &str)]) {
    let sets = Sets::new(grammar);
    for (name, first) in expected {
        let rule = grammar.rule(name).unwrap();
        let mut found = names(grammar, sets.first(rule));
        found.extend(sets.nullable(rule).then_some("ε"));
        assert_eq!(found, set(first), "FIRST({name})");
    }
}

#[track_caller]
fn check_follow(grammar: &Grammar, expected: &[(&str, &str)]) {
    let sets = Sets::new(grammar);
    for (name, follow) in expected {
        let of_terminal = || sets.follow_of_terminal(grammar.terminal(name).unwrap());
        let found = grammar.rule(name).map_or_else(of_terminal, |rule| sets.follow(rule));
        assert_eq!(names(grammar, found), set(follow), "FOLLOW({name})");
    }
}

fn table(grammar: &Grammar) -> PredictiveTable {
    PredictiveTable::new(grammar, &Sets::new(grammar))
}

fn conflicts(grammar: &Grammar) -> BTreeSet<(&str, &str)> {
    let conflicts = table(grammar).conflicts().into_iter();
    conflicts
        .map(|conflict| (grammar.rule_name(conflict.rule), grammar.terminal_name(conflict.terminal)))
        .collect()
}

fn derivation(grammar: &Grammar, input: &str) -> Vec<String> {
    let tree = Cyk::new(grammar).parse(&tokens(grammar, input)).unwrap();
    tree.derivation().iter().map(|&id| grammar.spell_production(id)).collect()
}

fn least(text: &str, rule: &str) -> Option<usize> {
    let grammar = grammar(text);
    least_k(&grammar, &Sets::new(&grammar), grammar.rule(rule).unwrap(), 8).unwrap()
}

#[test]
fn expressions() {
    let grammar = grammar(EXPRESSIONS);
    check_first(&grammar, &[("E", "( id"), ("E'", "+ ε"), ("T", "( id"), ("T'", "* ε"), ("F", "( id")]);
    check_follow(&grammar, &[("E", ") $"), ("E'", ") $"), ("T", "+ ) $"), ("T'", "+ ) $"), ("F", "+ * ) $")]);
    let expected = "   | +            | *            | (          | )       | id        | $
E  |              |              | E -> T E'  |         | E -> T E' |
E' | E' -> + T E' |              |            | E' -> ε |           | E' -> ε
T  |              |              | T -> F T'  |         | T -> F T' |
T' | T' -> ε      | T' -> * F T' |            | T' -> ε |           | T' -> ε
F  |              |              | F -> ( E ) |         | F -> id   |
";
    assert_eq!(table(&grammar).display(&grammar), expected);
}

#[test]
fn removing_left_recursion_gives_the_expression_grammar() {
    let recursive = grammar("E -> E + T | T; T -> T * F | F; F -> ( E ) | id");
    assert_eq!(rewrite::eliminate_left_recursion(&recursive), Ok(grammar(EXPRESSIONS)));
}

#[test]
fn left_factoring_gives_the_factored_form_up_to_names() {
    let common = grammar("E -> T + E | T; T -> int | int * T | (E)");
    assert_eq!(
        rewrite::left_factor(&common),
        Ok(grammar("E -> T E'; E' -> + E | ε; T -> int T' | (E); T' -> ε | * T"))
    );
}

#[test]
fn a_common_prefix_and_its_factored_form() {
    let common = grammar("E -> T + E | T; T -> int | int * T | (E)");
    assert_eq!(conflicts(&common), [("E", "int"), ("E", "("), ("T", "int")].into());

    let factored = grammar("E -> T X;  X -> + E | ε;  T -> (E) | int Y;  Y -> * T | ε");
    check_first(&factored, &[("E", "( int"), ("T", "( int"), ("X", "+ ε"), ("Y", "* ε")]);
    check_follow(&factored, &[("E", ") $"), ("X", ") $"), ("T", "+ ) $"), ("Y", "+ ) $")]);
    check_follow(
        &factored,
        &[("+", "( int"), ("*", "( int"), ("(", "( int"), ("int", "* + ) $"), (")", "+ ) $")],
    );
    assert_eq!(factored.rules().map(|rule| table(&factored).row(rule).count()).sum::<usize>(), 11);
    assert!(conflicts(&factored).is_empty());
    let steps = ["E -> T X", "T -> int Y", "Y -> * T", "T -> int Y", "Y -> ε", "X -> ε"];
    assert_eq!(derivation(&factored, "int * int"), steps);
}

#[test]
fn balanced_letters() {
    let grammar = grammar("S → aSb | λ");
    check_first(&grammar, &[("S", "a ε")]);
    check_follow(&grammar, &[("S", "b $")]);
    let table = table(&grammar);
    let row: Vec<_> =
        table.row(grammar.start()).map(|(next, cell)| (grammar.terminal_name(next), cell[0])).collect();
    assert_eq!(row, [("$", 1), ("a", 0), ("b", 1)]);
    let verdicts = ["", "a b", "a a b b", "a b b", "a a b"]
        .map(|input| Cyk::new(&grammar).accepts(&tokens(&grammar, input)));
    assert_eq!(verdicts, [true, true, true, false, false]);
}

#[test]
fn a_leftmost_derivation() {
    let grammar = grammar("S -> A | ( S * A ); A -> id");
    assert_eq!(derivation(&grammar, "( id * id )"), ["S -> ( S * A )", "S -> A", "A -> id", "A -> id"]);
}

#[test]
fn sets_through_cycles() {
    let first = grammar("S → AAc; A → Ba | λ; B → Ab | d");
    check_first(&first, &[("S", "b c d"), ("A", "b d ε"), ("B", "b d")]);
    let word = [Symbol::Rule(first.rule("A").unwrap()), Symbol::Terminal(first.terminal("c").unwrap())];
    assert_eq!(names(&first, &Sets::new(&first).first_of_word(&word)), set("b c d"));

    let second = grammar("S → Dc; D → AA; A → Ba | λ; B → Ab | d");
    check_first(&second, &[("D", "b d ε")]);
    check_follow(&second, &[("S", "$"), ("D", "c"), ("A", "b c d"), ("B", "a")]);
    for grammar in [&first, &second] {
        assert_eq!(conflicts(grammar), [("A", "b"), ("A", "d"), ("B", "d")].into());
    }
}

#[test]
fn useless_variables() {
    let written = grammar("S → aSb | BC | λ; A → Sb; B → a; C → C");
    assert_eq!(rule_names(&written, written.unproductive_rules()), set("C"));
    assert_eq!(rule_names(&written, written.unreachable_rules()), set("A"));
    assert_eq!(rule_names(&written, written.useless_rules()), set("A B C"));
    assert_eq!(rewrite::remove_useless(&written), Ok(grammar("S → aSb | λ")));
}

#[test]
fn dangling_else() {
    let plain = grammar("S → iEtSS' | a; S' → eS | ε; E → b");
    assert_eq!(conflicts(&plain), [("S'", "e")].into());
    assert_eq!(least("S → iEtSS' | a; S' → eS | ε; E → b", "S'"), None);

    let marked = grammar("S → iEtSS' | a; S' → #[prefer] eS | ε; E → b");
    let table = LookaheadTable::new(&marked, &Sets::new(&marked), |_| 3).unwrap();
    assert_eq!(table.row(marked.rule("S'").unwrap())[&marked.terminal("e").unwrap()], Decision::Predict(0));

    let statements = grammar(
        "stmt -> if e then stmt tail | while e do stmt | begin list end | s
         tail -> else stmt | ε
         list -> stmt more
         more -> ';' list | ε",
    );
    assert_eq!(conflicts(&statements), [("tail", "else")].into());
    let broken = tokens(&statements, "while e do begin s ; if e then s ; end");
    assert_eq!(repair(&statements, &broken).unwrap().edits.len(), 1);
}

#[test]
fn backtracking_backs_up() {
    let grammar = grammar("S → cAd; A → ab | a");
    let run = backtrack(&grammar, &tokens(&grammar, "c a d"), 100);
    let expected = "   0  try S -> c A d
   1  match c
   1  try A -> a b
   2  match a
   2  fail: expected b
   1  back up from A -> a b
   1  try A -> a
   2  match a
   3  match d
";
    assert_eq!(run.display(&grammar), expected);
    assert_eq!(run.moves[4], (Move::Fail(Symbol::Terminal(grammar.terminal("b").unwrap())), 2));
}

#[test]
fn general_parsers_accept_every_even_length() {
    for (text, shortest) in [("S → aSa | aa", 2), ("S → aSa | λ", 0)] {
        assert_eq!(least(text, "S"), None);
        let grammar = grammar(text);
        for length in 0..=12 {
            let input = tokens(&grammar, &"a ".repeat(length));
            let is_sentence = length % 2 == 0 && length >= shortest;
            assert_eq!(Cyk::new(&grammar).accepts(&input), is_sentence);
            assert_eq!(backtrack(&grammar, &input, 10_000).result.is_ok(), is_sentence);
        }
    }
}

#[test]
fn least_lookahead() {
    assert_eq!(least("S → cAd; A → ab | a", "A"), Some(2));
    assert_eq!(least("S → cAd; A → ab | a", "S"), Some(1));
    assert_eq!(least("S -> a a b | a a c", "S"), Some(3));
    assert_eq!(least("S -> a A a a | b A b a; A -> b | ε", "A"), Some(3));
}

#[test]
fn normal_forms_and_fewest_edits() {
    let grammar = grammar("S → aSbS | bSaS | ε");
    let mut sentences = language(&grammar, 6);
    assert!(sentences.remove(&vec![]));
    assert_eq!(sentences.len(), 2 + 6 + 20);
    for pass in [rewrite::remove_epsilon, rewrite::remove_units, rewrite::chomsky_normal_form] {
        assert_eq!(language(&pass(&grammar).unwrap(), 6), sentences);
    }
    let edits = ["a b", "a a b", "a a a a"]
        .map(|input| repair(&grammar, &tokens(&grammar, input)).unwrap().edits.len());
    assert_eq!(edits, [0, 1, 2]);
}

#[test]
fn a_nullable_body_goes_under_first_and_follow() {
    let grammar = grammar("A -> B; B -> b | ε");
    let filled: Vec<_> =
        table(&grammar).row(grammar.start()).map(|(next, _)| grammar.terminal_name(next)).collect();
    assert_eq!(filled, ["$", "b"]);
}

#[test]
fn a_terminal_named_like_the_end_is_told_apart() {
    let grammar = grammar("S -> A $ | b A; A -> a");
    assert!(Sets::new(&grammar).display(&grammar).ends_with("FOLLOW(A) = { '$' $ }\n"));
}
