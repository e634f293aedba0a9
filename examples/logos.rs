//! A grammar over the tokens of another lexer. It adds up nested lists of numbers.
//!
//! ```sh
//! cargo run --example logos -- '[1, 2, [30, 9]]'
//! ```

use logos::Logos;
use std::process::ExitCode;

#[derive(Logos)]
#[logos(skip r"\s+", error = Mistake)]
enum Token {
    #[token("[")]
    Open,
    #[token("]")]
    Close,
    #[token(",")]
    Comma,
    #[regex("[0-9]+", |lexer| lexer.slice().parse().map_err(|_| Mistake::NumberTooLarge))]
    Number(u32),
}

#[derive(Clone, Debug, Default, PartialEq)]
enum Mistake {
    #[default]
    UnknownCharacter,
    NumberTooLarge,
}

ll1::grammar! {
    lexer Token;

    token "[" = Token::Open;
    token "]" = Token::Close;
    token "," = Token::Comma;
    token NUMBER: u32 = Token::Number(value);

    Total: u64
        -> number:NUMBER => { number.into() }
        | "[" items:Total ** ","? "]" => { items.iter().sum() };
}

fn total(text: &str) -> Result<u64, ll1::Error> {
    parse(text, Token::lexer(text).spanned())
}

fn main() -> ExitCode {
    support::run_on_argument("LIST", total)
}

#[test]
fn payloads_reach_the_actions() {
    assert_eq!(total("[1, 2, [30, 9,], []]"), Ok(42));
}

#[test]
fn errors_of_the_parser_and_of_the_lexer_have_their_place() {
    assert_eq!(total("[1 2]").unwrap_err().to_string(), "1:4: expected `,` or `]`, found `2`");
    let error = total("[1, 4294967296]").unwrap_err();
    let cause = std::error::Error::source(&error).and_then(|cause| cause.downcast_ref());
    assert_eq!((error.column(), cause), (5, Some(&ll1::LexerError(Mistake::NumberTooLarge))));
}
