//! The first error: its place, its expected set and its words.

use crate::{JSON, OPERATORS, check_tree, parser, textbook};
use ll1_core::{Error, ErrorKind, Span, TableParser, TerminalId};
use ll1_runtime::__private::{action_error, depth_error, with_lexer_cause};

const WORDS: &str = r#"token WORD = "abcdefghié"; List -> WORD*;"#;

fn error(parser: &TableParser, input: &str) -> Error {
    parser.table().run(input).parse().unwrap_err()
}

#[test]
fn an_error_is_small_and_travels() {
    fn travels<E: std::error::Error + Send + Sync + Clone + 'static>() {}
    travels::<Error>();
    assert_eq!(size_of::<Result<(), Error>>(), size_of::<usize>());
}

#[test]
fn the_message_lists_tokens_by_name_with_the_end_last() {
    let parser = parser(r#"S -> "x" ("+" | ")" | NUM | "if")? | "]";"#);
    let error = error(&parser, "\n    x ]");
    assert_eq!(error.to_string(), "2:7: expected `)`, `+`, NUM, `if` or end of input, found `]`");
    assert_eq!(error.expected().collect::<Vec<_>>(), ["`)`", "`+`", "NUM", "`if`", "end of input"]);
    assert_eq!((error.kind(), error.span()), (ErrorKind::UnexpectedToken, Span::new(7, 8)));
    assert_eq!(error.assumption(), None);
}

#[test]
fn the_expected_set_is_not_the_row_of_the_table() {
    let parser = parser(
        r#"token ID = "k"; Top -> Item ";"; Item -> "[" Path "]" | "use" Path "as" ID | Path; Path -> ID ("." ID)*;"#,
    );
    assert_eq!(error(&parser, "k").to_string(), "1:2: expected `.` or `;`, found end of input");
    // By `]` the parser has left the list, and still knows of `.`.
    assert_eq!(error(&parser, "k ]").to_string(), "1:3: expected `.` or `;`, found `]`");
    assert_eq!(error(&parser, "k").kind(), ErrorKind::UnexpectedEnd);
}

#[test]
fn input_left_over() {
    let parser = parser(r#"Outer -> Inner; Inner -> "k" | ;"#);
    assert!(parser.table().run("").parse().is_ok() && parser.table().run("k").parse().is_ok());
    assert_eq!(error(&parser, "kk").to_string(), "1:2: expected end of input, found `k`");
    assert!(crate::parser("Top -> ;").table().run(" ").parse().is_ok());
}

#[test]
fn names_stand_for_tokens_and_rules() {
    let parser = parser(
        r#"#[name = "a number"] token NUM = "1";
           List -> "[" Value ** "," "]"; #[name = "a value"] Value -> NUM | "-" NUM | List;"#,
    );
    let first = error(&parser, "[ ,");
    assert_eq!(first.message(), "expected `]` or a value, found `,`");
    assert_eq!(first.expected().collect::<Vec<_>>(), ["`-`", "`[`", "`]`", "a number"]);
    assert_eq!(error(&parser, "[ - ,").message(), "expected a number, found `,`");
}

#[test]
fn places_count_characters() {
    let parser = parser(WORDS);
    let place = |input| {
        let error = error(&parser, input);
        (error.span().start, error.line(), error.column())
    };
    assert_eq!(place("ab\r\ncd\r\nef ?"), (11, 3, 4));
    assert_eq!(place("\u{FEFF}hi?"), (5, 1, 3));
    assert_eq!(place("é\té ?"), (6, 1, 5));
}

#[test]
fn found_text_is_escaped_and_cut() {
    let parser = parser(WORDS);
    assert_eq!(error(&parser, "a \u{1b}").message(), r"expected WORD or end of input, found `\u{1b}`");
    assert_eq!(error(&parser, "\u{202e}").message(), r"expected WORD or end of input, found `\u{202e}`");
    assert_eq!(error(&parser, "?").kind(), ErrorKind::InvalidToken);
    let long = error(&crate::parser(JSON), &format!("1 {}", "2".repeat(1000)));
    assert_eq!(long.message(), format!("expected end of input, found `{}…`", "2".repeat(40)));
    assert_eq!(long.span().len(), 1000);
}

#[test]
fn a_lexical_error_starts_where_the_token_began() {
    let error = error(&parser(JSON), "[tru]");
    assert_eq!(
        error.to_string(),
        "1:2: expected NUM, `[`, `]`, `true` or `{`, found `tru`, which is not a valid token"
    );
}

#[test]
fn a_non_associative_operator_does_not_chain() {
    let parser = parser(OPERATORS);
    for (input, offset) in [("1 < 2 < 3", 6), ("1 < 2 + 3 < 4", 10), ("(1 < -2! < 3)", 9)] {
        let error = error(&parser, input);
        assert_eq!((error.kind(), error.span().start), (ErrorKind::ChainedOperator, offset));
        assert_eq!(
            error.message(),
            "`<` cannot be chained with the operator before it; group one of the two"
        );
        assert!(error.expected().any(|name| name == "`+`") && error.expected().all(|name| name != "`<`"));
    }
    assert!(parser.table().run("(1 < 2) < 3").parse().is_ok());
    assert_eq!(error(&parser, "1 < 2 3").message(), "expected `!`, `*`, `+`, `^` or end of input, found `3`");
}

#[test]
fn lookahead_fails_at_the_token_at_fault() {
    let (_, parser) = textbook("S -> a a b | a a c | d", 3);
    assert_eq!(error(&parser, "a a d").to_string(), "1:5: expected `b` or `c`, found `d`");
    assert_eq!(error(&parser, "a d").to_string(), "1:3: expected `a`, found `d`");
    assert_eq!(error(&parser, "a a").to_string(), "1:4: expected `b` or `c`, found end of input");
}

#[test]
fn a_wrong_choice_on_bad_input_does_not_move_the_error() {
    // After `x`, the tokens `b d` predict `A -> ε`, which only fits after `y`.
    let (_, parser) = textbook("S -> x A e | y A b d; A -> b c | ε", 2);
    assert_eq!(error(&parser, "x b d").to_string(), "1:5: expected `c`, found `d`");
}

#[test]
fn contextual_tokens_are_read_in_their_valid_sets() {
    let parser = parser(r#"#[contextual] token LOW = "pq"; Pair -> "p" "q" | "q" LOW;"#);
    assert!(parser.table().run("qq").parse().is_ok() && parser.table().run("pq").parse().is_ok());
    assert_eq!(error(&parser, "pp").message(), "expected `q`, found `p`");
}

#[test]
fn spans_from_another_lexer_may_be_nonsense() {
    let parser = parser(r#"S -> "a" "b";"#);
    let (a, b) = (Some(TerminalId::new(1)), Some(TerminalId::new(2)));
    let offsets = [0, 1, 2, 4, 9, usize::MAX];
    let spans = || offsets.into_iter().flat_map(|start| offsets.map(|end| start..end));
    for (first, second) in spans().flat_map(|first| spans().map(move |second| (first.clone(), second))) {
        for kinds in [[a, b], [b, None], [a, a]] {
            let run =
                || parser.table().run("é\né").tokens(kinds.into_iter().zip([first.clone(), second.clone()]));
            let tree = run().tree();
            assert_eq!(tree.leaves().map(|leaf| leaf.text()).collect::<String>(), "é\né");
            assert_eq!(tree.errors().is_empty(), kinds == [a, b]);
            assert!(tree.errors().iter().all(|error| "é\né".get(error.span().range()).is_some()));
            assert!(run().trace().to_string().starts_with("MATCHED"));
        }
    }
    check_tree(&parser.table().run(" a b ").tokens([(a, 1..2), (b, 3..4)]).tree());
}

#[test]
fn other_errors_name_their_cause() {
    let failed = action_error("a\nbc", Span::new(3, 4), "too\nbig".into());
    assert_eq!((failed.to_string().as_str(), failed.kind()), (r"2:2: too\nbig", ErrorKind::Action));
    assert_eq!(std::error::Error::source(&failed).unwrap().to_string(), "too\nbig");
    assert_eq!(
        depth_error("((", Span::new(1, 2), 7).to_string(),
        "1:2: nested more than 7 levels deep; `#![max_depth(n)]` in the grammar raises the limit"
    );
    let parser = parser(WORDS);
    let lexical = with_lexer_cause(parser.table().run("?").tree().errors()[0].clone(), "bad".into());
    assert_eq!(lexical.message(), "expected WORD or end of input, found `?`: bad (ignored `?`)");
    assert_eq!(lexical.assumption(), Some("ignored `?`"));
}
