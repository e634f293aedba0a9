//! The forms of the token notation.

use crate::tokens;
use std::ops::Range;

#[test]
fn punctuation_needs_no_blanks() {
    #[rustfmt::skip]
    ll1::grammar! {
        token N:u8=r"[0-9]"=>{text.parse()?};
        Start:(Vec<u8>,Vec<u8>,Option<u8>,Vec<u8>)->a:N**","?";" mut b:N++("."|":")";" c:N?";" d:Many=>{b.reverse();(a,b,c,d)};
        Many: ::std::vec::Vec<u8>->all:N*=>{all};
    }
    assert_eq!(parse("1,2,;3.4:5;;67").unwrap(), (vec![1, 2], vec![5, 4, 3], None, vec![6, 7]));
    assert!(parse(";3.;;").is_err());
}

#[test]
fn types_may_hold_arrows_angles_and_semicolons() {
    ll1::grammar! {
        Start: [i32; 2] -> f:Function g:Boxed Procedure => { [f(1), g(1)] };
        Function: fn(i32) -> i32 -> "f" => { |n| n + 1 };
        Boxed: Box<dyn Fn(i32) -> i32 + Send> -> "g" => { Box::new(|n| -n) };
        Procedure: fn(i32) -> "p" => { drop };
    }
    assert_eq!(parse("f g p").unwrap(), [2, -1]);
}

#[test]
fn a_binding_may_be_raw_or_thrown_away() {
    ll1::grammar! {
        token WORD: &'input str = r"[a-z]+";
        Start: &'input str -> _:WORD _:WORD r#type:WORD => { r#type }
            /// Doc comments may stand on either side of a bar.
            | /// They are ignored.
              "-" WORD;
    }
    assert_eq!(parse("a b c").unwrap(), "c");
}

#[test]
fn the_default_skip_is_unicode_white_space() {
    ll1::grammar! { Start -> "a"*; }
    assert_eq!(tokens(&parse("a\u{A0}\u{2028}\u{3000}\ta\r\n").unwrap()).len(), 2);
}

#[test]
fn the_default_skip_never_takes_a_token() {
    ll1::grammar! {
        token INDENT = r"\t+";
        Lines -> ("a" | "\n" | INDENT)*;
    }
    use Terminal::{A, Indent, Newline};
    let expected = [(A, 0..1), (Newline, 4..5), (Newline, 5..6), (Indent, 7..9), (A, 10..11)];
    assert_eq!(tokens(&parse("a  \r\n\n \t\t a").unwrap()), expected);
}

#[test]
fn a_written_skip_replaces_the_default() {
    ll1::grammar! {
        skip ",";
        skip r"#.*";
        Start -> "a"*;
    }
    assert!(parse("a,,a#  rest").is_ok() && parse("a a").is_err());
}

#[test]
fn ignore_case_is_for_literals_only() {
    ll1::grammar! {
        #![ignore_case]
        token NAME = r"[a-z]+";
        Query -> "select" NAME "größer";
    }
    assert!(parse("SeLeCt x GRÖßER").is_ok() && parse("select X größer").is_err());
}

#[test]
fn ignore_case_reaches_a_soft_keyword() {
    ll1::grammar! {
        #![ignore_case]
        token NAME = r"[a-zA-Z]+";
        #[contextual]
        token LIMIT = "limit";
        Query: (&str, Option<&str>) -> "select" NAME (_:LIMIT count:NAME => { count })?;
    }
    assert_eq!(parse("SELECT LIMIT Limit all").unwrap(), ("LIMIT", Some("all")));
}

#[test]
fn a_name_is_what_messages_say() {
    ll1::grammar! {
        #[name = "a number"]
        token NUM = r"[0-9]+";
        Start -> "-" NUM;
    }
    assert_eq!(parse("-").unwrap_err().to_string(), "1:2: expected a number, found end of input");
    assert_eq!(Terminal::Num.name(), "NUM");
}

#[test]
fn a_preferred_token_wins_ties() {
    ll1::grammar! {
        token NAME = r"[a-z]+";
        #[prefer]
        #[allow(lexical)]
        token HEX = r"[0-9a-f]+";
        Start -> HEX NAME;
    }
    assert!(parse("cafe tea").is_ok() && parse("cafe cafe").is_err());
}

#[test]
fn a_function_finds_the_end_of_a_token_or_skip() {
    mod ends {
        pub fn at<const CLOSE: char>(text: &str) -> Option<usize> {
            text.find(CLOSE).map(|offset| offset + 1)
        }
    }
    ll1::grammar! {
        skip r"\(" until ends::at::<')'>;
        token TAG: usize = "<" until ends::at::<'>'> => { text.len() };
        Start: Vec<usize> -> TAG*;
    }
    assert_eq!(parse("<a>(no <b>)<(c)>").unwrap(), [3, 5]);
}

#[test]
fn an_error_alternative_gives_a_tree_grammar_parse_recovering() {
    ll1::grammar! { List -> Item*; Item -> "a" ";" | error; }
    let (tree, errors) = parse_recovering("a; a a;");
    assert_eq!((tree.unwrap().input(), errors.len()), ("a; a a;", 1));
}

#[test]
fn a_grammar_with_no_types_can_have_its_own_lexer() {
    fn lex(input: &str) -> impl Iterator<Item = (Result<Option<&str>, u8>, Range<usize>)> {
        let token = |index| Some(&input[index..=index]).filter(|text| *text != "?").map(Some).ok_or(7);
        (0..input.len()).map(move |index| (token(index), index..index + 1))
    }
    ll1::grammar! {
        #![max_depth(3)]
        lexer Option<&str>;
        token "(" = Some("(");
        token ")" = Some(")");
        token OTHER = _;
        Nest -> "(" Nest ")" | OTHER;
    }
    let found = tokens(&parse("(x)", lex("(x)")).unwrap());
    assert_eq!(found, [(Terminal::LeftParen, 0..1), (Terminal::Other, 1..2), (Terminal::RightParen, 2..3)]);
    assert!(parse("(((((x)))))", lex("(((((x)))))")).unwrap_err().to_string().contains("max_depth"));
    let cause = |error: &ll1::Error| std::error::Error::source(error).unwrap().to_string();
    assert_eq!(cause(&parse_tree("(?)", lex("(?)")).errors()[0]), "7");
    assert_eq!(cause(&trace("(?)", lex("(?)")).errors()[0]), "7");
}

#[test]
fn a_declared_literal_takes_attributes_and_stays_a_literal() {
    ll1::grammar! {
        token NAME = r"[a-z]+";
        #[contextual]
        token "from";
        #[allow(unused)]
        token "goto";
        Import: (&str, &str) -> "import" NAME "from" NAME;
    }
    assert_eq!(parse("import from from from").unwrap(), ("from", "from"));
    assert!(parse("import a b").unwrap_err().to_string().contains("expected `from`"));
    assert_eq!(parse("import goto from a").unwrap_err().span().range(), 7..11);
    assert_eq!(Terminal::From.name(), "from");
}
