//! Explanations of refused grammars: their facts, their words, and their limits.

mod costs;
mod kinds;
mod limits;
mod operators;
mod oracle;
mod parser;
mod random;
#[path = "../support/mod.rs"]
mod support;
mod unbounded;
mod verify;
mod warnings;

use ll1_core::Grammar;
use ll1_core::compile::{Spec, compile};
use ll1_core::explain::{Report, explain};

/// Reads the textbook notation, after `#![rewrite]` or `#![lookahead(…)]` if the text starts so.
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
            Some("any)") => rule.any_lookahead = true,
            Some(depth) => rule.lookahead = depth.trim_end_matches(')').parse().unwrap(),
            None => rule.rewrite = true,
        }
    }
    spec
}

fn reports(spec: &Spec) -> Vec<Report> {
    explain(spec, &compile(spec).expect_err("the grammar is refused"))
}

/// The main message of each report.
fn messages(spec: &Spec) -> Vec<String> {
    reports(spec).into_iter().map(|report| report.message).collect()
}

#[track_caller]
fn assert_holds(message: &str, parts: &[&str]) {
    parts.iter().for_each(|part| assert!(message.contains(part), "no {part:?} in\n{message}"));
}
