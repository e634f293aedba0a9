//! What is said of a grammar that compiles: parts that no input reaches, and input with two trees.

use crate::parser::Parser;
use crate::random::Dice;
use crate::support::spec;
use crate::{assert_holds, oracle, textbook};
use ll1_core::compile::{Spec, compile, lower};
use ll1_core::explain::{Place, Sentence, ambiguities, unreachable_parts, warnings};
use ll1_core::{RuleId, TerminalId};

fn warned(spec: &Spec) -> Vec<String> {
    let reports = warnings(spec, &compile(spec).expect("the grammar compiles"));
    reports.into_iter().map(|report| report.message).collect()
}

#[track_caller]
fn only_warning(spec: &Spec, parts: &[&str]) {
    let warned = warned(spec);
    assert_eq!(warned.len(), 1, "{warned:#?}");
    assert_holds(&warned[0], parts);
}

#[test]
fn an_alternative_that_a_mark_in_another_rule_leaves_dead_is_reported() {
    let rules = r#"Stmt -> #[prefer] Simple | Compound; Simple -> Expr ";"; Expr -> NAME | "match";
        Compound -> "while" Expr "{" Stmt* "}" | "match" Expr "{" Stmt* "}";"#;
    let parts =
        ["this alternative of `Compound`: a `#[prefer]` in `Stmt`", "so `match NAME { }` is rejected"];
    only_warning(&spec(rules), &parts);
    assert!(warned(&spec(&format!("#[lookahead(any)] {rules}"))).is_empty());
    // One more way into the rule keeps all of it alive.
    assert!(warned(&spec(&rules.replace("| Compound;", r#"| Compound | "do" Compound;"#))).is_empty());
}

#[test]
fn what_a_greedy_loop_starves_is_reported() {
    only_warning(
        &spec(r#"S -> L ("a" "x" | "b"); L -> (#[prefer] "a")*;"#),
        &["of `S`: a `#[prefer]` in `L`", "`a x`"],
    );
    only_warning(&spec(r#"S -> (#[prefer] "a")* "a"? "b";"#), &["this part of `S`", "delete it"]);
}

#[test]
fn a_dangling_else_leaves_nothing_dead() {
    assert!(warned(&spec(r#"S -> "if" S (#[prefer] "else" S)? | "s";"#)).is_empty());
}

#[test]
fn a_dead_alternative_can_be_deleted_with_no_change() {
    let mut checked = 0;
    for seed in 0..1000 {
        let spec = textbook(&Dice(seed).marked_grammar());
        let Ok(compiled) = compile(&spec) else { continue };
        for unreachable in unreachable_parts(&spec, &compiled) {
            let mut without = spec.clone();
            without.rules[unreachable.part.rule.index()]
                .alternatives
                .retain(|one| Place::Alternative(one.id) != unreachable.part.place);
            let names: Vec<&str> = spec.terminals.iter().map(|terminal| terminal.name.as_str()).collect();
            let (all, left) = (oracle::language(&spec, &names, 4), oracle::language(&without, &names, 4));
            let parser = Parser::new(&spec).unwrap();
            for row in all.iter().zip(&left).flat_map(|(all, left)| all.difference(left)) {
                let tokens = row.iter().map(|&token| TerminalId::new(token.into())).collect();
                assert_eq!(
                    parser.accepts(&Sentence { entry: RuleId::new(0), tokens }),
                    Some(false),
                    "seed {seed}"
                );
                checked += 1;
            }
        }
    }
    assert!(checked > 10, "{checked}");
}

#[test]
fn an_ambiguity_under_any_shows_the_tree_that_wins_and_a_mark_that_settles_it() {
    let dangling = r#"#[lookahead(any)] S -> "if" S ("else" S)? | "s";"#;
    let settled = r#"#[lookahead(any)] S -> "if" S (#[prefer] "else" S)? | "s";"#;
    let trees = "takes the first:\n    if ⟨S: if s else s⟩\n    if ⟨S: if s⟩ else s\n";
    only_warning(
        &spec(dangling),
        &["`S` is ambiguous: `if if s else s`", trees, settled, "`#[allow(ambiguous)]`"],
    );
    assert!(warned(&spec(settled)).is_empty());
    assert!(warned(&spec(&format!("#[allow(ambiguous)] {dangling}"))).is_empty());
}

#[test]
fn a_report_carries_the_grammar_after_each_fix_that_it_offers() {
    let refused = crate::reports(&spec(r#"S -> "a" "b" | "a" "c";"#));
    let mut ambiguous = spec(r#"S -> "if" S ("else" S)? | "s";"#);
    ambiguous.make_general();
    let warnings = warnings(&ambiguous, &compile(&ambiguous).unwrap());
    // Factoring, `#[rewrite]`, `#[lookahead(2)]` and `#![general]`; and one fix for each tree.
    for (report, count) in [(&refused[0], 4), (&warnings[0], 2)] {
        assert_eq!(report.fixes.len(), count, "{}", report.message);
        assert!(report.fixes.iter().all(|fixed| warned(fixed).is_empty()), "{}", report.message);
    }
}

#[test]
fn a_rewritten_grammar_shows_the_trees_as_written() {
    let pairs = textbook("#![rewrite] #![lookahead(any)] S -> S S | a");
    only_warning(&pairs, &["`a a a` has two trees", "a ⟨S: a a⟩\n    ⟨S: a a⟩ a", "`#![allow(ambiguous)]`"]);
    let sums = spec(r#"#![rewrite] #![lookahead(any)] E -> E "+" E | "n";"#);
    only_warning(&sums, &["give each operator a precedence"]);
}

#[test]
fn no_warning_where_a_mark_settles_it_or_nothing_is_ambiguous() {
    for text in [
        "S -> a S a | b S b | ε",
        "S -> A | B | #[prefer] C; A -> x; B -> x; C -> x",
        "S -> #[prefer] x | T; T -> A | B; A -> x; B -> x",
    ] {
        assert_eq!(warned(&textbook(&format!("#![lookahead(any)] {text}"))), [""; 0], "{text}");
    }
    only_warning(
        &textbook("#![lookahead(any)] S -> #[prefer] A | #[prefer] B; A -> x; B -> x"),
        &["ambiguous"],
    );
}

#[test]
fn each_ambiguity_that_is_warned_of_has_two_trees() {
    let mut found = 0;
    for seed in 0..150 {
        let rules = Dice(seed).grammar().replace("#![rewrite]", "").replace("#![lookahead(2)]", "");
        let spec = spec(&format!("#![rewrite] #![lookahead(any)] {rules}"));
        let Ok(compiled) = compile(&spec) else { continue };
        for unsettled in ambiguities(&spec, &compiled, 1).found {
            let Sentence { entry, tokens } = &unsettled.ambiguity.sentence;
            assert_eq!(oracle::trees(&lower(&spec).scheme.grammar, *entry, tokens), 2, "{rules}");
            found += 1;
        }
    }
    assert!(found > 10, "{found}");
}
