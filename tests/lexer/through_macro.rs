//! Lazy repetition, fragments, `#[not_before]` and `#![first_wins]`, through the macro.

#[test]
fn a_keyword_that_starts_with_punctuation_can_end_at_a_word_boundary() {
    ll1::grammar! {
        token NAME = r"[a-z]+";
        #[not_before(r"[a-z]")]
        token "!is";
        E: String -> NAME => { text.into() } | "!is" e:E => { format!("notis({e})") } | "!" e:E => { format!("not({e})") };
    }
    assert_eq!(
        ["!is a", "!isa", "!is!is!a"].map(|input| parse(input).unwrap()),
        ["notis(a)", "not(isa)", "notis(notis(not(a)))"]
    );
}

#[test]
fn a_token_that_is_put_out_does_not_match_shorter() {
    ll1::grammar! {
        fragment DIGITS = r"[0-9]+";
        token INT = r"(?&DIGITS)";
        #[not_before(r"[.\p{L}]")]
        token FLOAT = r"(?&INT)\.(?&DIGITS)?";
        token NAME = r"\p{L}+";
        Top: Vec<&str> -> (INT | FLOAT | NAME | all:(".." | ".") => { all })*;
    }
    assert_eq!(parse("1.5 1. 1..2 1.é 1.25.x").unwrap().join(" "), "1.5 1. 1 .. 2 1 . é 1 . 25 . x");
}

#[test]
fn a_lone_token_with_a_guard_is_checked_too() {
    ll1::grammar! {
        #[not_before("b")]
        token "a";
        #[not_before("b")]
        token NUM = "[0-9]+";
        Top: usize -> all:("a" | NUM => {} | "b")* => { all.len() };
    }
    assert_eq!(parse("a b 1 ba1").unwrap(), 6);
    assert_eq!(["ab", " 12b"].map(|input| parse(input).unwrap_err().span().range()), [0..1, 1..3]);
}

#[test]
fn lazy_patterns_end_at_their_first_delimiter_and_comments_nest() {
    ll1::grammar! {
        fragment COMMENT = r"(?s)/\*((?&COMMENT)|.)*?\*/";
        skip r"\s+|(?&COMMENT)";
        skip r"//.*?(\n|\z)";
        token TEXT = r#"(?s)""".*?""""#;
        token QUOTED = r#""[^"]*""#;
        Top: Vec<&str> -> (TEXT | QUOTED | slash:"/" => { slash })*;
    }
    let input = "\"\"\"a\"b\"\"\" /* 1 /* 2 /* é */ */ \"no\" */ / \"\"\"c\"\"\" // x\n\"\" // end";
    assert_eq!(parse(input).unwrap(), ["\"\"\"a\"b\"\"\"", "/", "\"\"\"c\"\"\"", "\"\""]);
    assert!(parse_tree(input).errors().is_empty());
}

#[test]
fn fragment_is_no_reserved_word() {
    ll1::grammar! {
        fragment LETTER = "[a-z]";
        token A = "(?i)(?&LETTER)";
        Top: &str -> "(" fragment ")";
        fragment: &str -> A;
    }
    assert_eq!(parse("(X)").unwrap(), "X");
}

#[test]
fn the_order_of_declarations_can_break_ties() {
    ll1::grammar! {
        #![first_wins]
        #![allow(lexical)]
        skip r"\s+|rem";
        token HEX = "[0-9a-f]+";
        token NAME = "[a-z]+";
        token "late";
        token OTHER = "(?s).";
        Top: String -> all:Word* => { all.concat() };
        Word: &str -> HEX => { "h" } | NAME => { "n" } | "bad" => { "K" } | "late" => { "L" } | OTHER => { "?" };
    }
    assert_eq!(parse("cafe bad rem remark late x !").unwrap(), "hKnnn?");
}

#[test]
fn an_error_names_the_comment_or_string_that_never_closes() {
    ll1::grammar! {
        #![allow(lexical)]
        fragment LEVEL = r"(?s)=(?&LEVEL)=|\[.*?\]";
        skip r"\s+|(?s)/\*.*?\*/|\[(?&LEVEL)\]";
        token WORD = r"[a-z]+|'[^'\n]*'|[0-9]+(\.[0-9]+)?";
        E: () -> ("'"? WORD) ++ ("/" | "*" | "[" | "=" | ".");
    }
    for (input, end) in [
        ("a /* never\nclosed", "found `*`; `/* never\\nclosed`, at 1:3, is never closed"),
        ("a /\n'b c\n/ d", "found `c`; `'b c`, at 2:1, is never closed"),
        ("a [===[ b ]==]", "found `=`; `[===[ b ]==]`, at 1:3, is never closed"),
        ("'b\n/ c d", "found `d`"),
        ("1.", "found end of input"),
    ] {
        let error = parse(input).unwrap_err();
        assert!(error.message().ends_with(end), "{error}");
        assert!(parse_tree(input).errors()[0].message().starts_with(error.message()));
    }
    assert_eq!(parse("a /* b").unwrap_err().kind(), ll1::ErrorKind::UnexpectedToken);
}

#[test]
fn patterns_mean_the_same_on_bytes() {
    ll1::grammar! {
        #![bytes]
        #![contextual]
        fragment NEST = r"\xFE([^\xFE\xFF]|(?&NEST))*\xFF";
        token BLOCK = r"(?&NEST)";
        token LINE = r"(?s)>.*?(\r\n|\z)";
        #[not_before(r"[\x80-\xFD]")]
        token WORD = r"[a-z]+";
        Top: Vec<&[u8]> -> (BLOCK | LINE | WORD)*;
    }
    let parts: [&[u8]; 4] = [b"ab", b"\xFE\xFE\xFE\x80\xFF\xFF\xFF", b">\xFF\r\r\n", b">end"];
    assert_eq!(parse(&parts.concat()).unwrap(), parts);
    assert_eq!(parse(b"ab\x80").unwrap_err().span().start, 0);
}

#[test]
fn a_token_that_nests_can_be_cut_short() {
    ll1::grammar! {
        token BLOCK = r"\{([a-z]|(?&BLOCK))*\}";
        Top: &str -> BLOCK;
    }
    assert_eq!(["{{{{a}", "{{{{a}!"].map(|input| parse(input).unwrap_err().is_incomplete()), [true, false]);
}
