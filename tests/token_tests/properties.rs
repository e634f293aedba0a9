//! The table-driven parser against the plain recogniser, on random grammars.

use crate::random::Random;
use crate::reference::{Grammar, Input};
use ll1::{Recovery, Table};
use ll1_core::compile::{automaton, encode};
use ll1_core::{RuleId, TerminalId};

/// Checks each of `count` grammars that compiles under these marks. Gives how many did, and their valid inputs.
fn check(marks: &str, count: usize) -> (usize, usize) {
    let mut random = Random(std::env::var("LL1_SEED").map_or(1, |seed| seed.parse().unwrap()));
    let (mut compiled, mut valid) = (0, 0);
    for _ in 0..count {
        let grammar = Grammar::new(&mut random);
        let text = format!("{marks}\n{}", grammar.text(|_| String::new()));
        let Some((spec, settled)) = grammar.compile(marks) else { continue };
        let lexer = automaton::build(&spec, settled.valid_sets.sets()).unwrap().encode(&spec);
        let encoded = encode(&spec, &settled).unwrap();
        let table = Table::<TerminalId, RuleId>::new(&encoded.table(lexer.table()));
        compiled += 1;
        for input in grammar.inputs(&mut random, 40) {
            let (source, is_valid) = (input.text(), grammar.accepts(&input));
            let context = format!("on {source:?} with {text}");
            let error = table.run(&source).parse().err();
            assert_eq!(error.is_none(), is_valid, "{context}");
            for recovery in [Recovery::Repair, Recovery::Panic] {
                let tree = table.run(&source).recovery(recovery).tree();
                assert_eq!(tree.leaves().map(|leaf| leaf.text()).collect::<String>(), source, "{context}");
                assert_eq!(
                    tree.errors().first().map(|it| it.span()),
                    error.as_ref().map(|it| it.span()),
                    "{context}"
                );
            }
            assert_eq!(table.run(&source).trace().errors().is_empty(), is_valid, "{context}");
            if is_valid {
                valid += 1;
                each_token_is_expected(&table, &input, &context);
            }
        }
    }
    (compiled, valid)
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

macro_rules! agree {
    ($($name:ident: $marks:literal, $count:literal;)*) => {$(
        #[test]
        fn $name() {
            let (compiled, valid) = check($marks, $count);
            assert!(compiled >= 30 && valid >= 200, "only {compiled} grammars, with {valid} valid inputs");
        }
    )*};
}

agree! {
    with_one_token: "", 300;
    with_three_tokens: "#![lookahead(3)]", 300;
    with_rewrites: "#![rewrite]", 300;
    with_open_cells: "#![lookahead(any)] #![rewrite]", 200;
    with_any_grammar: "#![general] #![contextual]", 200;
}
