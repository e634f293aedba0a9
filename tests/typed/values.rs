//! Values, spans and failing actions.

use std::error::Error as _;

#[test]
fn groups_options_and_lists_have_their_types() {
    ll1::grammar! {
        token NUM: f64 = r"[0-9]+(\.[0-9]+)?" => { text.parse()? };
        Sum: f64     -> a:Product more:("+" Product | "-" p:Product => { -p })* => { a + more.iter().sum::<f64>() };
        Product: f64 -> factors:Atom ++ "*" => { factors.iter().product() };
        Atom: f64    -> NUM | "(" Sum ")" | "-" a:Atom => { -a };
    }
    assert_eq!(parse("2 * (3 + 4)").unwrap(), 14.0);
    assert_eq!(parse("10 - -2 * 3 - (1 - 2)").unwrap(), 17.0);
    assert_eq!(
        parse("2 * (3 + 4]").unwrap_err().to_string(),
        "1:11: expected `)`, `*`, `+` or `-`, found `]`"
    );
}

#[test]
fn an_alternative_with_no_action_gives_its_values() {
    ll1::grammar! {
        token WORD = "[a-z]+";
        Top: (&str, Option<(&str, &str)>, Vec<&str>) -> WORD Gap ("<" WORD WORD ">")? "[" WORD ** ","? "]" ";"?;
        Gap -> "~"*;
        pub Flag: Option<&str> -> "!"?;
        pub Nothing -> WORD+;
    }
    assert_eq!(parse("a ~~ <b c> [d, e,];").unwrap(), ("a", Some(("b", "c")), vec!["d", "e"]));
    assert_eq!(parse("a []").unwrap(), ("a", None, vec![]));
    assert!(parse("a [,]").is_err());
    assert_eq!(parse_flag("!").unwrap(), Some("!"));
    assert!(parse_nothing("a b").is_ok());
}

#[test]
fn inferred_values_wait_across_recursion() {
    struct Sign(i32);
    impl Sign {
        fn apply(&self, value: i32) -> i32 {
            self.0 * value
        }
    }
    ll1::grammar! {
        token NUM: i32 = "[0-9]" => { text.parse()? };
        Tree: i32 -> NUM
            | "(" terms:(sign:("+" => { Sign(1) } | "-" => { Sign(-1) }) mut pair:(("!" => { 2_u8 })? Tree) => {
                pair.1 *= i32::from(pair.0.unwrap_or(1).pow(2));
                move || sign.apply(pair.1)
            })* ")" => { terms.iter().map(|term| term()).sum() };
    }
    assert_eq!(parse("(+1 -(+2 +!3) +())").unwrap(), 1 - (2 + 12));
}

#[test]
fn values_that_nothing_reads_may_differ_in_type() {
    ll1::grammar! {
        token NUM: u8 = "[0-9]" => { text.parse()? };
        token WORD = "[a-z]";
        Top: usize -> (NUM | WORD | "!" => { 1.5 })* bangs:"."* => { bangs.len() };
    }
    assert_eq!(parse("1 a ! . .").unwrap(), 2);
}

#[test]
fn spans_cover_first_to_last_token() {
    ll1::grammar! {
        Top: Vec<String> -> Part*;
        Part: String -> "<" before:Empty inner:(Empty "x"* Empty => { format!("{text}@{span:?}") }) ">" Empty
            => { format!("{before:?} {inner} {span:?}") };
        Empty: ll1::Span -> => { span };
    }
    assert_eq!(parse(" <  x x > < > ").unwrap(), ["2..2 x x@4..7 1..9", "11..11 @11..11 10..13"]);
}

#[test]
fn a_binding_hides_text_and_span() {
    ll1::grammar! {
        token WORD = "[a-z]+";
        Top: (&str, &str) -> text:WORD span:WORD => { (span, text) };
    }
    assert_eq!(parse("a b").unwrap(), ("b", "a"));
}

#[test]
fn a_failing_action_is_the_source_of_the_error() {
    macro_rules! refuse {
        ($message:literal) => {
            return Err($message.into())
        };
    }
    ll1::grammar! {
        token BYTE: u8 = "[0-9]+" => { text.parse()? };
        Top: Vec<u8> -> Pair*;
        Pair: u8 -> "(" a:BYTE b:BYTE ")" => { a.checked_add(b).ok_or("too much")? } | "!" => { refuse!("no") };
    }
    let error = parse("(1 300)").unwrap_err();
    assert_eq!(error.span().range(), 3..6);
    assert!(error.source().unwrap().is::<std::num::ParseIntError>());
    assert_eq!(parse("(1 2) (200 200) ").unwrap_err().span().range(), 6..15);
    assert_eq!(parse(" !").unwrap_err().to_string(), "1:2: no");
}

#[test]
fn several_entries_share_one_cycle() {
    ll1::grammar! {
        Even: usize -> "e" n:Odd => { n.len() } | => { 0 };
        pub Odd: String -> "o" n:Even => { "x".repeat(n + 1) };
    }
    assert_eq!(parse("e o e o").unwrap(), 2);
    assert_eq!(parse_odd("o e o").unwrap(), "xx");
    assert!(parse_odd("e o").is_err());
}

#[test]
fn long_lists_nest() {
    ll1::grammar! {
        Tree: Vec<usize> -> "." => { Vec::new() } | "[" all:Tree* "]" => { all.iter().map(Vec::len).collect() };
    }
    let long = |count| format!("[{}]", ".".repeat(count));
    assert_eq!(parse(&format!("[{}.{}{}]", long(5000), long(3), long(9000))).unwrap(), [5000, 0, 3, 9000]);
}

#[test]
fn a_choice_of_literals_gives_its_text_where_it_is_asked_for() {
    ll1::grammar! {
        token NAME = "[a-z]+";
        Line: String -> sign:("+" | "-")? a:Pair op:Operator marks:("!" | ("?" | "."))* => {
            format!("{sign:?} {a:?} {op} {}", marks.concat())
        };
        Pair: (&str, &str) -> NAME ("=" | ":") NAME;
        Operator: &str -> "<" | (">" | ">=");
    }
    assert_eq!(parse("- a : b >= !.?").unwrap(), r#"Some("-") ("a", "b") >= !.?"#);
    assert_eq!(parse("a = b <").unwrap(), r#"None ("a", "b") < "#);
}
