//! `Error::is_incomplete` after `parse`.

use crate::grammars::{arrows, blocks, guarded, lists, requests, sums};
use ll1::{Error, ErrorKind};

#[track_caller]
fn check(parse: fn(&str, &mut usize) -> Result<String, Error>, incomplete: &[&str], wrong: &[&str]) {
    for (inputs, expected) in [(incomplete, true), (wrong, false)] {
        for input in inputs {
            assert_eq!(parse(input, &mut 0).unwrap_err().is_incomplete(), expected, "{input:?}");
        }
    }
}

#[test]
fn an_input_may_end_between_tokens_or_inside_one_that_fits() {
    let incomplete = ["", "[", "[1,", "[tr", "[\"a]", "[1.", "[1 /", "[1 /* ] ]"];
    check(lists::parse, &incomplete, &["]", "[1 tr", "[1 \"a", "[trx", "[1. ", "[1 2", "[] []"]);
    check(sums::parse, &["1 +", "1 < 2 <"], &["1 < 2 < ", "300", "1 x"]);
    check(arrows::parse, &["()", "(a) =", "((a),"], &["((a)) =", "a ="]);
    check(requests::parse, &["GET / HTT", "GET / HTTP/1."], &["GET / HTTP/2", "GET / X"]);
    check(guarded::parse, &["1 {{}", "1 ."], &["1 }", "1.5 ."]);
    check(blocks::parse, &["if", "if\n", "if\n ", "f(\na\n", "if\n a\nelse"], &["if\na\n", " a", "a b"]);
}

#[test]
fn a_cut_token_is_told_from_a_wrong_one() {
    fn bulk(text: &str) -> Option<usize> {
        let (head, _) = text.split_once("\r\n")?;
        Some(head.len() + 2 + head[1..].parse::<usize>().ok()?)
    }
    ll1::grammar! {
        #![no_skip]
        token VERSION = r"HTTP/1\.[01]";
        token WORD = r"[a-zA-Z/0-9]+!";
        token BULK = r"\$[0-9]+\r\n" until bulk;
        Line -> VERSION | BULK | "?" WORD;
    }
    let verdict = |input| {
        let error = parse(input).unwrap_err();
        assert_eq!(parse_tree(input).errors()[0].is_incomplete(), error.is_incomplete());
        (error.kind(), error.is_incomplete())
    };
    assert_eq!(verdict("HTTP/1"), (ErrorKind::InvalidToken, true));
    assert_eq!(verdict("HTTP/2"), (ErrorKind::InvalidToken, false));
    assert_eq!(verdict("?HTTP/2"), (ErrorKind::InvalidToken, true));
    assert_eq!(verdict("$5\r\nhi"), (ErrorKind::UnterminatedToken, true));
    assert_eq!(verdict("?$5\r\nhi"), (ErrorKind::UnterminatedToken, false));
}
