//! Random grammars under `#![scannerless]`: both parsers must read as the parser on characters does.

use crate::characters::Language;
use crate::random::Random;
use crate::token_tests::{LOG, log_action, with_verdicts};
use crate::{run, seeded};

const GRAMMARS: usize = 40;

fn case(random: &mut Random) -> Option<String> {
    let language = Language::new(random);
    language.parser()?;
    let verdict = |input: String| language.parse(&input).map(|parsed| (input, parsed.is_ok()));
    let inputs = Vec::from_iter(language.inputs(random, 60).into_iter().filter_map(verdict));
    let has_enough = inputs.iter().filter(|(_, is_valid)| *is_valid).count() >= 8;
    has_enough.then(|| with_verdicts(&language.text(LOG, log_action), &inputs, ""))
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
