//! `#![general]`: ties go by the rules as written.

#[test]
fn a_common_prefix_does_not_move_a_decision() {
    ll1::grammar! {
        #![general]
        #![allow(ambiguous)]
        S: String -> b:B "a" => { format!("{b} a") } | one:B other:B => { format!("{one} {other}") };
        B: u8 -> "a" => { 1 } | "a" "a" => { 2 };
    }
    assert_eq!(parse("a a a").unwrap(), "2 a");
}

#[test]
fn left_recursion_is_a_loop_that_goes_on() {
    ll1::grammar! {
        #![general]
        #![allow(ambiguous)]
        S: (u8, bool) -> count:A last:"k"? => { (count, last.is_some()) };
        A: u8 -> count:B "k" => { count } | "x" "k" => { 100 };
        B: u8 -> count:B "k" => { count + 1 } | count:A "z" => { count } | "x" => { 0 };
    }
    assert_eq!(parse("x k"), Ok((0, false)));
    assert_eq!(parse("x k k k"), Ok((2, false)));
}

#[test]
fn bare_parentheses_may_hide_left_recursion() {
    ll1::grammar! {
        #![general]
        #![allow(unused)]
        R -> (R) "d" | "c";
    }
    assert!(parse("c d d").is_ok() && parse("d").is_err());
}
