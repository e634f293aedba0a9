//! What a fix says that it costs.

use crate::kinds::only;
use crate::support::spec;
use crate::verify::verify;
use crate::{assert_holds, messages, textbook};
use ll1_core::explain::{EditKind, FindingKind, Loss};

#[test]
fn a_lossy_mark_comes_last_with_what_it_loses_also_under_rewrite() {
    for attribute in ["", "#![rewrite]"] {
        let rules = r#"Top -> P "x" | Q "y"; P -> "(" P ")" | "a"; Q -> "(" Q ")" | "b";"#;
        let parts =
            ["help: keep it as written, and put `#![general]` at the top", "`( b ) y` is then rejected"];
        let finding = only(&spec(&format!("{attribute} {rules}")), FindingKind::HiddenPrefix, &parts);
        assert_eq!(finding.fixes.last().unwrap().edits, [EditKind::Prefer]);
    }
}

#[test]
fn the_lost_sentence_is_one_that_the_rewritten_parser_loses() {
    let lambdas = spec(
        r#"token NAME = "x";
        #[rewrite] Expr -> Params "=>" Expr | Sum;
        Params -> NAME | "(" NAME ** "," ")";
        Sum -> #[left(1)] Sum "+" Sum | NAME | "1" | "(" Expr ++ "," ")";"#,
    );
    only(&lambdas, FindingKind::HiddenPrefix, &["#[prefer] Params", "`( x )` is then rejected"]);
}

#[test]
fn the_lost_sentence_is_the_shortest_in_all_and_not_the_one_that_parts_first() {
    let spec = textbook("S -> T z z z | k T; T -> P x | Q y; P -> ( P ) | a; Q -> ( Q ) | b");
    only(&spec, FindingKind::HiddenPrefix, &["`k ( b ) y` is then rejected"]);
}

#[test]
fn a_dangling_else_that_loses_a_sentence_is_not_called_harmless() {
    let spec = spec(r#"S -> "if" S ("else" S)? | "try" S "else" "x" | "s";"#);
    let findings = verify(&spec, 6);
    assert!(findings[0].fixes[0].adds_general());
    assert_holds(&messages(&spec)[0], &["`try if s else x` is then rejected"]);
}

#[test]
fn an_older_mark_is_not_held_against_a_fix() {
    let spec = textbook("S -> #[prefer] P x | Q y | c d | c e; P -> ( P ) | a; Q -> ( Q ) | b");
    let finding = only(&spec, FindingKind::CommonPrefix, &["help: factor out"]);
    assert!(finding.fixes.iter().all(|fix| fix.loss == Loss::None));
}

#[test]
fn a_mark_says_which_alternative_it_leaves_dead() {
    let spec = spec(
        r#"Stmt -> Simple | Compound; Simple -> Expr ";"; Expr -> NAME | "match" | "(" Expr ")";
        Compound -> "while" Expr "{" "}" | "match" Term "{" "}" | "(" Compound ")"; Term -> NAME;"#,
    );
    let parts = [
        "`match NAME { }` is then rejected",
        r#"no input then reaches `"match" Term "{" "}"` in `Compound`"#,
    ];
    assert_holds(&messages(&spec).concat(), &parts);
}

#[test]
fn rewrite_is_not_offered_just_because_left_recursion_holds_it_up() {
    let rules = r#"Top -> P "x" | Q "y" | Sum | Easy; P -> "(" P ")" | "a"; Q -> "(" Q ")" | "b";
        Sum -> Sum "+" "n" | "n"; Easy -> "k" "p" | "k" "q";"#;
    let offers: Vec<bool> =
        messages(&spec(rules)).iter().map(|message| message.contains("#[rewrite]")).collect();
    assert_eq!(offers, [false, true, true]);
}

#[test]
fn a_problem_does_not_pass_for_another_of_its_rule() {
    let findings =
        verify(&spec(r#"E -> #[left(1)] E "+" E | #[right(1)] E "-" E | #[prefix(2)] E "!" | N;"#), 3);
    assert_eq!(findings.iter().map(|finding| finding.fixes.len()).collect::<Vec<_>>(), [0, 0]);
}

#[test]
fn an_ambiguity_shows_both_groupings() {
    for (text, trees) in [
        ("E -> E + E | n", ["⟨E: n + n⟩ + n", "n + ⟨E: n + n⟩"]),
        ("S -> if S | if S else S | s", ["if ⟨S: if s else s⟩\n", "if ⟨S: if s⟩ else s\n"]),
        ("S -> A | B; A -> x; B -> x", ["⟨A: x⟩", "⟨B: x⟩"]),
    ] {
        assert_holds(&messages(&textbook(text))[0], &trees);
    }
    assert_holds(&messages(&spec(r#"S -> "a"? "b"? "a"*;"#))[0], &[r#"⟨"a"?: a⟩"#, r#"⟨"a"*: a⟩"#]);
}

#[test]
fn the_tokens_of_a_user_s_lexer_stand_apart() {
    let mut spec = spec(r#"#![no_skip] Stmt -> "let" NAME "=" NUM | "let" NAME "in" NAME;"#);
    assert_holds(&messages(&spec)[0], &["• letNAME=NUM"]);
    spec.terminals.iter_mut().for_each(|terminal| terminal.pattern = None);
    assert_holds(&messages(&spec)[0], &["• let NAME = NUM"]);
}

#[test]
fn a_fix_that_leaves_the_empty_word_to_a_marked_rule_is_judged() {
    // `A -> c B` derives `c`, but with `x` next the attribute keeps `B` from being empty.
    let spec = textbook("S -> A x\nA -> c | c B\nB -> #[prefer] x y | ε");
    let findings = verify(&spec, 5);
    let factored = findings[0].fixes.iter().find(|fix| fix.edits == [EditKind::Factor]).unwrap();
    assert!(matches!(&factored.loss, Loss::Sentence(lost) if lost.tokens.len() == 2));
    assert_eq!(findings[0].fixes[0].loss, Loss::None);
}
