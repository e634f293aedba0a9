//! Each kind of conflict: what it is called, what is marked, and which fixes it gets.

use crate::support::spec;
use crate::verify::verify;
use crate::{assert_holds, reports, textbook};
use ll1_core::RuleId;
use ll1_core::compile::{Spec, compile};
use ll1_core::explain::{EditKind, Finding, FindingKind};
use ll1_core::explain::{Place, warnings};
use ll1_core::lookahead::MAX_K;

/// The one finding of a grammar, checked against the oracles, and its main message.
#[track_caller]
pub fn only(spec: &Spec, kind: FindingKind, parts: &[&str]) -> Finding {
    let (mut findings, reports) = (verify(spec, 5), reports(spec));
    let message = &reports[0].message;
    assert_eq!(findings.iter().map(|finding| finding.kind).collect::<Vec<_>>(), [kind], "{message}");
    assert_holds(message, parts);
    findings.remove(0)
}

fn edits(finding: &Finding) -> Vec<EditKind> {
    finding.fixes.iter().flat_map(|fix| fix.edits.clone()).collect()
}

#[test]
fn a_common_prefix_is_factored_or_marked() {
    let spec = spec(
        r#"token NAME = "xyz"; token NUM = "012";
        Block -> "begin" Stmt* "end"; Stmt -> NAME "=" NUM | NAME "(" NUM ** "," ")";"#,
    );
    let parts = [
        "`Stmt` is not LL(1): two alternatives can start with NAME\n",
        "begin • x = 0 end",
        "begin • x ( ) end",
        r#"Stmt -> NAME ("=" NUM | "(" NUM ** "," ")");"#,
    ];
    let (finding, stmt) = (only(&spec, FindingKind::CommonPrefix, &parts), RuleId::new(1));
    assert_eq!(
        edits(&finding),
        [EditKind::Factor, EditKind::Rewrite(stmt), EditKind::Lookahead(stmt, 2), EditKind::General]
    );
}

#[test]
fn every_conflicting_alternative_is_labelled_and_one_cause_is_one_report() {
    let spec = textbook("S -> A x | A y | a z | d; A -> a | b | c");
    only(&spec, FindingKind::NeedsTokens(2), &["three alternatives can start with `a`"]);
    let places: Vec<Place> = reports(&spec)[0].labels().map(|(&place, _)| place).collect();
    assert_eq!(places, [0, 1, 2].map(|index| Place::Alternative(spec.rules[0].alternatives[index].id)));
}

#[test]
fn a_hidden_prefix_names_the_rules_on_the_way() {
    let spec = spec(r#"S -> Call ";" | Path "="; Call -> Path "("; Path -> "&"? ID ++ ".";"#);
    only(
        &spec,
        FindingKind::HiddenPrefix,
        &["through `Call` → `Path`, as `\"&\"?` can be empty", "delete `Call`"],
    );
}

#[test]
fn the_example_is_where_the_token_really_follows() {
    let spec = textbook("S -> A z | p q A a; A -> a | ε");
    only(&spec, FindingKind::NeedsTokens(2), &["p q • a a\n", "p q • a\n", "in `S`, `a` comes after `A`"]);
    let follower = spec.rules[0].alternatives[1].items[3].id;
    assert_eq!(reports(&spec)[0].related.last().unwrap().0, Place::Item(follower));
}

#[test]
fn a_dangling_else_is_ambiguous_in_each_spelling() {
    only(
        &textbook("S → iEtSS' | a; S' → eS | ε; E → b"),
        FindingKind::DanglingElse,
        &["`i b t i b t a e a` has two", "#[prefer] e S"],
    );
    for text in [r#"S -> "if" S ("else" S)? | "s";"#, r#"S -> "if" S | "if" S "else" S | "s";"#] {
        only(
            &spec(text),
            FindingKind::DanglingElse,
            &[r#"S -> "if" S (#[prefer] "else" S)? | "s";"#, "loses no sentence"],
        );
    }
}

#[test]
fn a_trailing_separator_is_marked_at_the_star() {
    let list = spec(r#"L -> "[" X ("," X)* ","? "]";"#);
    only(&list, FindingKind::TrailingSeparator, &[r#"L -> "[" X ++ ","? "]";"#]);
    assert_eq!(reports(&list)[0].place, Place::Operator(list.rules[0].alternatives[0].items[2].id));
    only(
        &spec(r#"L -> X ** "," ","?;"#),
        FindingKind::TrailingSeparator,
        &[r#"X ** ","?;"#, "`,` is then rejected"],
    );
    only(
        &textbook("L -> x M C; M -> , x M | ε; C -> , | ε"),
        FindingKind::TrailingSeparator,
        &["#![lookahead(2)]"],
    );
}

#[test]
fn two_empty_alternatives_are_ambiguous() {
    let spec = spec(r#"Top -> Pick "z"; Pick -> Left | Right; Left -> ε; Right -> ε;"#);
    only(&spec, FindingKind::TwoEmpty, &["`z` has two trees", "Pick -> Left;"]);
    assert_eq!(reports(&spec)[0].labels().count(), 2);
}

#[test]
fn an_empty_body_is_made_solid() {
    only(&spec(r#"L -> ("a"?)*;"#), FindingKind::EmptyBody, &[r#"L -> "a"*;"#]);
    only(&spec(r#"L -> ("a"* "b"?)+;"#), FindingKind::EmptyBody, &[r#"L -> ("a" | "b")*;"#]);
    only(&spec(r#"L -> ("a"*)?;"#), FindingKind::EmptyBody, &[r#"L -> "a"*;"#]);
}

#[test]
fn left_recursion_hides_its_conflicts_and_shows_its_cycle() {
    let rows = spec(r#"Doc -> "h" Rows "t"; Rows -> Rows "r" | ε;"#);
    let finding = only(&rows, FindingKind::LeftRecursion, &[r#"Rows -> "r"*;"#]);
    assert_eq!(edits(&finding), [EditKind::Repeat, EditKind::Rewrite(RuleId::new(1))]);
    let ping = spec(r#"Ping -> Pong | "x"; Pong -> Gap Ping "y"; Gap -> "~"*;"#);
    only(&ping, FindingKind::LeftRecursion, &["`Ping` → `Pong` → `Ping`, as `Gap` can be empty"]);
    only(
        &textbook("E -> E + T | T; T -> id"),
        FindingKind::LeftRecursion,
        &["E -> T E'\n    E' -> + T E' | ε"],
    );
}

#[test]
fn operators_get_their_usual_precedence() {
    let marks =
        ["#[left(2)] E \"*\" E", "#[left(1)] E \"+\" E", "#[right(4)] E \"^\" E", "#[prefix(3)] \"-\" E"];
    only(&spec(r#"E -> E "*" E | E "+" E | E "^" E | "-" E | "n";"#), FindingKind::Operators, &marks);
    only(
        &textbook("E -> E * E | E + E | E ! | id"),
        FindingKind::Operators,
        &["ambiguous", "E' -> + E1 E' | ε"],
    );
    only(
        &spec(r#"#[rewrite] E -> E "+" E | "n";"#),
        FindingKind::Operators,
        &["even with `#[rewrite]`", "#[left(1)]"],
    );
}

#[test]
fn ambiguous_is_said_only_where_it_is_true() {
    only(&textbook("S → aSbS | bSaS | ε"), FindingKind::OptionalPart, &["ambiguous"]);
    let mirror = only(&textbook("S → aSa | λ"), FindingKind::OptionalPart, &["put `#![general]` before"]);
    assert!(mirror.ambiguity.is_none());
}

#[test]
fn too_short_a_lookahead_shows_the_tokens_that_fit_both() {
    let parts = ["is not LL(2)", "the next 2 tokens `a a` fit both", "`#![lookahead(3)]`"];
    only(&textbook("#![lookahead(2)] S -> a a b | a a c"), FindingKind::CommonPrefix, &parts);
    let long = "a ".repeat(MAX_K - 1);
    only(
        &textbook(&format!("S -> {long} b | {long} c")),
        FindingKind::CommonPrefix,
        &[&format!("`#![lookahead({MAX_K})]`")],
    );
}

#[test]
fn prefer_comes_with_an_input_that_it_rejects() {
    let spec = textbook("S -> A x | B y; A -> ( A ) | a; B -> ( B ) | b");
    only(&spec, FindingKind::HiddenPrefix, &["#[prefer] A x", "`( b ) y` is then rejected"]);
}

#[test]
fn a_wrong_prefer_is_an_error_and_an_idle_one_a_warning() {
    let hiding = textbook("S → iEtSS' | a; S' → eS | #[prefer] ε; E → b");
    only(&hiding, FindingKind::NeverTaken, &["`e S` of `S'` unreachable", "S' -> #[prefer] e S | ε"]);
    only(&spec(r#"E -> #[prefer] E "x" | "y";"#), FindingKind::LeftRecursion, &["would loop"]);
    let idle = spec(r#"S -> #[prefer] "a" | "b";"#);
    let warned = warnings(&idle, &compile(&idle).unwrap());
    assert_eq!(warned[0].place, Place::Alternative(idle.rules[0].alternatives[0].id));
}

#[test]
fn other_refusals_are_worded() {
    only(&spec(r#"S -> A; A -> "(" B; B -> A ")";"#), FindingKind::Unproductive, &["`A` and `B` needs"]);
    only(
        &spec(r#"E -> #[left(1)] E "!" | "n";"#),
        FindingKind::OperatorAttribute,
        &["must both start and end with `E`"],
    );
}

#[test]
fn a_textbook_fix_quotes_what_needs_quotes() {
    only(&textbook("<a list> -> x ';' | x '|'"), FindingKind::CommonPrefix, &["';' | '|'"]);
}

#[test]
fn a_fix_keeps_the_only_real_way_to_be_empty() {
    for text in [r#"A -> A? | "c";"#, r#"A -> B ** ","; B -> A | "c";"#] {
        assert!(!verify(&spec(text), 4).is_empty());
    }
}
