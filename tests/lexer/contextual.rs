//! `#![contextual]`: every token competes only where it can follow.

use ll1::ErrorKind;

mod statements {
    ll1::grammar! {
        #![contextual]
        token NAME = r"[a-z][a-z0-9-]*";
        token NUM = r"[0-9]+";
        token PATH = r"[a-z./]+";
        Block: Vec<String> -> Stmt*;
        Stmt: String -> "for" a:NAME "in" b:NAME ";" => { format!("{a}<-{b}") }
                      | "open" path:PATH ";" => { path.into() }
                      | "wait" "."? n:NUM "s" ";" => { n.into() }
                      | error => { "?".into() };
    }
}
use statements::{parse, parse_recovering, parse_tree};

#[test]
fn keywords_are_not_reserved_and_patterns_tie_only_where_they_meet() {
    assert_eq!(parse("for for in in; open for; open a/b; wait.5s;").unwrap(), ["for<-in", "for", "a/b", "5"]);
}

#[test]
fn no_keyword_matches_the_start_of_a_longer_word() {
    for (input, word) in [("forx in y;", "forx"), ("for x iny;", "iny"), ("wait5s;", "wait5s")] {
        let error = parse(input).unwrap_err();
        assert_eq!((error.kind(), &input[error.span().range()]), (ErrorKind::UnexpectedToken, word));
        assert!(parse_tree(input).errors()[0].to_string().starts_with(&error.to_string()));
    }
}

#[test]
fn where_nothing_matches_all_tokens_compete() {
    assert_eq!(parse("for 12 in x;").unwrap_err().to_string(), "1:5: expected NAME, found `12`");
    assert_eq!(parse("for ? in x;").unwrap_err().kind(), ErrorKind::InvalidToken);
    let (value, errors) = parse_recovering("for 1 2 3 4; open a; wait wait wait; for a in b;");
    assert_eq!((value.unwrap().join(" ").as_str(), errors.len()), ("? a ? a<-b", 2));
}

#[test]
fn punctuation_continues_a_word_if_names_have_it_and_free_text_does_not_count() {
    ll1::grammar! {
        #![contextual]
        #![ignore_case]
        token NAME = r"[a-zA-Zé-]+";
        token VALUE = r"\S+";
        Top: &str -> "for" "-"? NAME | "key" "=" VALUE;
    }
    assert_eq!(parse("KEY=a(b").unwrap(), "a(b");
    assert!(["for-each", "FORx", "foré"].iter().all(|input| parse(input).is_err()));
}

#[test]
fn a_shift_does_not_close_two_lists() {
    ll1::grammar! {
        #![contextual]
        token NAME = r"[a-z]+";
        #[lookahead(2)]
        Top: usize -> NAME ":" Type => { 1 } | NAME ">>" NAME => { 2 };
        Type -> NAME ("<" Type ">")?;
    }
    assert_eq!([parse("x: a<b<c>>").unwrap(), parse("x >> y").unwrap()], [1, 2]);
}

#[test]
fn the_textbook_notation_takes_the_mark() {
    ll1::grammar! { #![contextual] "S -> '<' '<' | x '<<'" }
    assert!(parse("<<").is_ok() && parse("x<<").is_ok());
}

#[test]
fn readings_share_their_candidates_and_none_wins_by_falling_back() {
    ll1::grammar! {
        #![contextual]
        #![lookahead(any)]
        token NAME = r"[a-z]+";
        Top: usize -> "(" NAME "!" => { 1 } | "(" NAME "<" "<" NAME => { 2 } | "(" NAME "if" NAME => { 3 } | "<<" => { 4 };
    }
    assert_eq!(["(a!", "(a<<if", "(if if if"].map(|input| parse(input).unwrap()), [1, 2, 3]);
    assert!(parse_tree("(a<<if").errors().is_empty());
    assert_eq!(parse("(a ifx").unwrap_err().to_string(), "1:4: expected `!`, `<` or `if`, found `ifx`");
}

#[test]
fn readings_break_ties_by_the_order_of_declarations() {
    ll1::grammar! {
        #![contextual]
        #![first_wins]
        #![lookahead(any)]
        #![allow(lexical)]
        token WORD = r"[a-c]+";
        token "ab";
        Top: usize -> "(" "ab" => { 1 } | "(" WORD => { 2 } | "(" "bc" => { 3 };
    }
    assert_eq!(["(ab", "(bc"].map(|input| parse(input).unwrap()), [2, 3]);
}
