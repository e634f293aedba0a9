//! Random grammars under `#![scannerless]`: both parsers must read as the parser on characters does.

use crate::characters::Language;
use crate::random::Random;
use crate::{run, seeded};

const GRAMMARS: usize = 40;

fn case(random: &mut Random) -> Option<String> {
    let language = Language::new(random);
    language.parser()?;
    let verdict = |input: String| Some((language.parse(&input)?.is_ok(), input));
    let inputs = Vec::from_iter(language.inputs(random, 60).into_iter().filter_map(verdict));
    if inputs.iter().filter(|(is_valid, _)| *is_valid).count() < 8 {
        return None;
    }
    let grammar =
        language.text("context log: &mut Vec<&'static str>;", |rule| format!(" => {{ log.push({rule:?}) }}"));
    Some(format!(
        r#"ll1::grammar! {{ {grammar} }}
        pub fn check() {{
            for (is_valid, input) in {inputs:?} {{
                let (tree, mut log) = (checked_tree!(input), Vec::new());
                let typed = crate::same_verdict(parse(input, &mut log), tree.errors(), input);
                assert_eq!(typed.is_some(), is_valid, "on {{input:?}}");
                assert!(!is_valid || log == crate::rules_in_postorder(tree.root()), "on {{input:?}}");
            }}
        }}"#
    ))
}

#[test]
#[ignore = "builds a large crate"]
fn both_parsers_choose_the_same_tokens() {
    let mut random = seeded();
    run(
        "scannerless",
        &Vec::from_iter(std::iter::repeat_with(|| case(&mut random)).flatten().take(GRAMMARS)),
    );
}
