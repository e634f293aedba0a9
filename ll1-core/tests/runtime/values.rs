//! Typed recovery, with the text of each rule as its value.

use crate::support;
use ll1_core::compile::{self, ActionKind, automaton};
use ll1_core::{ActionId, Error, ErrorKind};
use ll1_runtime::__private::{Build, Source};
use std::rc::Rc;

const PROGRAM: &str = r#"
    token ID = "xyz"; token NUM = "0123456789" => {};
    Program -> Stmt*;
    Stmt -> "let" ID "=" Expr ";" | "{" Stmt* "}" | "print" Expr ";" | error;
    Expr -> #[left(1)] Expr "+" Expr | "(" Expr ")" | ID | NUM;"#;

/// Statements are put in brackets, and broken ones in `<…>`. The action of `13` fails.
pub fn recover(spec: &compile::Spec, input: &str, max_depth: usize) -> (Option<String>, Vec<Error>) {
    let compiled = compile::compile(spec).unwrap();
    let lexer = automaton::build(spec, compiled.valid_sets.sets()).unwrap().encode(spec);
    let encoded = compile::encode(spec, &compiled).unwrap();
    let alive = Rc::new(());
    let mut build = |request: Build<'_, (String, Rc<()>)>| {
        let text = match request {
            Build::Token { span, .. } => input[span.range()].to_owned(),
            Build::Broken { span, .. } => format!("<{}>", &input[span.range()]),
            Build::Action { id, inputs, .. } => {
                let kind = compiled.scheme.action(ActionId::new(id as usize)).kind;
                assert_eq!(kind.inputs(), Some(inputs.len()));
                let text: String = inputs.map(|(text, _)| text).collect();
                match kind {
                    ActionKind::Token(_) if text == "13" => return Err("unlucky".into()),
                    ActionKind::Alternative { rule: Some(rule), .. }
                        if spec.rules[rule.index()].error_alternative.is_some() =>
                    {
                        format!("[{text}]")
                    }
                    _ => text,
                }
            }
        };
        Ok((text, alive.clone()))
    };
    let source = Source::new(input);
    let (value, errors) = encoded.table(lexer.table()).build_values((0, true), source, max_depth, &mut build);
    let value = value.map(|(text, _)| text);
    assert_eq!(Rc::strong_count(&alive), 1);
    (value, errors)
}

#[track_caller]
fn check(grammar: &str, input: &str, value: Option<&str>, errors: usize) {
    let (found, found_errors) = recover(&support::spec(grammar), input, 100);
    assert_eq!((found.as_deref(), found_errors.len()), (value, errors), "{found_errors:?}");
}

#[test]
fn sound_input_gives_its_value() {
    check(PROGRAM, "let x = 1 + 2; { print x; }", Some("[letx=1+2;][{[printx;]}]"), 0);
}

#[test]
fn the_innermost_rule_with_an_error_alternative_breaks() {
    check(PROGRAM, "print 1; { let x = ; print 2; }", Some("[print1;][{<let x = ;>[print2;]}]"), 1);
    check(PROGRAM, "print 1 print 2;", Some("<print 1>[print2;]"), 1);
    check(PROGRAM, "print (1 + ? 2); print 3;", Some("<print (1 + ? 2);>[print3;]"), 1);
    check(PROGRAM, "let = = = ) print 3;", Some("<let = = = )>[print3;]"), 1);
    check(PROGRAM, "print 1; { print 2;", Some("[print1;]<{ print 2;>"), 1);
}

#[test]
fn junk_between_statements_is_a_statement_of_its_own() {
    check(PROGRAM, "{ print 1; ) print 2; }", Some("[{[print1;]<)>[print2;]}]"), 1);
    check(PROGRAM, "{ ? = ) print 1; }", Some("[{<? = )>[print1;]}]"), 1);
    check(PROGRAM, "{ print 1; 4 4 4 }", Some("[{[print1;]<4 4 4>}]"), 1);
    check(PROGRAM, "? print 1; )", Some("<?>[print1;]<)>"), 2);
    check(PROGRAM, "print 1; ? ? ?", Some("[print1;]<? ? ?>"), 1);
}

#[test]
fn junk_that_cannot_be_an_element_breaks_nothing() {
    let grammar = r#"Item -> "x" | "(" Item ** "," ")" | error;"#;
    check(grammar, "(x, ? x ?, x ?)", Some("[([x],[x],[x])]"), 3);
    check(grammar, "(x, ?, x)", Some("[([x],<?>,[x])]"), 1);
}

#[test]
fn outside_such_rules_no_value_is_made_up() {
    let grammar = r#"token NUM = "12"; Top -> "(" NUM Rest ")"; Rest -> "x" | error;"#;
    check(grammar, "(1 x", Some("(1[x]"), 1);
    check(grammar, "( x )", None, 1);
}

#[test]
fn a_failed_action_breaks_its_rule_and_keeps_its_place_among_the_errors() {
    let (value, errors) = recover(&support::spec(PROGRAM), "print ; print 1 + 13; print 2; let;", 100);
    assert_eq!(value.unwrap(), "<print ;><print 1 + 13;>[print2;]<let;>");
    let kinds: Vec<_> = errors.iter().map(Error::kind).collect();
    assert_eq!(kinds, [ErrorKind::UnexpectedToken, ErrorKind::Action, ErrorKind::UnexpectedToken]);
    assert_eq!(errors[1].to_string(), "1:19: unlucky");
}

#[test]
fn nesting_has_a_limit_and_lists_have_none() {
    let spec = support::spec(r#"S -> "(" S? ")" | "x" S | "." | error;"#);
    let nested = |depth: usize| format!("{}.{}", "(".repeat(depth), ")".repeat(depth));
    assert!(recover(&spec, &nested(5), 5).0.is_some());
    let (value, errors) = recover(&spec, &nested(6), 5);
    assert_eq!(
        (value, errors.len(), errors[0].kind(), errors[0].span().start),
        (None, 1, ErrorKind::TooDeep, 6)
    );
    assert!(recover(&spec, &format!("{}.", "x".repeat(100)), 5).0.is_some());
    assert!(recover(&support::spec(PROGRAM), &format!("print {}1;", "1+".repeat(100)), 5).0.is_some());
}

#[test]
fn delayed_actions_get_their_own_inputs() {
    let grammar = r#"#![rewrite] S -> (A "x" "y" | B "x" "z")*; A -> "a" "b" | error; B -> "a" "b";"#;
    check(grammar, "a b x y a b x z", Some("[ab]xyabxz"), 0);
    check(grammar, "a x y a b x z", Some("<a>xyabxz"), 1);
}
