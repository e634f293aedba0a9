//! Random grammars with modes and state: the typed parser, the compiled machine and the table must agree.

use crate::model::Grammar;
use crate::random::Random;
use crate::token_tests::{LOG, log_action};
use crate::{run, seeded};
use ll1_codegen::{Position, interpret};

const MARKS: [&str; 4] = ["", "#![lookahead(2)]", "#![general]", "#![general] #![contextual]"];
const GRAMMARS_EACH: usize = 7;

fn case(random: &mut Random, marks: &str) -> Option<String> {
    let grammar = Grammar::random(random);
    let inputs = grammar.inputs(random, 25);
    inputs.iter().filter(|input| grammar.accepts(input)).nth(4)?;
    let text = grammar.text(marks, log_action).replacen("skip", &format!("{LOG} skip"), 1);
    let locate = |span| Position { span, file: String::new(), line: 0, column: 0 };
    interpret(text.parse().unwrap(), &locate, None).parser?;
    let is_exact = grammar.is_exact && ["", "#![general]"].contains(&marks);
    let inputs = Vec::from_iter(inputs.iter().map(|input| (input, is_exact.then(|| grammar.accepts(input)))));
    let (argument, method) = if grammar.has_state { (", 0", ".state(0)") } else { ("", "") };
    Some(format!(
        r#"ll1::grammar! {{ {text} }}
        pub fn check() {{
            for (input, is_valid) in {inputs:?} {{
                let (tree, interpreted) = (parse_tree(input{argument}), TABLE.run(input){method}.tree());
                assert_eq!((&tree, tree.errors()), (&interpreted, interpreted.errors()), "on {{input:?}}");
                let mut log = Vec::new();
                let typed = crate::same_verdict(parse(input{argument}, &mut log), tree.errors(), input);
                assert!(Option::<bool>::is_none_or(is_valid, |it| it == typed.is_some()), "on {{input:?}}");
                assert!(typed.is_none() || log == crate::rules_in_postorder(tree.root()), "on {{input:?}}");
            }}
        }}"#
    ))
}

#[test]
#[ignore = "builds a large crate"]
fn all_parsers_see_the_same_modes_and_state() {
    let (mut random, mut cases) = (seeded(), Vec::new());
    for marks in MARKS {
        cases.extend(std::iter::repeat_with(|| case(&mut random, marks)).flatten().take(GRAMMARS_EACH));
    }
    run("state", &cases);
}
