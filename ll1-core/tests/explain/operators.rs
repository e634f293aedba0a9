//! Operators get a precedence, wherever they stand and whichever marks are there already.

use crate::kinds::only;
use crate::support::spec;
use crate::textbook;
use ll1_core::explain::{FindingKind, Loss};

/// The grammar gets one report, and one fix that gives nothing up and starts with this rule.
#[track_caller]
fn is_mended(text: &str, mended: &str) {
    let finding = only(&spec(text), FindingKind::Operators, &[]);
    let [fix] = &finding.fixes[..] else { panic!("{} fixes", finding.fixes.len()) };
    let printed = fix.spec.print_rule(fix.changed[0]);
    assert_eq!(printed.split_whitespace().collect::<Vec<_>>().join(" "), mended);
    assert_eq!(fix.loss, Loss::None);
}

#[test]
fn a_prefix_operator_among_marked_ones_gets_its_mark() {
    let mended = r#"E -> #[left(1)] E "+" E | #[prefix(2)] "-" E | N;"#;
    is_mended(r#"E -> #[left(1)] E "+" E | "-" E | N;"#, mended);
    is_mended(r#"E -> #[left(1)] E "+" E | Atom; Atom -> "-" E | N;"#, mended);
    is_mended(
        r#"E -> #[left(1)] E "+" E | "let" N "in" E | N;"#,
        r#"E -> #[left(1)] E "+" E | #[prefix(0)] "let" N "in" E | N;"#,
    );
}

#[test]
fn operators_in_rules_of_their_own_are_brought_in() {
    let mended = r#"E -> #[left(1)] E "+" E | #[left(2)] E "*" E | N;"#;
    for text in [
        r#"E -> Add | Mul | N; Add -> E "+" E; Mul -> E "*" E;"#,
        r#"E -> Binary | N; Binary -> Add | Mul; Add -> E "+" E; Mul -> E "*" E;"#,
        r#"S -> E; Mul -> E "*" E; E -> #[left(1)] E "+" E | Mul | N;"#,
        r#"E -> E Sign E | N; Sign -> "+" | "*";"#,
        r#"E -> E ("+" | "*") E | N;"#,
    ] {
        is_mended(text, mended);
    }
    is_mended(r#"E -> E ("+" | "-") E | N;"#, r#"E -> #[left(1)] E ("+" | "-") E | N;"#);
    is_mended(
        r#"E -> #[left(1)] E "+" E | Call | N; Call -> E "(" ")";"#,
        r#"E -> #[left(1)] E "+" E | #[postfix(2)] E "(" ")" | N;"#,
    );
    let parts = ["E' -> + E1 E' | ε", "delete `Add` and `Mul`"];
    only(&textbook("E -> Add | Mul | id; Add -> E + E; Mul -> E * E"), FindingKind::Operators, &parts);
}

#[test]
fn a_new_mark_goes_where_it_usually_stands_among_the_old() {
    is_mended(
        r#"E -> #[left(1)] E "+" E | E "*" E | N;"#,
        r#"E -> #[left(1)] E "+" E | #[left(2)] E "*" E | N;"#,
    );
    is_mended(
        r#"E -> #[left(0)] E "*" E | E "+" E | N;"#,
        r#"E -> #[left(1)] E "*" E | #[left(0)] E "+" E | N;"#,
    );
    is_mended(
        r#"E -> #[left(1)] E "+" E | #[right(2)] E "^" E | E "*" E | E "-" E | N;"#,
        r#"E -> #[left(1)] E "+" E | #[right(3)] E "^" E | #[left(2)] E "*" E | #[left(1)] E "-" E | N;"#,
    );
}

#[test]
fn operators_with_one_mark_are_factored_between_their_operands() {
    let python = spec(r#"E -> #[left(1)] E "is" E | #[left(1)] E "is" "not" E | #[prefix(2)] "not" E | N;"#);
    only(&python, FindingKind::CommonPrefix, &[r#"#[left(1)] E "is" (#[prefer] "not")? E"#]);
    let slice = spec(r#"E -> #[postfix(1)] E "[" E "]" | #[postfix(1)] E "[" E ":" E "]" | N;"#);
    only(&slice, FindingKind::CommonPrefix, &[r#"#[postfix(1)] E "[" E ("]" | ":" E "]")"#]);
}

#[test]
fn prefer_says_that_it_changes_the_grouping() {
    let loose = spec(r#"E -> T ("+" T)*; T -> "-" E | N;"#);
    only(
        &loose,
        FindingKind::OptionalPart,
        &["#[prefer]", "input that fits both is silently grouped the marked way"],
    );
}
