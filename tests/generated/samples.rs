//! Grammars with answers from outside, in both notations.

use crate::run;
use ll1_core::compile::{Spec, compile};
use ll1_core::{Grammar, Symbol};
use serde_json::Value;

fn read(name: &str) -> String {
    std::fs::read_to_string(format!("{}/../shared/data/grammars/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn records() -> Vec<Value> {
    read("random.jsonl").lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// The grammar in the token notation. Each rule gives the number of its tokens.
fn counting(text: &str) -> String {
    let grammar: Grammar = text.parse().unwrap();
    let rule = |rule| {
        let alternatives = grammar.alternatives(rule).iter().map(|production| {
            let symbol = |(index, symbol): (usize, &Symbol)| match *symbol {
                Symbol::Rule(rule) => {
                    (format!("v{index}:{} ", grammar.rule_name(rule)), format!(" + v{index}"))
                }
                Symbol::Terminal(terminal) => {
                    (format!("{:?} ", grammar.terminal_name(terminal)), " + 1".to_owned())
                }
                Symbol::Action(_) => unreachable!(),
            };
            let (items, sum): (String, String) = production.body.iter().enumerate().map(symbol).unzip();
            format!("{items}=> {{ 0{sum} }}")
        });
        format!("{}: usize -> {};\n", grammar.rule_name(rule), alternatives.collect::<Vec<_>>().join(" | "))
    };
    grammar.rules().map(rule).collect()
}

fn verdicts(marks: &str, text: &str, accept: &str, reject: &str) -> String {
    format!(
        "mod typed {{ ll1::grammar! {{ {marks} {} }} }}
        ll1::grammar! {{ {marks} {text:?} }}
        fn verdicts() {{
            let (accept, reject): (&[&str], &[&str]) = (&{accept}, &{reject});
            for input in accept.iter().chain(reject) {{
                let count = crate::same_verdict(typed::parse(input), checked_tree!(input).errors(), input);
                assert_eq!(count, accept.contains(input).then(|| input.split_whitespace().count()), \"{{input}}\");
                assert_eq!(parse(input).is_ok(), count.is_some(), \"{{input}}\");
            }}
        }}",
        counting(text)
    )
}

/// Statements that hold `TABLE` against a record.
fn sets_and_table(record: &Value) -> String {
    let mut statements = String::new();
    for (rule, row) in record["table"].as_object().unwrap() {
        let cells: Vec<(&str, u64)> = row
            .as_object()
            .unwrap()
            .iter()
            .map(|(token, cell)| (token.as_str(), cell[0].as_u64().unwrap()))
            .collect();
        let is_nullable = record["nullable"].as_array().unwrap().contains(&Value::from(rule.as_str()));
        statements += &format!(
            "row({rule:?}, {is_nullable}, &{}, &{}, &{cells:?});\n",
            record["first"][rule], record["follow"][rule]
        );
    }
    format!(
        "fn row(rule: &str, is_nullable: bool, first: &[&str], follow: &[&str], cells: &[(&str, usize)]) {{
            fn sorted<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {{
                items.collect::<std::collections::BTreeSet<T>>().into_iter().collect()
            }}
            let rule = Nonterminal::from_name(rule).unwrap();
            assert_eq!(TABLE.nullable(rule), is_nullable);
            assert_eq!(sorted(TABLE.first(rule).map(|it| it.name())), first);
            assert_eq!(sorted(TABLE.follow(rule).map(|it| it.name())), follow);
            let cell = |&token: &Terminal| Some((token.name(), TABLE.predict(rule, token)?.alternative()));
            assert_eq!(sorted(Terminal::ALL.iter().filter_map(cell)), cells);
        }}
        pub fn check() {{ verdicts(); {statements} }}"
    )
}

#[test]
#[ignore = "needs ../shared/data"]
fn every_ll1_sample_gives_its_sets_table_and_verdicts() {
    let records = records();
    let case = |record: &Value| {
        let [accept, reject] = ["accept", "reject"].map(|key| record[key].to_string());
        verdicts("", record["text"].as_str().unwrap(), &accept, &reject) + &sets_and_table(record)
    };
    let cases: Vec<String> = records.iter().filter(|record| record["ll1"] == true).map(case).collect();
    assert_eq!(cases.len(), 136);
    run("samples", &cases);
}

#[test]
#[ignore = "needs ../shared/data"]
fn a_grammar_the_size_of_pythons_runs_on_both_parsers() {
    let text = read("python38.bnf");
    let grammar: Grammar = text.parse().unwrap();
    let mut generator = ll1_core::sentences::Generator::new(&grammar, 1);
    let sentence = |_| {
        let sentence = generator.sentence(grammar.start(), 80).unwrap();
        sentence.iter().map(|&terminal| grammar.terminal_name(terminal)).collect::<Vec<_>>().join(" ")
    };
    let accept: Vec<String> = (0..200).map(sentence).collect();
    let reject: Vec<String> = accept.iter().map(|sentence| format!("( {sentence}")).collect();
    run(
        "python",
        &[verdicts("", &text, &format!("{accept:?}"), &format!("{reject:?}"))
            + "pub fn check() { verdicts() }"],
    );
}

/// The other 67 have a rule that derives itself, or starts with itself behind something empty.
#[test]
#[ignore = "needs ../shared/data"]
fn the_other_samples_give_their_verdicts_with_any_lookahead() {
    let case = |record: &Value| {
        let text = record["text"].as_str().unwrap();
        let mut spec = Spec::from_grammar(&text.parse().unwrap());
        spec.rules.iter_mut().for_each(|rule| (rule.rewrite, rule.any_lookahead) = (true, true));
        compile(&spec).ok()?;
        let [accept, reject] = ["accept", "reject"].map(|key| record[key].to_string());
        let marks = "#![rewrite] #![lookahead(any)] #![allow(ambiguous)]";
        Some(verdicts(marks, text, &accept, &reject) + "pub fn check() { verdicts() }")
    };
    let cases: Vec<String> =
        records().iter().filter(|record| record["ll1"] == false).filter_map(case).collect();
    assert_eq!(cases.len(), 97);
    run("open_samples", &cases);
}
