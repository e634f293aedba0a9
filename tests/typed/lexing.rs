//! The fused lexer: keywords, fall-back, Unicode, valid-token sets and hand-overs.

#[test]
fn keywords_are_told_from_names() {
    ll1::grammar! {
        token NAME = r"[\p{XID_Start}_]\p{XID_Continue}*";
        Top: String -> all:Word* => { all.concat() };
        Word: &str -> NAME => { "n" } | ("if" | "i" | "function" | "functions" | "current_date" | "current_time"
            | "a_keyword_of_16b" | "a_very_long_keyword" | "end-if" | "für") => { "K" };
    }
    let kinds =
        parse("if iff i If function functio functions current_date current_dat3 current_time é ifé für")
            .unwrap();
    assert_eq!(kinds, "KnKnKnKKnKnnK");
    assert_eq!(
        parse("a_keyword_of_16b a_keyword_of_16bb a_very_long_keyword end-if end if").unwrap(),
        "KnKKnK"
    );
}

/// Of so many names, some have the slot and the tag of a keyword.
#[test]
fn no_name_passes_for_a_keyword() {
    ll1::grammar! {
        token NAME = "[a-z]+";
        Word: bool -> NAME => { false } | ("if" | "for" | "continues") => { true };
    }
    let longer = |start: String| ('a'..='z').map(move |letter| format!("{start}{letter}"));
    let pairs = longer(String::new()).flat_map(longer);
    for word in pairs.clone().chain(pairs.flat_map(longer)).chain(longer("continue".into())) {
        assert_eq!(parse(&word).unwrap(), ["if", "for", "continues"].contains(&&*word), "{word}");
    }
}

#[test]
fn the_first_letters_of_a_name_may_start_another_token() {
    ll1::grammar! {
        token NAME = r"\p{XID_Start}\p{XID_Continue}*";
        token STRING = "(r|br?)?'[^']*'";
        token PATH = "p[a-z]*:[a-z]+";
        token QUOTE = "q[a-z]*«";
        Top: String -> all:Word* => { all.concat() };
        Word: &str -> NAME => { "n" } | STRING => { "S" } | PATH => { "P" } | QUOTE => { "Q" } | ("return" | ":") => { "K" };
    }
    let cases = [
        ("r b br rb ré return returns", "nnnnnKn"),
        ("r'a' br'' b'r' rb'' a'' return''", "SSSnSnSKS"),
        ("p:a pa:b pA:b p: a:b r:b", "PPnKnnKnKnnKn"),
        ("q« qa« qé", "QQn"),
    ];
    for (text, kinds) in cases {
        assert_eq!(parse(text).unwrap(), kinds, "{text}");
        assert!(parse_tree(text) == TABLE.run(text).tree(), "{text}");
    }
    assert_eq!(parse("a br'b").unwrap_err().span(), TABLE.run("a br'b").tree().errors()[0].span());
}

#[test]
fn keywords_may_ignore_case() {
    ll1::grammar! {
        #![ignore_case]
        token NAME = r"[a-zA-Z_\x7F]+";
        Top: String -> all:Word* => { all.concat() };
        Word: &str -> NAME => { "n" } | word:"select" => { word } | ("Group_By_Rollup" | "#if" | "é") => { "K" };
    }
    assert_eq!(parse("SeLect selects GROUP_by_ROLLUP group\x7Fby_rollup #IF É").unwrap(), "SeLectnKnKK");
}

#[test]
fn a_long_token_that_keeps_failing_stays_linear() {
    ll1::grammar! {
        token LONG = "a+b";
        token TAIL = "c(c*d)?";
        Top: usize -> all:("a" | LONG => {} | TAIL => {})* => { all.len() };
    }
    // Quadratic work would take hours at this size.
    assert_eq!(parse(&"a".repeat(300_000)).unwrap(), 300_000);
    assert_eq!(parse(&"c".repeat(300_000)).unwrap(), 300_000);
    assert_eq!(parse("aaab ccd a c").unwrap(), 4);
}

#[test]
fn lookahead_reads_past_every_kind_of_token() {
    ll1::grammar! {
        #![lookahead(3)]
        token NAME = "[a-z]+";
        token NUM = "[0-9]+";
        Top: String -> all:Item* => { all.concat() };
        Item: &str -> NAME NUM "=" => { "a" } | NAME NUM "==" => { "b" } | NAME "if" NAME => { "c" }
            | NAME "if" "!" => { "d" } | NUM "<>" NUM => { "e" } | NUM "<>" "!" => { "f" };
    }
    assert_eq!(parse("one 12 = two 3== x if y z if! 4<>5 67 <> !").unwrap(), "abcdef");
    assert_eq!(parse("one 12 !").unwrap_err().to_string(), "1:8: expected `=` or `==`, found `!`");
}

#[test]
fn contextual_tokens_compete_only_in_their_places() {
    ll1::grammar! {
        skip r"[ ]+|//[^\n]*";
        token NAME = "[a-z]+";
        #[contextual] token TEXT = r#"[^"{}]+"#;
        Value: String -> name:NAME => { name.to_uppercase() }
            | "\"" parts:(part:TEXT => { part.to_owned() } | "{" Value "}")* "\"" => { parts.concat() };
    }
    assert_eq!(parse(r#" " a // b { c } é{" d"}""#).unwrap(), " a // b C é d");
}

#[test]
fn a_function_finds_the_end_of_a_token() {
    fn comment_end(rest: &str) -> Option<usize> {
        let mut depth = 0;
        rest.find(|character| {
            depth += i32::from(character == '{') - i32::from(character == '}');
            depth == 0
        })
        .map(|last| last + 1)
    }
    fn fence_end(rest: &str) -> Option<usize> {
        let length = rest.len() - rest.trim_start_matches('`').len();
        Some(rest[length..].find(&rest[..length])? + 2 * length)
    }
    ll1::grammar! {
        skip " +";
        skip r"\{" until comment_end;
        token CODE = "`+" until fence_end;
        Top: Vec<&str> -> CODE*;
    }
    assert_eq!(parse("``a`b`` {x{y}z} `c`").unwrap(), ["``a`b``", "`c`"]);
    assert_eq!(parse("`a` {x{y}").unwrap_err().span().start, 4);
}
