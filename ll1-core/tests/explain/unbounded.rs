//! Every conflict has a fix that loses nothing, also those that no attribute can take.

use crate::random::{Dice, verify_lossless};
use crate::support::spec;
use crate::{assert_holds, messages, textbook};
use ll1_core::compile::{Spec, compile};
use ll1_core::explain::{FindingKind, findings};

/// Follows the first fix of the first report until the grammar compiles.
#[track_caller]
fn is_fixed_step_by_step(mut spec: Spec) {
    for _ in 0..40 {
        let Err(error) = compile(&spec) else { return };
        let mut findings = findings(&spec, &error);
        if findings.iter().any(|finding| finding.kind == FindingKind::Unproductive) {
            return;
        }
        spec = findings.iter_mut().find_map(|one| one.fixes.drain(..).next()).expect("a fix").spec;
    }
    panic!("the fixes never end");
}

#[test]
fn what_the_attributes_cannot_take_is_rewritten_first() {
    for text in [
        "A -> N A x | y; N -> n | ε",
        "A -> N A x | A z | ε; N -> N n | ε",
        "A -> B | a; B -> A | b | A A",
        "A -> A N | a; N -> n N A | ε",
        "S -> S S | ( S ) | ε",
        "A -> ε | B C B; B -> C A A | ε; C -> ε | c A | c C b",
    ] {
        verify_lossless(&textbook(text), 5);
        is_fixed_step_by_step(textbook(text));
        verify_lossless(&textbook(&format!("#![rewrite] #![lookahead(any)] {text}")), 5);
    }
    for text in [
        r#"B -> "a" B | B? | B ** ",";"#,
        r#"A -> (A "x" | "y")*;"#,
        r#"B -> B ++ ","? B | "b";"#,
        r#"L -> N*; N -> "(" N ")" N | ;"#,
        r#"L -> (E | "x"?)+; E -> #[left(1)] E "+" E | "n"?;"#,
        r#"A -> "n"* A "x" | ("y"? A?) ** ("," | );"#,
        r#"E -> #[left(1)] E "+" E | "-"? E "!" | "n";"#,
        r#"E -> #[left(1)] E "+" E | T; T -> E | "n" ++ ","?;"#,
    ] {
        verify_lossless(&spec(text), 4);
        is_fixed_step_by_step(spec(text));
    }
}

#[test]
fn hidden_left_recursion_is_brought_to_the_front() {
    let message = &messages(&spec(r#"A -> N A "x" | "y"; N -> "(" N ")" N | ;"#))[0];
    assert_holds(
        message,
        &[
            "then put `#![general]` at the top",
            r#"A -> NonEmptyN A "x" | A "x" | "y";"#,
            r#"NonEmptyN -> "(" N ")" N;"#,
        ],
    );
}

#[test]
fn a_rule_is_not_unfolded_into_itself() {
    for (text, fixed) in [
        (r#"A -> A "y" A* | ;"#, r#"NonEmptyA -> A "y" NonEmptyA*;"#),
        (r#"A -> "(" B+ ")" | ; B -> A | "b";"#, r#"NonEmptyB"#),
    ] {
        let message = &messages(&spec(&format!("#![rewrite] #![lookahead(any)] {text}")))[0];
        assert_holds(message, &[fixed]);
        assert!(!message.contains(")*"), "{message}");
    }
}

#[test]
fn general_is_the_last_of_the_attributes_in_both_notations() {
    let tokens = &messages(&spec(r#"S -> "a" "b" | "a" "c";"#))[0];
    assert_holds(tokens, &["mark `S` with `#[rewrite]` or `#[lookahead(2)]`, or add `#![general]`"]);
    assert_holds(&messages(&textbook("S -> a S a | b S b | ε"))[0], &["put `#![general]` before the string"]);
}

#[test]
fn reports_under_general_speak_of_it() {
    let general = |text: &str| {
        let mut general = spec(text);
        general.make_general();
        general
    };
    let hidden = &messages(&general(r#"A -> N A "x" | "y"; N -> "n" | ;"#))[0];
    assert_holds(hidden, &["`#![general]` does not help"]);
    assert!(!hidden.contains("#[rewrite]") && !hidden.contains("put `#![general]`"), "{hidden}");
    assert_holds(&messages(&general(r#"A -> ("a"?)*;"#))[0], &["refused even under `#![general]`"]);
    let mut bounded = general(r#"S -> "a" S "a" | "b" S "b" | ;"#);
    (bounded.rules[0].any_lookahead, bounded.rules[0].lookahead) = (false, 2);
    assert_holds(&messages(&bounded)[0], &["remove each `#[lookahead(2)]`"]);
}

#[test]
fn following_the_fixes_ends_in_a_grammar_that_compiles() {
    (0..25).for_each(|seed| is_fixed_step_by_step(spec(&Dice(seed).grammar())));
}
