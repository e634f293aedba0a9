//! `at @ X` and `Span::error`.

use ll1::{ErrorKind, Span};
use std::error::Error as _;
use std::num::ParseIntError;
use std::ops::Range;

fn ranges(spans: &[Span]) -> Vec<Range<usize>> {
    spans.iter().map(|span| span.range()).collect()
}

#[test]
fn operands_have_spans() {
    ll1::grammar! {
        token NUM = r"[0-9]+";
        Expr: Vec<Span> -> NUM => { vec![] }
            | "(" Expr ")"
            | #[left(1)] a @ Expr op @ "+" b @ Expr => { vec![a, op, b] }
            | #[prefix(2)] "-" a @ inner:Expr => { [vec![a], inner].concat() }
            | #[postfix(3)] a @ Expr "!" => { vec![a] }
            | error => { vec![] };
    }
    for (input, expected) in [
        ("1 + 22", [0..1, 2..3, 4..6].as_slice()),
        (" (1) + 2  + -3! ", &[1..8, 10..11, 12..15]),
        ("- - 4 !", &[2..7, 4..7, 4..5]),
    ] {
        assert_eq!(ranges(&parse(input).unwrap()), expected, "{input}");
        // What comes after it is an error, so the table-driven parser runs the actions.
        let (value, errors) = parse_recovering(&format!("{input} ?"));
        assert_eq!((ranges(&value.unwrap()).as_slice(), errors.len()), (expected, 1), "{input}");
    }
}

#[test]
fn an_empty_item_stands_where_the_tree_would_have_it() {
    ll1::grammar! {
        #![rewrite]
        Start: Vec<Span> -> "^" Items | error => { vec![] };
        Items: Vec<Span> -> a @ "a"* b @ Maybe "x" c @ ("c" "d")? d @ "e" ** "," "." => { vec![a, b, c, d] }
            | a @ "a"* b @ Maybe "x" "y" => { vec![a, b] };
        Maybe -> "b"?;
    }
    for (input, expected) in [
        ("^  x  .", [3..3, 3..3, 4..4, 4..4].as_slice()),
        ("^ a a x c d e , e .", &[2..5, 5..5, 8..11, 12..17]),
        ("^ b x e .", &[2..2, 2..3, 5..5, 6..7]),
        ("^ a  x y", &[2..3, 3..3]),
    ] {
        assert_eq!(ranges(&parse(input).unwrap()), expected, "{input}");
        assert_eq!(ranges(&parse_recovering(&format!("{input} ?")).0.unwrap()), expected, "{input}");
    }
}

#[test]
fn an_action_can_blame_one_item() {
    ll1::grammar! {
        token WORD = r"[a-z0-9]+";
        Calls: Vec<u8> -> Call*;
        Call: u8 -> "call" at @ name:WORD "(" number @ digits:WORD ")" => {
            if name != "f" {
                Err(at.error("unknown function"))?;
            }
            digits.parse().map_err(|cause| number.error(cause))?
        } | error => { 0 };
    }
    let error = parse("call f(1)\ncall g(2)").unwrap_err();
    assert_eq!((error.kind(), error.span().range()), (ErrorKind::Action, 15..16));
    assert_eq!(error.to_string(), "2:6: unknown function");
    assert!(parse("call f(300)").unwrap_err().source().unwrap().is::<ParseIntError>());
    for (rest, count) in [("", 2), (" call", 3)] {
        let (_, errors) = parse_recovering(&format!("call g(1) call f(x){rest}"));
        assert_eq!((errors[0].span().range(), errors[1].span().range(), errors.len()), (5..6, 17..18, count));
    }
}

#[test]
fn an_error_type_of_the_users_gets_the_span() {
    #[derive(Debug, PartialEq)]
    struct Wrong(Span, String);

    impl From<ll1::Error> for Wrong {
        fn from(error: ll1::Error) -> Self {
            Self(error.span(), error.message().to_owned())
        }
    }

    impl From<ll1::SpanError> for Wrong {
        fn from(error: ll1::SpanError) -> Self {
            Self(error.span(), error.to_string())
        }
    }

    ll1::grammar! {
        #![error(Wrong)]
        Start: () -> "a" at @ "b" "c" => { Err(at.error("no b"))? };
    }
    assert_eq!(parse("a b c"), Err(Wrong(Span::new(2, 3), "no b".to_owned())));
}
