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

#[test]
fn each_action_runs_once_whether_or_not_the_input_is_valid() {
    ll1::grammar! {
        #![max_depth(3)]
        context seen: &mut Vec<&'input str>;
        token NAME: () = "[a-z]+" => { seen.push(text) };
        Program: usize -> all:Stmt* => { all.len() };
        Stmt -> NAME ";" | "{" Stmt* "}" | error => { seen.push("broken") };
    }
    let run = |input| {
        let mut seen = Vec::new();
        let (count, errors) = parse_recovering(input, &mut seen);
        (count, errors.iter().map(ll1::Error::kind).collect::<Vec<_>>(), seen.join(" "))
    };
    assert_eq!(run("a; { b; } c;"), (Some(3), vec![], "a b c".into()));
    assert_eq!(run("a; { b; } c"), (Some(3), vec![ll1::ErrorKind::UnexpectedEnd], "a b c broken".into()));
    assert_eq!(run("a; {{{{ b; }}}}"), (None, vec![ll1::ErrorKind::TooDeep], "a".into()));
}

/// The table-driven parser skips a valid prefix in strides, and builds long stretches in a loop of their own.
#[test]
fn an_error_is_the_same_however_much_comes_before_it() {
    ll1::grammar! {
        skip r" +";
        skip r"#";
        token NAME = "[a-z]+";
        Program: () -> Stmt*;
        #[lookahead(3)]
        Stmt -> NAME "." NAME ";" | NAME "." "*" | "{" Stmt* "}";
    }
    let short = parse("{ a . ; }").unwrap_err();
    for count in (0..200).chain([2000]) {
        for (before, after) in
            [("a.* # ".repeat(count), String::new()), ("{ #".repeat(count), "}".repeat(count))]
        {
            let input = format!("{before}{{ a . ; }}{after} {}", "b.c; # ".repeat(count));
            let (error, tree) = (parse(&input).unwrap_err(), parse_tree(&input));
            assert_eq!(error.span().start, before.len() + short.span().start);
            assert!(error.expected().eq(short.expected()));
            assert_eq!(tree.errors().iter().map(ll1::Error::span).collect::<Vec<_>>(), [error.span()]);
            assert_eq!(tree.leaves().map(|leaf| leaf.text()).collect::<String>(), input);
            assert_eq!(tree.leaves().filter(|leaf| leaf.text() == "#").count(), 2 * count);
        }
    }
}

/// Only input with a syntax error goes to the table-driven parser.
#[test]
fn failed_actions_are_recovered_from_alike_with_and_without_a_syntax_error() {
    ll1::grammar! {
        context log: &mut Vec<String>;
        token NUM: u8 = "[0-9]+" => { text.parse()? };
        Program: Vec<u8> -> all:Stmt* "." => { all };
        Stmt: u8 -> Check* value:Sum? ";" => { log.push(format!("{value:?}")); value.unwrap_or(0) }
            | "{" all:Stmt* "}" => { all.len() as u8 }
            | error => { log.push(format!("{span:?}")); text.strip_prefix("!").map_or(Ok(0), |_| Err("checked"))? };
        Check -> "!" Nothing NUM => { log.push("check".into()) };
        Nothing -> "?"? => { if text == "?" { Err("asked")? } };
        Sum: u8 -> NUM | "(" all:Sum ++ "," ")" => { all[0] }
            | #[left(1)] a:Sum "+" b:Sum => { a.checked_add(b).ok_or("overflow")? };
    }
    let statements = [
        "1 + 2;",
        "200 + 100 + 1;",
        "(300, 1 + 1, 400);",
        "! 1 ! 999 2;",
        "!? 1;",
        ";",
        "{ 256; 1; }",
        "{ ! 256; }",
    ];
    for (first, second) in statements.iter().flat_map(|first| statements.map(|second| (first, second))) {
        let [(value, errors, log), (other_value, other_errors, other_log)] = ["", " @"].map(|junk| {
            let mut log = Vec::new();
            let (value, errors) = parse_recovering(&format!("{first} {second} .{junk}"), &mut log);
            (value, Vec::from_iter(errors.iter().map(ToString::to_string)), log)
        });
        assert_eq!((value, &errors[..], log), (other_value, other_errors.split_last().unwrap().1, other_log));
    }
    let (value, errors) = parse_recovering(&("256;".repeat(1000) + "."), &mut Vec::new());
    assert_eq!((value.unwrap().len(), errors.len()), (1000, ll1::MAX_ERRORS));
    assert_eq!(errors.last().unwrap().kind(), ll1::ErrorKind::TooManyErrors);
}

#[test]
fn an_error_alternative_changes_no_later_error() {
    ll1::grammar! {
        #![rewrite] #![lookahead(any)] #![allow(ambiguous, unused)]
        token NAME = "[a-z]+";
        S: u8 -> R => { 0 } | error => { 1 };
        R: u8 -> "b" => { 0 }
            | (Q => { 0 } | #[prefer] "c" => { 0 } | R? (NAME? "a"* => { 0 } | Q => { 0 }) => { 0 }) Q => { 0 }
            | NAME+ "b" => { 0 } | => { 0 } | error => { 0 };
        Q: u8 -> "c" => { 0 } | #[prefer] NAME Q R NAME => { 0 } | "(" R ")" => { 0 } | error => { 0 };
    }
    let words = ["a ", "b ", "c ", "x ", "( ", ") "];
    for number in 0..words.len().pow(4) {
        let input: String =
            (0..4).map(|place| words[number / words.len().pow(place) % words.len()]).collect();
        assert_eq!(parse_recovering(&input).1, parse_tree(&input).errors(), "{input}");
    }
}
