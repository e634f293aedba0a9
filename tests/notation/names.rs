//! The names of variants and functions.

#[test]
fn variants_follow_the_naming_rule() {
    use Terminal::*;
    ll1::grammar! {
        token NUM = r"[0-9]+x";
        token LONG_STRING = r"'[a-z]*'";
        All -> NUM LONG_STRING "num" "end" "self" "else_if" "_" "<=" "42" "→" "é" "$" "A" "a" "ALL" "\n" if_stmt;
        if_stmt -> r#type Self JSONValue Größe;
        r#type -> ;
        Self -> ;
        JSONValue -> ;
        Größe -> ;
    }
    let terminals = [
        (End, "$"),
        (NumToken, "NUM"),
        (LongString, "LONG_STRING"),
        (NumLiteral, "num"),
        (EndLiteral, "end"),
        (SelfLiteral, "self"),
        (ElseIf, "else_if"),
        (Underscore, "_"),
        (LessEqual, "<="),
        (N42, "42"),
        (U2192, "→"),
        (U00E9, "é"),
        (Dollar, "$"),
        (A, "A"),
        (ALiteral, "a"),
        (All, "ALL"),
        (Newline, "\n"),
    ];
    assert_eq!(Terminal::ALL.map(|terminal| (terminal, terminal.name())), terminals);
    let rules = ["All", "IfStmt", "Type", "SelfRule", "JSONValue", "Größe"];
    assert_eq!(Nonterminal::ALL.map(|rule| format!("{rule:?}")), rules);
    assert_eq!(["$", "<=", "nope"].map(Terminal::from_name), [Some(End), Some(LessEqual), None]);
    assert_eq!(Nonterminal::from_name("type"), Some(Nonterminal::Type));
}

#[test]
fn each_pub_rule_gets_a_function() {
    ll1::grammar! {
        pub File -> IfStmt*;
        pub IfStmt -> "if" r#type;
        pub r#type -> "t";
    }
    assert!(parse("if t if t").is_ok() && parse_file("").is_ok() && parse_type("t").is_ok());
    assert!(parse_if_stmt("if t").is_ok() && parse_if_stmt("if t if t").is_err());
}

#[test]
fn the_words_of_the_notation_can_name_rules() {
    ll1::grammar! {
        Start -> token skip context lexer error | epsilon skip "s";
        token: () -> "t" skip "s";
        pub skip -> "k";
        context -> "c" token until:token => { let () = until; };
        lexer -> "l";
        error -> "e";
        epsilon -> "p";
    }
    assert!(parse("tks k c tks tks l e").is_ok() && parse("p k s").is_ok() && parse_skip("k").is_ok());
}
