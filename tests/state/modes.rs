//! `mode`, and the commands after `->`.

use crate::{leaves, messages};
use ll1::ErrorKind;

mod markup {
    ll1::grammar! {
        #![partial]
        token TEXT = r"[^<]+";
        token "<" -> push(Tag);
        skip "<!--" -> push(Comment);
        mode Tag {
            skip r"\s+";
            token NAME = r"[a-z]+";
            token "/";
            token "=";
            token ">" -> pop;
            skip "'" -> more, push(Value);
        }
        mode Value {
            skip r"[^']" -> more;
            token VALUE = "'" -> pop;
        }
        mode Comment {
            skip "<!--" -> push(Comment);
            skip "-->" -> pop;
            skip r"[^<-]+|[<-]";
        }
        #[lookahead(2)]
        Element: String -> "<" name:NAME values:(NAME "=" VALUE)* ">" inside:Content* "<" "/" NAME ">"
            => { format!("{name}{}({})", values.iter().map(|it| it.1).collect::<String>(), inside.concat()) };
        Content: String -> text:TEXT => { text.to_owned() } | Element;
    }
}

const PAGE: &str = "<a x = 'b <c'>d = e<!-- <!-- > --> --><f></f > </a>";

#[test]
fn only_the_tokens_and_skips_of_the_mode_compete() {
    assert_eq!(markup::parse(PAGE).unwrap(), "a'b <c'(d = ef() )");
    let tree = markup::parse_tree(PAGE);
    assert_eq!(
        leaves(&tree),
        "<|a| |x| |=| |'b <c'|>|d = e|<!--| |<!--| > |-->| |-->|<|f|>|<|/|f| |>| |<|/|a|>"
    );
    assert_eq!(tree, markup::TABLE.run(PAGE).tree());
    assert_eq!(markup::Terminal::ALL.len(), 8);
}

#[test]
fn modes_nest_to_any_depth() {
    let input = "<a>".repeat(100_000) + &"</a>".repeat(100_000);
    assert!(markup::parse_tree(&input).errors().is_empty());
    let input = format!("<a>{}{}</a>", "<!--".repeat(100_000), "-->".repeat(100_000));
    assert_eq!(markup::parse(&input).unwrap(), "a()");
}

#[test]
fn a_token_that_more_leaves_open_is_an_error() {
    let error = markup::parse("<a x='b").unwrap_err();
    assert_eq!((error.span().range(), error.is_incomplete()), (5..7, true), "{error}");
    assert!(markup::parse("<a x").unwrap_err().is_incomplete());
    assert!(!markup::parse("<a = ").unwrap_err().is_incomplete());
}

#[test]
fn a_repair_keeps_the_modes_in_step() {
    for (input, missing) in
        [("<a><b 1 + 2</b>c d</a>", 1), ("<a><b x>1</b>c d</a>", 1), ("<a><b x=='y'>1</b>c d</a>", 1)]
    {
        let tree = markup::parse_tree(input);
        assert_eq!(tree.errors().len(), missing, "{:?}", messages(tree.errors()));
        assert!(leaves(&tree).ends_with("|c d|<|/|a|>"), "{tree:?}");
    }
}

#[test]
fn completion_knows_the_mode() {
    let completion = markup::TABLE.run("<a>b <c d").completion(9);
    assert_eq!(
        (completion.span().range(), Vec::from_iter(completion.tokens())),
        (8..9, vec![markup::Terminal::from_name(">").unwrap(), markup::Terminal::Name])
    );
}

#[test]
fn chunks_of_any_size_give_the_same_values() {
    let stream = format!("{PAGE}<!-- x --><b></b><!-- y -->");
    for size in 1..=stream.len() {
        let (mut reader, mut values) = (ll1::ChunkReader::new(), Vec::new());
        for chunk in stream.as_bytes().chunks(size).map(Some).chain([None]) {
            match chunk {
                Some(chunk) => reader.push(chunk),
                None => reader.finish(),
            }
            values.extend(std::iter::from_fn(|| markup::parse_next(&mut reader).unwrap()));
        }
        assert_eq!(values, ["a'b <c'(d = ef() )", "b()"], "in chunks of {size}");
    }
    assert_eq!(markup::parse_partial("<a></a><b").unwrap(), ("a()".to_owned(), 7));
    assert!(markup::parse_partial("<a x='></a>").unwrap_err().is_incomplete());
}

mod strings {
    ll1::grammar! {
        #![indentation("(" ")")]
        token NAME = r"[a-z]+";
        token "\"" -> push(Text);
        token "}" -> pop;
        mode Text {
            token "\"" -> pop;
            token "{" -> push(default);
            token NAME = r#"[^"{]+"#;
        }
        Block: String -> lines:Line+ => { lines.join(";") };
        Line: String -> first:Value NEWLINE block:(INDENT Block DEDENT)? => { format!("{first}[{}]", block.unwrap_or_default()) };
        Value: String -> name:NAME => { name.to_owned() } | "(" Value ")"
            | "\"" parts:(text:NAME => { text.to_uppercase() } | "{" Value "}")* "\"" => { parts.concat() };
    }
}

#[test]
fn a_token_may_stand_in_several_modes_also_with_indentation() {
    let input = "a\n  \"b\n{\"c {d}\"}\"\n\n  \"e\"\n    f\n\"g\"";
    assert_eq!(strings::parse(input).unwrap(), "a[B\nC d[];E[f[]]];G[]");
    assert_eq!(leaves(&strings::parse_tree(input)).replace('|', ""), input);
    assert_eq!(strings::parse("a\n    \"b\"\n  \"c\"").unwrap_err().kind(), ErrorKind::BadIndentation);
}

#[test]
fn to_pop_the_last_mode_is_an_error() {
    let error = strings::parse("a }").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidToken);
    assert_eq!(error.to_string(), "1:3: unmatched `}`: nothing is open that it could close");
    assert_eq!(strings::parse_tree("a }\nb").errors().len(), 1);
}

#[test]
fn a_skip_with_an_empty_pattern_runs_where_nothing_else_matches() {
    ll1::grammar! {
        token WORD = r"[a-z0-9]+";
        token "#" -> push(Digits);
        mode Digits { token DIGIT = r"[0-9]"; skip "" -> pop; }
        Items: Vec<&str> -> (WORD | DIGIT | sign:"#" => { sign })*;
    }
    assert_eq!(parse("12#34a5#6").unwrap(), ["12", "#", "3", "4", "a5", "#", "6"]);
}

#[test]
fn the_new_words_are_still_names() {
    ll1::grammar! {
        token mode = "m";
        state -> mode state x:mode => { assert_eq!(x, "m") } | mode_2 do do{2};
        mode_2 -> "n";
        do -> "d";
    }
    assert!(parse("m n d d d m").is_ok());
}
