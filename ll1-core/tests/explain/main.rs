//! Explanations of refused grammars: their facts, their words, and their limits.

mod kinds;
mod limits;
mod operators;
mod oracle;
mod random;
#[path = "../support/mod.rs"]
mod support;
mod verify;

use ll1_core::Grammar;
use ll1_core::compile::{Spec, compile};
use ll1_core::explain::{Report, explain};

/// Reads the textbook notation, after `#![rewrite]` or `#![lookahead(k)]` if the text starts so.
fn textbook(text: &str) -> Spec {
    let attribute = text.strip_prefix("#![").and_then(|rest| rest.split_once(']'));
    let Some((inside, rest)) = attribute else {
        return Spec::from_grammar(
            &text.parse::<Grammar>().unwrap_or_else(|error| panic!("{text}\n{error}")),
        );
    };
    let mut spec = textbook(rest.trim_start());
    for rule in &mut spec.rules {
        match inside.strip_prefix("lookahead(") {
            Some(depth) => rule.lookahead = depth.trim_end_matches(')').parse().unwrap(),
            None => rule.rewrite = true,
        }
    }
    spec
}

fn reports(spec: &Spec) -> Vec<Report> {
    explain(spec, &compile(spec).expect_err("the grammar is refused"))
}
