//! `#[no_skip]` on a rule.

#[test]
fn a_gap_ends_the_rule() {
    ll1::grammar! {
        token NAME = r"[a-z]+";
        Selectors: Vec<&str> -> Selector ++ !GLUED;
        #[no_skip]
        Selector: &str -> (NAME | "." NAME) ("." NAME | Arguments)* => { text };
        Arguments -> "(" NAME ** "," ")";
    }
    assert_eq!(parse(" a.b .c( d, e ).f g ").unwrap(), ["a.b", ".c( d, e ).f", "g"]);
    assert_eq!(parse("a. b").unwrap_err().message(), "expected NAME with no space before it, found `b`");
}

#[test]
fn a_gap_beside_an_empty_item_lies_outside_the_rule() {
    ll1::grammar! {
        token DIGITS = r"[0-9]+";
        List: Vec<(bool, &str, &str)> -> "[" all:Number* "]" => { all };
        #[no_skip]
        Number: (bool, &str, &str) -> Sign DIGITS Unit;
        Sign: bool -> "-" => { true } | epsilon => { false };
        Unit: &str -> "px" | epsilon => { "none" };
    }
    let input = "[ 1 -2px 3px ]";
    assert_eq!(parse(input).unwrap(), [(false, "1", "none"), (true, "2", "px"), (false, "3", "px")]);
    let tree = parse_tree(input);
    assert_eq!(
        tree.preorder().filter(|node| node.kind() == ll1::NodeKind::Rule(Nonterminal::Unit)).count(),
        3
    );
    assert!(parse("[- 1]").is_err() && parse("[1 px]").is_err());
}

#[test]
fn operators_and_separators_are_glued_too() {
    ll1::grammar! {
        Words: Vec<&str> -> (Sum => { text }) ++ ";";
        #[no_skip]
        Sum -> "x" | "[" "x" ** ","? "]" | #[left(1)] Sum Sum | #[left(2)] Sum "+" Sum | #[prefix(3)] "-" Sum;
    }
    assert_eq!(parse(" x+-xx ; [x,x,] ").unwrap(), ["x+-xx", "[x,x,]"]);
    for input in ["x +x", "x+ x", "- x", "x x", "[ x]", "[x ,x]", "[x, x]", "[x, ]"] {
        assert!(parse(input).is_err() && !parse_tree(input).errors().is_empty(), "{input}");
    }
}

#[test]
#[allow(deprecated, reason = "the grammar gets a warning")]
fn recovery_can_end_a_rule_that_tests_leave_no_way_out_of() {
    ll1::grammar! {
        #![rewrite]
        #![lookahead(any)]
        #![allow(ambiguous)]
        S -> "c" GLUED A (A | "a" "b")?;
        #[no_skip]
        A -> !GLUED ("c" A) "c" | !GLUED;
    }
    for input in ["c c", "cc c", "c"] {
        assert!(!parse_tree(input).errors().is_empty());
    }
}
