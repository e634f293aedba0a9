//! The likely cause of an error, in words and as data. The grammar has no marks for that.

use ll1::{Error, Span};

ll1::grammar! {
    skip r"\s+";
    skip r"(?s)/\*.*?\*/";
    token NAME = "[a-z]+";
    token NUM = "[0-9]+";
    token STRING = r#""[^"\n]*""#;
    Program: () -> Statement*;
    Statement -> "let" NAME "=" Expression ";" | "while" Expression "do" Statement* "end" | "{" Statement* "}"
        | "print" Expression ";" | error => {};
    Expression -> NAME | NUM | STRING | "true" | "false" | "(" Expression ")" | "[" Expression ** "," "]"
        | #[left(1)] Expression ("==" | "!=" | "+" | "-" | "*" | "%") Expression
        | #[postfix(2)] Expression "(" Expression ** "," ")";
}

fn mend(input: &str, errors: &[Error]) -> String {
    let mut text = input.to_owned();
    for edit in errors.iter().flat_map(Error::edits).rev() {
        text.replace_range(edit.span.range(), &edit.text);
    }
    text
}

/// Recovery gives one error with this summary, and edits that make `mended` of the input.
#[track_caller]
fn check(input: &str, summary: &str, mended: &str) {
    let tree = parse_tree(input);
    assert_eq!(Vec::from_iter(tree.errors().iter().map(Error::summary)), [summary]);
    assert_eq!(mend(input, tree.errors()), mended);
    assert_eq!(parse_recovering(input).1, tree.errors());
}

#[test]
fn parse_and_recovery_agree_on_what_is_plain() {
    for (input, summary, mended) in [
        ("print f(a, b;", "missing `)`", "print f(a, b);"),
        ("print f(a b);", "missing `,`", "print f(a, b);"),
        ("print 1 /* c */\nprint 2;", "missing `;`", "print 1; /* c */\nprint 2;"),
        ("whiel a do end", "unknown word `whiel`: did you mean `while`?", "while a do end"),
        ("print [1);", "expected `]`, found `)`", "print [1];"),
        ("print f(a));", "unmatched `)`", "print f(a);"),
        ("print f(a,, b);", "unexpected `,`", "print f(a, b);"),
        ("while a do print 1;", "`while` is never closed", "while a do print 1; end"),
    ] {
        check(input, summary, mended);
        let error = parse(input).unwrap_err();
        assert_eq!((error.summary(), &*mend(input, std::slice::from_ref(&error))), (summary, mended));
    }
}

#[test]
fn recovery_also_makes_up_operands_and_closes_lexemes() {
    for (input, summary, mended) in [
        ("let a = ;", "missing expression", "let a = x;"),
        ("print f(\"a);\nprint 2;", "unclosed string", "print f(\"a);\");\nprint 2;"),
        ("print 1; /* a", "unclosed comment", "print 1; /* a*/"),
        ("print 1 § + 2;", "unexpected character `§`", "print 1 + 2;"),
        ("print [(1", "`(` is never closed", "print [(1)];"),
    ] {
        check(input, summary, mended);
        assert_eq!(parse(input).unwrap_err().summary(), summary);
    }
}

#[test]
fn a_line_is_finished_where_the_indentation_says() {
    let text = |line: &str| format!("{{\n  {line}\n  let b = 2;\n}}\n{{\n  print b;\n}}\n");
    check(&text("print f([a"), "missing `]`, `)` and `;`", &text("print f([a]);"));
    check(&text("print f(a +"), "unfinished line: missing `)` and `;`", &text("print f(a + x);"));
    check(&text("while a do"), "`while` is never closed", &text("while a do end"));
    check(&text("{\n    print 1;"), "`{` is never closed", &text("{\n    print 1; }"));
    check(&text("while a\n    print 1;\n  end"), "missing `do`", &text("while a do\n    print 1;\n  end"));
    check(&text("print 0;\n    print 1;\n  }"), "missing `{`", &text("print 0; {\n    print 1;\n  }"));
}

#[test]
fn only_a_long_message_gives_way_to_the_summary() {
    let message = |input| parse(input).unwrap_err().to_string();
    assert_eq!(message("let = 1;"), "1:5: expected NAME, found `=`");
    assert_eq!(message("print 1\nprint 2;"), "2:1: missing `;` on line 1");
    assert_eq!(message("print 1 = 2;"), "1:9: expected `;` or an operator, found `=`");
    assert_eq!(message("print = 2;"), "1:7: expected an expression, found `=`");
    assert_eq!(parse_tree("print (1;").errors()[0].assumption(), Some("missing `)`"));
    let long = message(&format!("print 1 = \"{}\";", "\u{202E}".repeat(99)).replace("1 =", "let"));
    assert!(long.chars().count() < 120 && !long.contains('\u{202E}'), "{long}");
}

#[test]
fn an_error_has_its_parts_as_data() {
    use Nonterminal::{Expression, Program, Statement};
    let input = format!("{{ print [{}2; }}", "1, ".repeat(3000));
    for error in [parse(&input).unwrap_err(), parse_tree(&input).errors()[0].clone()] {
        let end = input.len() - 3;
        assert_eq!((error.span(), error.summary_span()), (Span::new(end, end + 1), Span::new(end, end)));
        assert_eq!((error.found(), error.opener()), (Some(Terminal::Semicolon), Some(Span::new(8, 9))));
        assert_eq!(error.expected_terminals::<Terminal>().len(), error.expected().len());
        assert!(error.expected_terminals().any(|it: Terminal| it == Terminal::Comma));
        let mut rules = Vec::from_iter(error.rules::<Nonterminal>());
        rules.retain(|&rule| rule != Expression);
        assert_eq!(
            (error.rules().next(), &rules[..]),
            (Some(Expression), &[Statement, Statement, Program][..])
        );
    }
    assert_eq!(parse("?").unwrap_err().found::<Terminal>(), None);
}

#[test]
fn an_opener_is_found_before_an_earlier_error() {
    let tree = parse_tree("print f(a b,\n        c;");
    assert_eq!(Vec::from_iter(tree.errors().iter().map(Error::opener)), [None, Some(Span::new(7, 8))]);
}

#[test]
fn the_opener_is_a_second_label() {
    let rendered = |input: &str| parse(input).unwrap_err().render(input).to_string();
    let lines = ["1 | print f(\"é\", b;", "  |        -      ^", "  |        |", "  |        opened here"];
    assert_eq!(
        rendered("print f(\"é\", b;"),
        format!("error: missing `)`\n --> input:1:15\n  |\n{}", lines.join("\n"))
    );
    let near = "1 | print [\n  |       - opened here\n2 |   1,\n3 |   2;\n  |    ^";
    assert_eq!(
        rendered("print [\r\n  1,\r\n  2;"),
        format!("error: missing `]`\n --> input:3:4\n  |\n{near}")
    );
    let far = rendered(&format!("print [\n{}  2;", "  1,\n".repeat(50)));
    assert!(far.ends_with(" 1 | print [\n   |       - opened here\n...\n52 |   2;\n   |    ^"), "{far}");
    assert!(rendered(&format!("print [{}2;", "1, ".repeat(500))).ends_with("= note: opened at 1:7"));
}

#[test]
fn the_edits_mend_any_text_and_every_function_tells_the_same() {
    let words = [
        "let ", "a ", "= ", "; ", ";\n", "while ", "do\n  ", "end\n", "{\n  ", "}\n", "print ", "(", ")",
        "[", "]", ", ", "+ ", "1 ", "\"s\" ", "\"u\n", "? ", "pirnt ", "\n",
    ];
    let mut state = 1_u32;
    for _ in 0..600 {
        let mut next = || {
            state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            (state >> 16) as usize
        };
        let input: String = (0..next() % 24).map(|_| words[next() % words.len()]).collect();
        let tree = parse_tree(&input);
        assert_eq!(parse_recovering(&input).1, tree.errors(), "{input:?}");
        for tree in [tree, TABLE.run(&input).recovery(ll1::Recovery::Panic).tree()] {
            assert_eq!(parse(&mend(&input, tree.errors())), Ok(()), "{input:?}");
            let is_fit = |error: &Error| error.summary().len() < 120 && !error.message().contains("part of");
            assert!(tree.errors().iter().all(is_fit), "{input:?}");
        }
    }
}
