//! `#![error(E)]`.

use ll1::ErrorKind;
use std::num::ParseIntError;
use std::rc::Rc;

/// It is no standard error, is not `Send`, and borrows the input.
#[derive(Debug, PartialEq)]
enum Wrong<'a> {
    Syntax(ErrorKind, usize),
    Number,
    Unknown(&'a str, Rc<()>),
}

impl From<ll1::Error> for Wrong<'_> {
    fn from(error: ll1::Error) -> Self {
        Self::Syntax(error.kind(), error.span().start)
    }
}

impl From<ParseIntError> for Wrong<'_> {
    fn from(_: ParseIntError) -> Self {
        Self::Number
    }
}

fn unknown(name: &str) -> Wrong<'_> {
    Wrong::Unknown(name, Rc::new(()))
}

ll1::grammar! {
    #![error(Wrong<'_>)]
    #![max_depth(3)]
    token NUM: u8 = "[0-9]+" => { text.parse()? };
    token NAME = "[a-z]+";

    Lines: Vec<u8> -> Line*;
    Line: u8 -> Value ";" | error => { 0 };
    pub Value: u8 -> NUM
        | "(" Value ")"
        | name:NAME => { if name == "ten" { return Ok(10); } Err(unknown(name))? };
}

#[test]
fn an_actions_error_comes_as_it_is_and_any_other_converted() {
    assert_eq!(parse("1; (ten);"), Ok(vec![1, 10]));
    assert_eq!(parse("1; x; ;"), Err(unknown("x")));
    assert_eq!(parse_value("256"), Err(Wrong::Number));
    assert_eq!(parse("1 2"), Err(Wrong::Syntax(ErrorKind::UnexpectedToken, 2)));
    assert_eq!(parse_value("(((((1)))))"), Err(Wrong::Syntax(ErrorKind::TooDeep, 4)));
}

#[test]
fn recovery_gives_both_kinds_in_the_order_of_the_input() {
    let (values, errors) = parse_recovering("y; 1 ); 256; 2; x;");
    assert_eq!(values, Some(vec![0, 0, 0, 2, 0]));
    assert_eq!(
        errors,
        [unknown("y"), Wrong::Syntax(ErrorKind::UnexpectedToken, 5), Wrong::Number, unknown("x")]
    );
}

#[test]
fn recovery_still_cuts_a_long_list_of_errors_short() {
    let input = "x;".repeat(3 * ll1::MAX_ERRORS);
    let (_, errors) = parse_recovering(&input);
    assert!(matches!(errors.last(), Some(Wrong::Syntax(ErrorKind::TooManyErrors, _))));
    assert!(
        errors.len() <= ll1::MAX_ERRORS + 1
            && errors[..errors.len() - 1].iter().all(|it| *it == unknown("x"))
    );
}

#[test]
fn a_grammar_without_actions_converts_too() {
    ll1::grammar! {
        #![error(Wrong<'static>)]
        Start -> "a" "b" | error;
    }
    let wrong = || Wrong::Syntax(ErrorKind::UnexpectedEnd, 1);
    assert_eq!(parse("a").err(), Some(wrong()));
    assert_eq!(parse_recovering("a").1, [wrong()]);
    assert_eq!(parse_tree("a").errors()[0].kind(), ErrorKind::UnexpectedEnd);
}

#[test]
fn it_works_with_a_lexer_and_a_generic_context() {
    use std::error::Error;

    #[derive(Debug, PartialEq)]
    enum Failure<T> {
        Lexer(Option<char>),
        Refused(T),
    }
    impl<T> From<ll1::Error> for Failure<T> {
        fn from(error: ll1::Error) -> Self {
            let cause = error.source().and_then(|cause| cause.downcast_ref::<ll1::LexerError<char>>());
            Self::Lexer(cause.map(|cause| cause.0))
        }
    }
    ll1::grammar! {
        #![error(Failure<T>)]
        lexer u32;
        context<T: Copy> excuse: T;
        token DIGIT: u32 = n;
        Sum: u32 -> all:Digit* => { all.iter().sum() };
        Digit: u32 -> n:DIGIT => { n.checked_sub(1).ok_or(Failure::Refused(excuse))? } | error => { 0 };
    }
    let lex =
        |input: &'static str| input.char_indices().map(|(at, it)| (it.to_digit(10).ok_or(it), at..at + 1));
    assert_eq!(parse("23", lex("23"), "zero"), Ok(3));
    assert_eq!(parse("20", lex("20"), "zero"), Err(Failure::Refused("zero")));
    assert_eq!(parse("2x", lex("2x"), "zero"), Err(Failure::Lexer(Some('x'))));
    assert_eq!(
        parse_recovering("03x", lex("03x"), 7),
        (Some(2), vec![Failure::Refused(7), Failure::Lexer(Some('x'))])
    );
}

#[test]
fn a_box_of_any_error_will_do() {
    ll1::grammar! {
        #![error(Box<dyn std::error::Error>)]
        token NUM: u8 = "[0-9]+" => { text.parse()? };
        Start: u8 -> NUM;
    }
    assert!(parse("300").unwrap_err().is::<ParseIntError>());
    assert!(parse("").unwrap_err().is::<ll1::Error>());
}
