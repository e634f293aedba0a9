//! A grammar over the user's own tokens.

use std::error::Error as _;
use std::ops::Range;

/// Neither `Clone` nor `Copy`: payloads must be moved.
#[derive(Debug, PartialEq)]
enum Token {
    Mark(char),
    Name,
    Quoted(Box<str>),
    Unused,
}

#[derive(Debug, PartialEq)]
struct Stray(char);

fn lex(input: &str) -> impl Iterator<Item = (Result<Token, Stray>, Range<usize>)> {
    input.char_indices().filter(|(_, character)| *character != ' ').map(|(start, character)| {
        let token = match character {
            'a'..='z' => Ok(Token::Name),
            'A'..='Z' => Ok(Token::Quoted(character.to_string().into())),
            '(' | ')' | '=' => Ok(Token::Mark(character)),
            '_' => Ok(Token::Unused),
            _ => Err(Stray(character)),
        };
        (token, start..start + character.len_utf8())
    })
}

ll1::grammar! {
    lexer Token;
    token "(" = Token::Mark('(');
    token ")" = Token::Mark(')');
    token "=" = Token::Mark('=');
    token NAME = Token::Name;
    token QUOTED: Box<str> = Token::Quoted(content);

    #[lookahead(2)]
    Value: String -> quoted:QUOTED => { quoted.into() }
        | name:NAME => { name.into() }
        | NAME "=" Value => { format!("<{text}>") }
        | "(" all:Value* ")" => { all.join("+") }
        | error => { "?".into() };
}

#[test]
fn payloads_and_texts_reach_the_actions() {
    let input = "(a B (c = D) e)";
    assert_eq!(parse(input, lex(input)).unwrap(), "a+B+<c = D>+e");
}

#[test]
fn both_parsers_give_the_same_errors() {
    for (input, message) in [
        ("(a = )", "1:6: expected `(`, NAME or QUOTED, found `)`"),
        ("(a", "1:3: expected `(`, `)`, `=`, NAME or QUOTED, found end of input"),
    ] {
        assert_eq!(parse(input, lex(input)).unwrap_err().to_string(), message);
    }
    for input in ["(a = )", "(a", "a b", "", "(_)", "(a %)"] {
        let (typed, tree) = (parse(input, lex(input)).unwrap_err(), parse_tree(input, lex(input)));
        let first = &tree.errors()[0];
        assert_eq!(typed.span(), first.span(), "{input}");
        assert!(typed.expected().eq(first.expected()), "{input}");
    }
}

#[test]
fn a_lexer_error_is_passed_on() {
    let input = "(a % B)";
    let (value, errors) = parse_recovering(input, lex(input));
    assert!(value.unwrap().ends_with('B'));
    for error in
        [&parse(input, lex(input)).unwrap_err(), &errors[0], &parse_tree(input, lex(input)).errors()[0]]
    {
        assert_eq!(error.span().range(), 3..4);
        assert_eq!(error.source().unwrap().downcast_ref(), Some(&ll1::LexerError(Stray('%'))));
    }
}

#[test]
fn spans_outside_the_input_do_not_panic() {
    let wild = |count| (0..count).map(|_| (Ok::<_, ()>(Token::Name), 1..usize::MAX));
    assert_eq!(parse("é", wild(1)).unwrap(), "");
    assert!(parse("é", wild(2)).is_err());
}

#[test]
fn a_pattern_may_have_a_guard_and_a_mutable_variable() {
    #![forbid(unused_variables, unused_mut)]
    ll1::grammar! {
        lexer Token;
        token A: usize = Token::Quoted(content) if &**content == "A" => { content.len() };
        token OTHER: usize = Token::Quoted(mut content) => { content.make_ascii_lowercase(); content.as_bytes()[0].into() };
        Top: Vec<usize> -> (A | OTHER)*;
    }
    assert_eq!(parse("A B", lex("A B")).unwrap(), [1, 98]);
}

#[test]
fn an_error_names_its_opener_while_that_is_among_the_last_tokens() {
    for (count, opener) in [(3, Some(ll1::Span::new(2, 3))), (100, None)] {
        let input = format!("( ({} ", "a".repeat(count));
        let error = parse(&input, lex(&input)).unwrap_err();
        assert_eq!((error.summary(), error.opener()), ("`(` is never closed", opener));
        assert_eq!(error.summary_span().start, input.len() - 1);
    }
}
