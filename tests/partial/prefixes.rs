//! `parse_partial`: where it stops, and when it asks for more.

use crate::grammars::*;
use ll1::{Error, ErrorKind};

fn show(outcome: Result<(String, usize), Error>) -> String {
    match outcome {
        Ok((value, length)) => format!("{value} {length}"),
        Err(error) if error.is_incomplete() => "more".to_owned(),
        Err(error) => error.to_string(),
    }
}

macro_rules! check {
    ($parse:path: $($input:literal => $expected:literal),* $(,)?) => {
        $(assert_eq!(show($parse($input, &mut 0)), $expected, "{:?}", $input);)*
    };
}

#[test]
fn it_stops_before_what_cannot_go_on_with_a_complete_sentence() {
    check!(sums::parse_partial:
        " 1 + 2 ) 3" => "(1+2) 6", "1 + 2 ?" => "(1+2) 5", "1 + 2 rest" => "(1+2) 5", "1<2< 3" => "(1<2) 3");
    check!(sums::parse_atom_partial: "1 + 2" => "1 1", "é+" => "é 2");
    check!(lists::parse_partial: "[] \"open" => "[]@0..2 2", "1. " => "1 1");
    check!(peeks::parse_partial: "a a" => "a 1", "a?" => "a 1", "y c y" => "y c 3", "xcdyzz" => "xcdyz 5");
    check!(arrows::parse_partial: "(a) b" => "[\"a\"] 3", "(a) => b c" => "fn[\"a\"]b 8");
    check!(blocks::parse_partial: "if\n a\n\nb" => "if[\"a\"]None 6");
}

#[test]
fn it_never_backs_up() {
    check!(sums::parse_partial: "1 + )" => "1:5: expected `(`, NAME or NUMBER, found `)`");
    check!(peeks::parse_partial: "a b a" => "1:5: expected `c` or `d`, found `a`");
}

#[test]
fn it_gives_no_value_that_more_input_could_change() {
    check!(sums::parse_partial: "1" => "more", "1 " => "more", "1+2" => "more", "1<2<" => "more", "300" => "more");
    check!(lists::parse_partial: "12" => "more", "1." => "more", "/" => "more", "/* a" => "more", "[1" => "more");
    check!(guarded::parse_partial: "1." => "more", "1.. " => "more", "1 {{}" => "more", "1. " => "1. 2");
    check!(arrows::parse_partial: "(a)" => "more", "(a) =" => "more");
    check!(blocks::parse_partial: "a" => "more", "if\n a\n" => "more", "if\n a\nel" => "more", "if\n a\n#" => "more");
    check!(fields::parse_partial: b"nab" => "more", b"\xFF\x02a" => "more", b"nab\0" => "nab 3");
}

#[test]
fn it_needs_nothing_after_a_value_that_cannot_go_on() {
    check!(lists::parse_partial: "[]" => "[]@0..2 2", "true" => "true 4", "\"\"" => "\"\" 2");
    check!(peeks::parse_partial: "abc" => "abc 3", "ycd" => "ycd 3");
    check!(arrows::parse_partial: "((a))" => "[\"[\\\"a\\\"]\"] 5");
    check!(requests::parse_partial: "A /\n" => "A /\n 4");
    check!(blocks::parse_partial: "a\n" => "a 2");
    check!(fields::parse_partial: b"\xFF\x01\xFF" => "\\xff\\x01\\xff 3");
}

#[test]
fn to_take_no_token_is_an_error() {
    check!(letters::parse_partial:
        "" => "more", " " => "more", "b" => "b 1", " ?" => "1:2: expected `a`, `b` or end of input, found `?`");
}

#[test]
fn an_action_that_fails_comes_before_a_later_error() {
    check!(sums::parse_partial: "300 + )" => "1:1: number too large to fit in target type");
}

#[test]
fn an_action_does_not_judge_a_cut_token() {
    ll1::grammar! {
        #![partial]
        token FLAG: bool = r"[a-z]+" => { text.parse()? };
        Pair: (bool, bool) -> "(" a:FLAG b:FLAG ")" => { (a, b) };
    }
    assert!(parse_partial("(true fal").unwrap_err().is_incomplete());
    assert_eq!(parse_partial("(true fal)").unwrap_err().kind(), ErrorKind::Action);
    assert_eq!(parse_partial("(true false)"), Ok(((true, false), 12)));
}

#[test]
fn a_grammar_without_actions_gives_trees() {
    ll1::grammar! { #![partial] #![max_depth(3)] "S -> ( S ) | x" }
    let (tree, length) = parse_partial(" (x) (").unwrap();
    assert_eq!((tree, length), (parse(" (x)").unwrap(), 4));
    assert!(parse_partial("((x)").unwrap_err().is_incomplete());
    assert_eq!(parse_partial("(((((x)))))").unwrap_err().kind(), ErrorKind::TooDeep);

    let mut reader = ll1::ChunkReader::new();
    reader.push("x\n(x)\n)");
    assert_eq!(parse_next(&mut reader).unwrap().unwrap().input(), "x");
    assert_eq!(parse_next(&mut reader).unwrap().unwrap().input(), "(x)");
    assert_eq!(parse_next(&mut reader).unwrap_err().to_string(), "3:1: expected `(` or `x`, found `)`");
}
