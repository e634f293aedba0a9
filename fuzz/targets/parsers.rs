//! The typed parser against the table-driven one, on a grammar that uses every feature of both.
#![no_main]

use ll1::{ErrorKind, NodeKind, Recovery, Span};

fn comment_end(text: &str) -> Option<usize> {
    text[2..].find("*/").map(|place| place + 4)
}

/// Each value is the spans of the names in it.
type Names = Vec<Span>;

ll1::grammar! {
    #![allow(lexical)]
    #![max_depth(100000)]
    skip r"\s+|//[^\n]*";
    skip r"/\*" until comment_end;
    token NAME: Names = r"[\p{L}_][\p{L}_0-9]*" => { vec![span] };
    token NUMBER = r"[0-9]+(\.[0-9]+)?";
    token LABEL = r"'[a-z]*'";
    #[contextual]
    token TEXT = r#"[^"{]+"#;
    #[contextual]
    token SHIFT = ">>";

    Program: Names -> all:Statement* => { all.concat() };

    #[rewrite]
    Statement: Names
        -> a:Path "=" b:Expr ";" => { [a, b].concat() }
        | a:Path "(" b:Argument ** ","? ")" ";" => { [a, b.concat()].concat() }
        | "if" a:Expr "then" b:Statement c:(#[prefer] "else" Statement)? => { [a, b, c.unwrap_or_default()].concat() }
        | "type" Type ";"
        | "'" _:LABEL? "{" inner:Program "}" => { inner }
        | "let" Binding ";"
        | error => { Vec::new() };

    #[lookahead(any)]
    Binding: Names -> "(" a:NAME ** "," ")" "=" b:Binding => { [a.concat(), b].concat() } | Expr;

    #[rewrite]
    Path: Names -> a:Path "." b:NAME => { [a, b].concat() } | NAME;

    Type: Names -> a:NAME b:("<" Type ++ "," ">")? => { [a, b.unwrap_or_default().concat()].concat() };

    #[lookahead(2)]
    Argument: Names -> a:NAME ":" b:Expr => { [a, b].concat() } | Expr;

    Expr: Names
        -> NAME
        | NUMBER => { Vec::new() }
        | "(" Expr ")"
        | "\"" parts:(TEXT => { Vec::new() } | "{" Expr "}")* "\"" => { parts.concat() }
        | #[right(1)] a:Expr "?" b:Expr ":" c:Expr => { [a, b, c].concat() }
        | #[nonassoc(2)] a:Expr ("<" | "==") b:Expr => { [a, b].concat() }
        | #[left(3)] a:Expr (SHIFT | "-" | "/" | "..") b:Expr => { [a, b].concat() }
        | #[prefix(4)] "-" Expr
        | #[postfix(5)] a:Expr "[" b:Expr "]" => { [a, b].concat() };
}

libfuzzer_sys::fuzz_target!(|input: &str| {
    let facts = |error: &ll1::Error| (error.span(), error.expected().map(String::from).collect::<Vec<_>>());
    let (typed, (recovered, errors), tree) = (parse(input), parse_recovering(input), parse_tree(input));
    let first = typed.as_ref().err().map(facts);
    assert_eq!(first, tree.errors().first().map(facts));
    assert_eq!(first, errors.first().map(facts));
    assert!(errors.iter().all(|error| error.kind() != ErrorKind::Action));

    if let Ok(names) = typed {
        let leaves = tree.leaves().filter(|leaf| leaf.kind() == NodeKind::Token(Terminal::Name));
        assert_eq!(names, leaves.map(|leaf| leaf.span()).collect::<Names>());
        assert_eq!(Some(names), recovered);
    }
    for tree in [tree, TABLE.run(input).recovery(Recovery::Panic).tree()] {
        assert_eq!(tree.leaves().map(|leaf| leaf.text()).collect::<String>(), input);
    }
    assert_eq!(first.is_none(), trace(input).errors().is_empty());
});
