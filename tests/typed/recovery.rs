//! `parse_recovering`.

#[derive(Debug, PartialEq)]
enum Statement<'a> {
    Let(&'a str, i64),
    Block(Vec<Statement<'a>>),
    Broken(&'a str),
}
use Statement::{Block, Broken, Let};

ll1::grammar! {
    token NAME = "[a-z]+";
    token NUM: i64 = "[0-9]+" => { text.parse()? };
    Program: Vec<Statement<'input>> -> Stmt*;
    Stmt: Statement<'input> -> "let" name:NAME "=" value:Expr ";" => { Let(name, value) }
        | "{" body:Stmt* "}" => { Block(body) }
        | error => { Broken(text) };
    Expr: i64 -> NUM
        | "max" "(" first:Expr more:("," e:Expr => { e.abs() })* ")" => { more.into_iter().fold(first, i64::max) }
        | #[left(1)] a:Expr "/" b:Expr => { a.checked_div(b).ok_or("division by zero")? };
}

#[test]
fn sound_input_gives_what_parse_gives() {
    let input = "let a = max(1, 8 / 2, 3); { let b = 2; {} }";
    let (value, errors) = parse_recovering(input);
    assert!(errors.is_empty());
    assert_eq!(value, parse(input).ok());
    assert_eq!(value.unwrap(), [Let("a", 4), Block(vec![Let("b", 2), Block(vec![])])]);
}

#[test]
fn the_innermost_statement_is_the_broken_one() {
    let input = "let a = 1; { let b = ; let c = 3; } let d = 1 / 0; let e = 5;";
    let (value, errors) = parse_recovering(input);
    let block = Block(vec![Broken("let b = ;"), Let("c", 3)]);
    assert_eq!(value.unwrap(), [Let("a", 1), block, Broken("let d = 1 / 0;"), Let("e", 5)]);
    assert_eq!(errors.iter().map(|error| error.span().start).collect::<Vec<_>>(), [21, 44]);
    assert_eq!(parse(input).unwrap_err().span(), errors[0].span());
}
