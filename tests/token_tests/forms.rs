//! Tests in small grammars, through the macro.

mod script {
    ll1::grammar! {
        skip r"\s+";
        skip r"(?s)/\*.*?\*/";
        token NAME = r"[a-z]+";
        Script: Vec<String> -> Statement*;
        Statement: String -> "return" value:(!LINE_BREAK Expr)? End => { format!("return {value:?}") }
                           | "{" inner:Statement* "}" => { format!("{inner:?}") }
                           | Expr End
                           | ";" => { "skip".into() }
                           | error => { "?".into() };
        End -> ";" | LINE_BREAK !(";" | "+") | !LINE_BREAK &"}";
        Expr: String -> name:NAME => { name.into() }
                      | #[left(1)] a:Expr "+" b:Expr => { format!("({a} + {b})") }
                      | #[prefix(2)] "++" a:Expr => { format!("++{a}") }
                      | #[postfix(3)] a:Expr !LINE_BREAK "++" => { format!("{a}++") }
                      | #[postfix(3)] a:Expr GLUED "(" ")" => { format!("{a}()") };
    }
}

#[test]
fn a_line_break_can_end_a_statement() {
    for (input, expected) in [
        ("a\n+ b\n", &["(a + b)"][..]),
        ("a\n++\nb", &["a", "++b"]),
        ("a ++\nb()", &["a++", "b()"]),
        ("a /* \n */ b\rc\u{2028}d", &["a", "b", "c", "d"]),
        ("return\na", &["return None", "a"]),
        ("return a\n;", &["return Some(\"a\")"]),
        ("{ a }", &["[\"a\"]"]),
    ] {
        assert_eq!(script::parse(input).unwrap(), expected, "{input:?}");
        assert_eq!(script::parse_recovering(input).0.unwrap(), expected, "{input:?}");
        assert!(script::parse_tree(input).errors().is_empty() && script::trace(input).errors().is_empty());
    }
    assert_eq!(
        script::parse_tree("a\n").to_string(),
        "Script\n  Statement\n    Expr\n      NAME \"a\"\n    End"
    );
}

#[test]
fn an_error_says_which_gap_was_wanted() {
    let error = script::parse("f /**/ ()").unwrap_err();
    let wanted = "`(` with no space before it, `+`, `++`, `;`, a line break or end of input";
    assert_eq!(error.to_string(), format!("1:8: expected {wanted}, found `(`"));
    assert_eq!(error.expected().filter(|it| *it == "a line break").count(), 1);
    assert!(script::parse_tree("a b").errors()[0].message().ends_with("found `b` (missing `;`)"));

    ll1::grammar! {
        S -> "a" !GLUED "b" !LINE_BREAK "c" GLUED EOF;
    }
    let message = |input| parse(input).unwrap_err().message().to_owned();
    assert_eq!(message("ab"), "expected `b` with a space before it, found `b`");
    assert_eq!(message("a b\nc"), "expected `c` on the same line, found `c`");
    assert_eq!(message("a bc "), "expected end of input with no space before it, found end of input");
}

#[test]
fn completion_offers_what_fits_the_gap() {
    let offered = |input: &str| {
        Vec::from_iter(script::TABLE.run(input).completion(input.len()).literals().map(String::from))
    };
    assert_eq!(offered("f() "), ["+", "++", ";"]);
    assert_eq!(offered("f()\n"), ["+", "++", ";", "return", "{"]);
    assert_eq!(offered("f++"), ["(", "+", "++", ";"]);
}

#[test]
fn the_table_shows_tests_and_gaps() {
    ll1::grammar! {
        Call -> "f" Rest;
        Rest -> GLUED "(" ")" | !GLUED "(" "]" | !"(";
    }
    let table = TABLE.to_string();
    assert!(table.contains("(by gap)") && table.contains("Rest -> !\"(\""), "{table}");
    assert!(table.contains("Rest on ( (glued): Rest -> GLUED ( )"), "{table}");
    assert!(TABLE.predict(Nonterminal::Rest, Terminal::from_name("(").unwrap()).is_none());
}

#[test]
fn further_lookahead_sees_the_gaps() {
    ll1::grammar! {
        #![lookahead(3)]
        token NAME = r"[a-z]+";
        S: u8 -> NAME "." GLUED NAME => { 0 } | NAME "." !GLUED NAME => { 1 };
    }
    assert_eq!(["a .b", "a. b"].map(|input| parse(input).unwrap()), [0, 1]);
    assert_eq!(["a .b", "a. b"].map(|input| parse_tree(input).root().alternative()), [Some(0), Some(1)]);
}

#[test]
fn a_shift_and_two_closers_can_be_the_same_text() {
    ll1::grammar! {
        #![general]
        token NAME = r"[a-z]+";
        S: &str -> #[prefer] Type NAME ";" => { "declaration" } | Expr ";" => { "expression" };
        Type -> NAME ("<" Type ">")?;
        Expr -> NAME | #[left(1)] Expr ("<" | ">") Expr | #[left(2)] Expr ">" GLUED ">" Expr;
    }
    assert_eq!(["a<b<c>> d;", "a >> b;"].map(|input| parse(input).unwrap()), ["declaration", "expression"]);
    assert!(parse("a > > b;").is_err());
}

#[test]
fn a_test_can_separate_a_list_and_name_a_parameter() {
    ll1::grammar! {
        #[soft("end")]
        token NAME = r"[a-z]+";
        Lines: Vec<Vec<&str>> -> Until<"end"> ++ LINE_BREAK "end" !NAME;
        Until<Stop>: Vec<&str> -> first:(!Stop NAME) rest:(!LINE_BREAK "," NAME)* => { [vec![first], rest].concat() };
    }
    assert_eq!(parse("a, end\nb end").unwrap(), [vec!["a", "end"], vec!["b"]]);
    assert!(parse("a b end").is_err());
}

#[test]
fn a_grammar_can_give_the_words_its_own_meaning() {
    ll1::grammar! {
        token GLUED = r"g";
        S: &str -> LINE_BREAK &GLUED GLUED;
        LINE_BREAK -> "x";
    }
    assert_eq!(parse("x g").unwrap(), "g");
}
