//! `#[soft]` keywords.

use ll1::{Move, NodeKind, Recovery};

mod statements {
    ll1::grammar! {
        #[soft("type", "on")]
        token NAME = r"[a-z]+";

        Program: Vec<String> -> (Stmt ";")*;
        #[lookahead(2)]
        Stmt: String -> "type" name:NAME "=" of:NAME => { format!("{name} is {of}") }
                      | name:NAME "=" value:NAME ("on" NAME)? => { format!("set {name} to {value}") }
                      | "if" NAME => { text.to_owned() }
                      | error => { "?".to_owned() };
    }
}

#[test]
fn a_name_takes_its_keywords_and_no_others() {
    let parsed = statements::parse("type type = on; type = on on on; if type;").unwrap();
    assert_eq!(parsed, ["type is on", "set type to on", "if type"]);
    assert_eq!(statements::parse("a = if;").unwrap_err().to_string(), "1:5: expected NAME, found `if`");
}

#[test]
fn a_keyword_is_expected_only_where_it_is_one() {
    let message = |input| statements::parse(input).unwrap_err().to_string();
    assert_eq!(message("="), "1:1: expected NAME, `if`, `type` or end of input, found `=`");
    assert_eq!(message("a = b ="), "1:7: expected `;` or `on`, found `=`");
    assert_eq!(message("type ;"), "1:6: expected `=` or NAME, found `;`");
}

#[test]
fn the_tree_shows_a_name() {
    use statements::Terminal::{Equal, Name, On, Semicolon, Type};
    let tree = statements::parse_tree("type on=type;type=on on on;");
    let expected = [Type, Name, Equal, Name, Semicolon, Name, Equal, Name, On, Name, Semicolon];
    let tokens = tree.leaves().map(|leaf| leaf.kind()).filter(|&kind| kind != NodeKind::Skip);
    assert_eq!(tokens.collect::<Vec<_>>(), expected.map(NodeKind::Token));
    assert!(statements::TABLE.to_string().contains("Soft keywords of NAME: type on"));
}

#[test]
fn recovery_assumes_a_name_and_never_a_keyword_in_its_place() {
    use statements::{TABLE, Terminal};
    let (value, errors) = statements::parse_recovering("on = ; type = type;");
    assert_eq!(value.unwrap(), ["?", "set type to type"]);
    assert_eq!(errors[0].assumption(), Some("missing NAME"));
    let tree = statements::parse_tree("if ;");
    assert!(tree.preorder().any(|leaf| leaf.kind() == NodeKind::Missing(Terminal::Name)), "{tree}");
    let trace = TABLE.run("if ;").recovery(Recovery::Panic).trace();
    assert!(trace.moves().any(|step| step == Move::Insert(Terminal::Name)), "{trace}");
}

#[test]
fn a_factored_keyword_gets_the_action_and_the_span_of_a_name() {
    ll1::grammar! {
        #![rewrite]
        #[soft]
        token NAME: String = r"[a-z]+" => { format!("{}@{}", text.to_uppercase(), span.end) };

        Stmt: String -> "let" Lead "(" ")" => { "keyword".to_owned() }
                      | lead:Lead name:NAME "(" "!" => { format!("{lead} {name}") }
                      | names:NAME+ "=" => { names.join(" ") };
        Lead: usize -> => { span.len() };
    }
    assert_eq!(parse("let ( )").unwrap(), "keyword");
    assert_eq!(parse("let ( !").unwrap(), "0 LET@3");
    assert_eq!(parse("x ( !").unwrap(), "0 X@1");
    assert_eq!(parse("let  let x =").unwrap(), "LET@3 LET@8 X@10");
    let first = |input| parse_tree(input).leaves().find(|leaf| leaf.text() == "let").map(|leaf| leaf.kind());
    assert_eq!(first("let ( !"), Some(NodeKind::Token(Terminal::Name)));
    assert_eq!(first("let ( )"), Some(NodeKind::Token(Terminal::Let)));
}

#[test]
fn a_keyword_wins_a_tie_against_going_on_and_against_the_written_order() {
    macro_rules! check {
        ($(#![$attribute:meta])*) => {{
            ll1::grammar! {
                $(#![$attribute])*
                #![lookahead(any)]
                #![allow(ambiguous)]
                #![ignore_case]
                #[soft]
                token NAME = r"[A-Z]+";

                Query: String -> NAME NAME => { "pair".to_owned() }
                               | "drop" NAME => { "drop".to_owned() }
                               | "(" names:NAME* end:"end"? ")" => { format!("{} {}", names.len(), end.is_some()) };
            }
            assert_eq!(parse("DROP END").unwrap(), "drop");
            assert_eq!(parse("END DROP").unwrap(), "pair");
            assert_eq!(parse("(A END B END)").unwrap(), "3 true");
        }};
    }
    check!();
    check!(#![rewrite]);
}

#[test]
fn each_use_of_a_name_keeps_its_own_contextual_tokens() {
    ll1::grammar! {
        #[soft]
        token NAME = r"[a-z]+";
        #[contextual]
        token REST = r"=[^;]*";

        Stmt: (&str, &str) -> "raw" NAME REST | "set" NAME "=" NAME;
    }
    assert_eq!(parse("raw set= a b").unwrap(), ("set", "= a b"));
    assert_eq!(parse("set raw= set").unwrap(), ("raw", "set"));
    assert!(parse_tree("set raw= set").errors().is_empty());
}

#[test]
fn with_your_own_lexer_a_name_is_its_text() {
    enum Token {
        Word,
        Type,
    }
    ll1::grammar! {
        lexer Token;
        token "type" = Token::Type;
        #[soft("type")]
        token NAME: usize = Token::Word => { text.len() };

        Stmt: Vec<usize> -> "type" NAME* | error => { Vec::new() };
    }
    let tokens = || {
        [(Token::Type, 0..4), (Token::Word, 5..6), (Token::Type, 7..11)].map(|(t, at)| (Ok::<_, ()>(t), at))
    };
    assert_eq!(parse("type a type", tokens()).unwrap(), [1, 4]);
    assert_eq!(parse_recovering("type a type", tokens()).0.unwrap(), [1, 4]);
}

#[test]
fn a_bare_mark_finds_its_keywords_under_every_kind_of_lexer() {
    mod indented {
        ll1::grammar! {
            #![indentation]
            #![contextual]
            #![lookahead(2)]
            #[soft]
            token NAME = r"[a-z]+";
            Block: Vec<&str> -> "do" NEWLINE INDENT NAME+ "end" ";" NEWLINE DEDENT;
        }
    }
    mod bytes {
        ll1::grammar! {
            #![bytes]
            #[soft]
            token NAME = r"[a-z\x80-\xff]+";
            Pair: &[u8] -> "é" ":" NAME;
        }
    }
    assert_eq!(indented::parse("do\n  do end end ;\n").unwrap(), ["do", "end"]);
    assert_eq!(bytes::parse("é:é".as_bytes()).unwrap(), "é".as_bytes());
}

#[test]
fn readings_expect_a_keyword_only_if_one_of_them_takes_it_as_that() {
    ll1::grammar! {
        #![lookahead(any)]
        #[soft]
        token NAME = r"[a-z]+";
        Stmt -> "-"* NAME "to" | "-"* "on" "!";
    }
    assert_eq!(parse("- - !").unwrap_err().to_string(), "1:5: expected `-`, NAME or `on`, found `!`");
}
