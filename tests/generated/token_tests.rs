//! Random grammars with tests of the next token: both parsers must give the verdict of the plain recogniser.

use crate::random::Random;
use crate::reference::{Grammar, SKIPS};
use crate::{run, seeded};

const MARKS: [&str; 5] = ["", "#![lookahead(3)]", "#![rewrite]", "#![general]", "#![lookahead(any)]"];
const GRAMMARS_EACH: usize = 10;

pub const LOG: &str = "context log: &mut Vec<&'static str>;";
const OWN_LEXER: &str = r#"lexer char; token "a" = 'a'; token "b" = 'b'; token "c" = 'c';"#;
const OWN_TOKENS: &str =
    "input.char_indices().filter(|it| it.1.is_alphabetic()).map(|(at, it)| (Ok::<_, ()>(it), at..at + 1))";

fn case(random: &mut Random, marks: &str) -> Option<String> {
    let grammar = Grammar::with_operators(random);
    let compiled = ll1_core::compile::compile(&grammar.spec(marks)?).ok()?;
    let mut decisions = compiled.scheme.grammar.rules().flat_map(|rule| compiled.table.row(rule).values());
    if !decisions.any(|it| matches!(it, ll1_core::lookahead::Decision::Peek(_))) && compiled.open.is_empty() {
        return None;
    }
    let inputs = Vec::from_iter(grammar.inputs(random, 60).iter().map(|it| (it.text(), grammar.accepts(it))));
    inputs.iter().filter(|(_, is_valid)| *is_valid).nth(4)?;
    let rules = grammar.text(log_action);
    let (tokens, own) = if random.below(3) == 0 && !rules.contains("..=") {
        (OWN_LEXER, format!(", {OWN_TOKENS}"))
    } else {
        (SKIPS, String::new())
    };
    let grammar = format!("{marks} #![allow(ambiguous)] #![allow(unused)] {LOG} {tokens} {rules}");
    Some(with_verdicts(&grammar, &inputs, &own))
}

/// A case whose actions log their rules. `own` is the argument for the user's own tokens, if it has any.
pub fn with_verdicts(grammar: &str, inputs: &[(String, bool)], own: &str) -> String {
    let tree =
        if own.is_empty() { "checked_tree!(input)".to_owned() } else { format!("parse_tree(input{own})") };
    format!(
        r#"ll1::grammar! {{ {grammar} }}
        pub fn check() {{
            for (input, is_valid) in {inputs:?} {{
                let (tree, mut log) = ({tree}, Vec::new());
                let typed = crate::same_verdict(parse(input{own}, &mut log), tree.errors(), input);
                assert_eq!(typed.is_some(), is_valid, "on {{input:?}}");
                assert!(!is_valid || log == crate::rules_in_postorder(tree.root()), "on {{input:?}}");
            }}
        }}"#
    )
}

pub fn log_action(rule: &str) -> String {
    format!(" => {{ log.push({rule:?}) }}")
}

#[test]
#[ignore = "builds a large crate"]
fn both_parsers_make_the_same_tests() {
    let (mut random, mut cases) = (seeded(), Vec::new());
    for marks in MARKS {
        cases.extend(std::iter::repeat_with(|| case(&mut random, marks)).flatten().take(GRAMMARS_EACH));
    }
    run("token_tests", &cases);
}
