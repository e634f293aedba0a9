//! Tests together with the other sources of tokens.

#[test]
fn the_ranges_of_a_users_lexer_tell_the_gaps() {
    ll1::grammar! {
        #![general]
        lexer char;
        token "a" = 'a';
        token "(" = '(';
        S: u8 -> "a" "a"* GLUED "(" => { 0 } | "a" "a"* LINE_BREAK "(" => { 1 };
    }
    let tokens = |input: &'static str| {
        input.char_indices().filter(|it| !it.1.is_whitespace()).map(|(at, it)| (Ok::<_, ()>(it), at..at + 1))
    };
    assert_eq!(["a a(", "aa\n("].map(|input| parse(input, tokens(input)).unwrap()), [0, 1]);
    let message = "expected `(` with no space before it or `a`, found `(`";
    assert_eq!(parse("aa (", tokens("aa (")).unwrap_err().message(), message);
}

#[test]
fn under_indentation_a_line_break_is_one_between_brackets() {
    ll1::grammar! {
        #![indentation("[" "]")]
        token NAME = r"[a-z]+";
        Lines: Vec<usize> -> Line*;
        Line: usize -> NAME GLUED "[" rows:NAME ** LINE_BREAK "]" NEWLINE (INDENT Line+ DEDENT)? => { rows.len() };
    }
    let input = "a[b\nc]\n  d[]\ne[f]";
    assert_eq!(parse(input).unwrap(), [2, 1]);
    assert!(parse_tree(input).errors().is_empty());
    assert_eq!(parse("a[b c]").unwrap_err().message(), "expected `]` or a line break, found `c`");
}

#[test]
fn a_stream_sees_the_same_gaps_however_it_is_cut() {
    ll1::grammar! {
        #![partial]
        token NAME = r"[a-z]+";
        Path: usize -> "."? NAME more:(GLUED "." GLUED NAME | LINE_BREAK "+")* ";"? => { more.len() };
    }
    assert_eq!(parse_partial("a.b .c").unwrap(), (1, 3));
    let input = "a.b.c; d \n+ ; e;";
    for size in 1..input.len() {
        let (mut reader, mut values) = (ll1::ChunkReader::<str>::new(), Vec::new());
        for chunk in input.as_bytes().chunks(size) {
            reader.push(chunk);
            values.extend(std::iter::from_fn(|| parse_next(&mut reader).unwrap()));
        }
        assert_eq!(values, [2, 1, 0], "in chunks of {size}");
    }
}

#[test]
fn a_test_narrows_the_contextual_tokens() {
    ll1::grammar! {
        #[contextual]
        token REGEX = r"/[a-z ]+/";
        token NAME = r"[a-z]+";
        Script: Vec<&str> -> (Expr End => { text })*;
        End -> ";" | LINE_BREAK !(";" | "/" | REGEX);
        Expr -> NAME | REGEX | #[left(1)] Expr "/" Expr;
    }
    assert_eq!(parse("a / b / c\nd\n/ e / f; /g/").unwrap(), ["a / b / c", "d\n/ e / f;", "/g/"]);
}

#[test]
fn many_rules_can_test_one_long_gap() {
    ll1::grammar! {
        #![max_depth(100_000)]
        Chain: usize -> "a" rest:Chain !LINE_BREAK => { rest + 1 } | "b" => { 0 };
        pub Whole: usize -> Chain ";";
    }
    let input = format!("{}b{};", "a".repeat(50_000), " ".repeat(1_000_000));
    assert_eq!(parse_whole(&input).unwrap(), 50_000);
    assert!(TABLE.run(&input).start(Nonterminal::Whole).parse().is_ok());
}

#[test]
fn a_contextual_literal_competes_where_it_is_refused() {
    ll1::grammar! {
        #![contextual]
        token NAME = r"[a-z]+";
        Member: (&str, &str) -> !("this" | "let") NAME "." NAME;
    }
    assert_eq!(parse("letter.let").unwrap(), ("letter", "let"));
    assert!(parse("let.a").is_err() && !parse_tree("this.a").errors().is_empty());
}
