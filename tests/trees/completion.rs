//! What can be typed at an offset. In the inputs, `|` is the caret.

ll1::grammar! {
    skip r"\s+|//[^\n]*";
    token NAME = "[a-z]+";
    token TEXT = r#""[^"]*""#;
    Program -> Stmt*;
    #[lookahead(2)]
    Stmt -> "let" NAME "=" Expr ";" | "loop" "{" Stmt* "}" | NAME ":" Stmt | Expr ";";
    #[lookahead(any)]
    Expr -> NAME | TEXT | "true" | "(" NAME ** "," ")" "=>" Expr | "(" Expr ")";
}

/// The word to replace, and the names of the tokens.
fn complete(marked: &str) -> (String, String) {
    let input = marked.replace('|', "");
    let completion = TABLE.run(&input).completion(marked.find('|').unwrap());
    let names: Vec<&str> = completion.tokens().map(Terminal::name).collect();
    (input[completion.span().range()].to_owned(), names.join(" "))
}

#[track_caller]
fn check(marked: &str, word: &str, tokens: &str) {
    assert_eq!(complete(marked), (word.to_owned(), tokens.to_owned()), "{marked}");
}

const STATEMENT: &str = "( NAME TEXT let loop true $";

#[test]
fn the_set_is_exact_and_ignores_what_follows() {
    check("|", "", STATEMENT);
    check("let |", "", "NAME");
    check("let a | ) ) loop", "", "=");
    check("loop { |", "", "( NAME TEXT let loop true }");
    check("a |: b;", "", ": ;");
    check("(a) |", "", "; =>");
    check("(a, b) |;", "", "=>");
    check("((a)|", "", ") =>");
}

#[test]
fn a_half_typed_word_is_replaced_whole() {
    check("a; lo|", "lo", STATEMENT);
    check("a; lo|op {}", "loop", STATEMENT);
    check("a; |loop {}", "loop", STATEMENT);
    check("let|", "let", STATEMENT);
    check("let a = \"b |c\";", "\"b c\"", "( NAME TEXT true");
    let literals: Vec<&str> = TABLE.run("a; l").completion(4).literals().collect();
    assert_eq!(literals, ["let", "loop"]);
}

#[test]
fn half_typed_punctuation_is_replaced_whole() {
    check("(a, b) =|", "=", "=>");
    check("(a) =| b;", "=", "; =>");
    check("(a) =|> b;", "=>", "; =>");
    check("let a =|", "", "( NAME TEXT true");
    check("(a) =>|", "", "( NAME TEXT true");
    check("(a) // =|", "", "");

    mod paths {
        ll1::grammar! {
            token NAME = "[a-z]+";
            token COLOR = "%[0-9]+";
            Item -> "use" NAME ++ "::" ";" | "get" NAME ("." NAME | "..." | "→→") | "#" "!" | "#include" | COLOR;
        }
    }
    for (input, span, literals) in [
        ("use a:", 5..6, &["::"][..]),
        ("use :", 4..5, &[]),
        ("use a::", 7..7, &[]),
        ("get a.", 6..6, &[]),
        ("get a..", 5..7, &["..."]),
        ("get a→", 5..8, &["→→"]),
        ("#", 1..1, &["!"]),
        ("#inc", 0..4, &["#include"]),
        ("%", 0..1, &[]),
    ] {
        let completion = paths::TABLE.run(input).completion(input.len());
        assert_eq!(completion.span().range(), span, "{input}");
        assert_eq!(completion.literals().collect::<Vec<_>>(), literals, "{input}");
    }
    let tokens =
        paths::TABLE.run("use a:").completion(6).tokens().map(paths::Terminal::name).collect::<Vec<_>>();
    assert_eq!(tokens, ["::", ";"]);
}

#[test]
fn half_typed_punctuation_is_found_in_bytes_and_in_the_users_tokens() {
    mod bytes {
        ll1::grammar! {
            #![bytes]
            File -> b"\x89PNG" | b"\xFF\xD8";
        }
    }
    let completion = bytes::TABLE.run(b"\xFF").completion(1);
    assert_eq!(completion.span().range(), 0..1);
    assert!(completion.literals().eq(["\u{FF}\u{D8}"]));

    for last in [Some(Terminal::Equal), None] {
        let tokens = [(Some(Terminal::LeftParen), 0..1), (Some(Terminal::RightParen), 1..2), (last, 2..3)];
        let completion = TABLE.run("()=").tokens(tokens).completion(3);
        assert_eq!(completion.span().range(), 2..3);
        assert!(completion.literals().eq(["=>"]));
    }
}

#[test]
fn nothing_can_stand_in_a_comment() {
    check("a; // b|\n", "", "");
    check("a; // |b", "", "");
    check("a; // b\n|", "", STATEMENT);
}

#[test]
fn earlier_errors_are_repaired() {
    check("let = a; loop { let b |", "", "=");
    check("let a = b let |", "", "NAME");
    check("let a ) = |", "", "( NAME TEXT true");
    check("? ? ) ) ; let a = b; loop |", "", "{");
    check(&format!("{} let a |", "let ; ".repeat(1000)), "", "=");
}

#[test]
fn any_offset_is_safe() {
    let input = "let é = (a, ) => \"ü\" // ß\n } loop {";
    for offset in 0..input.len() + 3 {
        let span = TABLE.run(input).completion(offset).span();
        assert!(input.get(span.range()).is_some() && span.start <= offset, "{offset}");
    }
}

#[test]
fn it_knows_indentation_and_the_users_lexer() {
    mod indented {
        ll1::grammar! {
            #![indentation]
            Block -> ("if" NEWLINE INDENT Block DEDENT ("else" NEWLINE INDENT Block DEDENT)? | "pass" NEWLINE)+;
        }
    }
    let literals = |input: &'static str| {
        indented::TABLE.run(input).completion(input.len()).literals().collect::<Vec<_>>()
    };
    assert_eq!(literals("if\n  pass\n  "), ["if", "pass"]);
    assert_eq!(literals("if\n  pass\n"), ["else", "if", "pass"]);

    let tokens = [(Some(Terminal::Let), 0..3), (Some(Terminal::Name), 4..6)];
    let at = |offset| {
        let completion = TABLE.run("let ab ").tokens(tokens.clone()).completion(offset);
        (completion.span().range(), completion.tokens().collect::<Vec<_>>())
    };
    assert_eq!([at(5), at(7)], [(4..6, vec![Terminal::Name]), (7..7, vec![Terminal::Equal])]);
}

/// The text to replace and the literals, for an input with a caret.
macro_rules! offers {
    ($table:expr, $marked:expr) => {{
        let input = $marked.replace('‸', "");
        let completion = $table.run(&input).completion($marked.find('‸').unwrap());
        format!(
            "[{}] {}",
            &input[completion.span().range()],
            completion.literals().collect::<Vec<_>>().join(" ")
        )
    }};
}

#[test]
fn every_letter_is_offered_in_any_case() {
    ll1::grammar! { #![ignore_case] token NAME = r"\p{L}+"; Test -> NAME ("größer" | "ίσος" | "kleiner") NAME; }
    assert_eq!(offers!(TABLE, "a GRÖ‸"), "[GRÖ] größer");
    assert_eq!(offers!(TABLE, "a ΊΣΟΣ‸ b"), "[ΊΣΟΣ] ίσος");
}

#[test]
fn a_language_may_skip_letters() {
    ll1::grammar! {
        skip r"[^+\-\[\];]+|;[^\n]*";
        Program -> Step*;
        Step -> "+" | "-" | "[" Step* "]";
    }
    assert_eq!(offers!(TABLE, "+‸"), "[] + - [");
    assert_eq!(offers!(TABLE, "[ some wo‸rds"), "[] + - [ ]");
    assert_eq!(offers!(TABLE, "+ ; note‸"), "[] ");
}

#[test]
fn free_text_does_not_widen_the_span() {
    ll1::grammar! {
        #![contextual]
        skip " +";
        #[prefer] token TEXT = r"[^{]+";
        token NAME = "[a-z]+";
        Page -> (TEXT | "{{" NAME "}}" | "{%" ("if" NAME | "end") "%}")*;
    }
    assert_eq!(offers!(TABLE, "hi {% ‸ %}"), "[] end if");
    assert_eq!(offers!(TABLE, "hi {% ‸%} more"), "[] end if");
    assert_eq!(offers!(TABLE, "hi {% e‸n %} more"), "[en] end");
    assert_eq!(offers!(TABLE, "hi {% end %‸ more"), "[%] %}");
}

#[test]
fn nothing_can_stand_in_a_comment_that_never_closes() {
    ll1::grammar! {
        #![allow(lexical)]
        skip r" +";
        skip r"(?s)/\*.*?\*/";
        skip r"(?s)<!--.*?-->";
        token NAME = "[a-z]+";
        Program -> ("let" | NAME | "/" | "*")*;
    }
    for input in ["a /*", "a /* ", "a /* l", "a <!-- ", "a <!-- l"] {
        assert_eq!(TABLE.run(input).completion(input.len()).tokens().len(), 0, "{input}");
    }
    assert_eq!(offers!(TABLE, "l‸ /* a"), "[l] let");
    assert_eq!(offers!(TABLE, "a /‸"), "[] * / let");
    assert_eq!(offers!(TABLE, "/* a */ l‸"), "[l] let");
}
