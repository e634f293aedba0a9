//! What a table tells of its grammar.

use crate::{OPERATORS, parser, support, textbook};
use ll1_core::{Grammar, Production, RuleId, Symbol, TableParser, TerminalId};

const START: RuleId = RuleId::new(0);

/// Finds the terminals of a grammar by name.
fn terminals(grammar: &str) -> impl Fn(&str) -> TerminalId {
    let spec = support::spec(grammar);
    move |name| TerminalId::new(spec.terminals.iter().position(|terminal| terminal.name == name).unwrap())
}

#[test]
fn an_operator_rule_predicts_its_written_alternatives() {
    let (parser, terminal) = (parser(OPERATORS), terminals(OPERATORS));
    let table = parser.table();
    let predicted =
        ["-", "(", "N", "+"].map(|name| table.predict(START, terminal(name)).map(|it| it.alternative()));
    assert_eq!(predicted, [Some(3), Some(6), Some(7), None]);
    assert_eq!(table.follow(START).collect::<Vec<_>>(), ["$", "<", "+", "*", "^", "!", ")"].map(&terminal));
    assert_eq!(table.first(START).collect::<Vec<_>>(), ["N", "-", "("].map(&terminal));
    assert!(!table.nullable(START));
    let printed = table.to_string();
    assert!(printed.contains("Operators of E, weakest first:\nnonassoc(1) E \"<\" E\nleft(2)"), "{printed}");
}

#[test]
fn an_error_alternative_keeps_its_number() {
    let grammar = r#"S -> "a" | error | "b";"#;
    assert_eq!(parser(grammar).table().predict(START, terminals(grammar)("b")).unwrap().alternative(), 2);
}

#[test]
fn a_rewritten_rule_shows_its_written_sets_and_alternatives() {
    let grammar = r#"#[rewrite] E -> E "+" "n" | "(" E ")" | "n" | "n" "!";"#;
    let (parser, terminal) = (parser(grammar), terminals(grammar));
    let table = parser.table();
    assert_eq!(["(", "n"].map(|name| table.predict(START, terminal(name)).unwrap().alternative()), [1, 2]);
    assert_eq!(table.follow(START).collect::<Vec<_>>(), ["$", "+", ")"].map(&terminal));
    assert!(table.to_string().ends_with("Rewritten where needed: E"));
}

#[test]
fn a_deep_cell_needs_more_tokens() {
    let (grammar, parser) = textbook("S -> a a b | a a c | d", 3);
    let table = parser.table();
    let predict = |names: &str| {
        let tokens: Vec<_> = names.split(' ').map(|name| grammar.terminal(name).unwrap()).collect();
        table.predict_ahead(START, &tokens).map(|production| production.alternative())
    };
    assert_eq!(
        ["a", "a a", "a a b", "a a c d", "a d", "d a"].map(predict),
        [None, None, Some(0), Some(1), None, Some(2)]
    );
    assert!(
        table.to_string().ends_with("Lookahead:\nS on a a b: S -> a a b\nS on a a c: S -> a a c"),
        "{table}"
    );
}

#[test]
fn contextual_tokens_show() {
    let parser = parser(r#"#[contextual] token LOW = "pq"; Pair -> "p" "q" | "q" LOW;"#);
    assert!(parser.table().to_string().ends_with("Contextual tokens: LOW"));
}

#[test]
fn parsing_starts_at_any_public_rule() {
    let parser = parser(r#"S -> A "b"; pub A -> "a"*;"#);
    assert!(parser.table().run("a a").start(RuleId::new(1)).parse().is_ok());
    assert!(parser.table().run("a a").parse().is_err());
}

#[test]
#[should_panic(expected = "mark `A` as `pub`")]
fn parsing_starts_at_no_other_rule() {
    _ = parser(r#"S -> A "b"; A -> "a"*;"#).table().run("a").start(RuleId::new(1));
}

#[test]
fn a_grammar_with_no_parser_is_told_why() {
    let refusal = |text: &str, k| TableParser::new(&text.parse().unwrap(), k).unwrap_err().to_string();
    assert_eq!(refusal("S -> a | a b", 1), "`S` is not LL(1)");
    assert_eq!(refusal("S -> a a b | a a c", 2), "`S` is not strong LL(2)");
    assert_eq!(refusal("S -> ε | ε; Unreached -> S Unreached | ε", 1), "`S` is not LL(1)");
    assert_eq!(refusal("S -> S a | b", 1), "`S` is left-recursive");
    assert_eq!(refusal("S -> a S", 1), "`S` derives no sentence");
}

fn chain(length: usize) -> Grammar {
    let mut grammar = Grammar::new("R0");
    let (letter, mut rule) = (Symbol::Terminal(grammar.add_terminal("a")), grammar.start());
    for index in 1..length {
        let next = grammar.add_rule(&format!("R{index}"));
        grammar.add_production(rule, Production::new(vec![letter, Symbol::Rule(next)]));
        rule = next;
    }
    grammar.add_production(rule, Production::new(vec![letter]));
    grammar
}

#[test]
fn a_long_chain_of_rules_works_up_to_a_limit() {
    let parser = TableParser::new(&chain(10_000), 1).unwrap();
    assert_eq!(parser.table().run(&"a".repeat(10_000)).parse().unwrap().preorder().len(), 20_000);
    assert!(parser.table().to_string().starts_with("R0\n  on a: R0 -> a R1\nR1\n"));
    let refusal = TableParser::new(&chain(65_001), 1).unwrap_err().to_string();
    assert!(refusal.starts_with("the grammar is too large: its table would have more than 65000 rules"));
}
