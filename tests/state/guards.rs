//! `if { … }` and `until { … }`.

use crate::{leaves, messages};
use std::collections::VecDeque;

mod shell {
    use super::VecDeque;

    /// The length of the lines before `tag`, with its own.
    fn body_length(rest: &str, tag: &str) -> Option<usize> {
        let mut length = 0;
        rest.split_inclusive('\n')
            .inspect(|line| length += line.len())
            .find(|line| line.trim_end() == tag)?;
        Some(length)
    }

    #[derive(Clone, Default)]
    pub struct Pending<'a> {
        tags: VecDeque<&'a str>,
        is_line_over: bool,
    }

    ll1::grammar! {
        state pending: Pending<'input>;
        skip " +";
        token WORD = r"[a-z]+";
        token TAG = r"<<[A-Z]+";
        token BODY = r"[^\n]*\n" if { pending.is_line_over && !pending.tags.is_empty() }
            until { body_length(rest, pending.tags[0]) };

        Script: Vec<(Vec<Vec<&str>>, Vec<&str>)> -> Line*;
        Line: (Vec<Vec<&str>>, Vec<&str>) -> Command ++ "|" "\n" do { pending.is_line_over = true }
            (BODY do { pending.tags.pop_front() })* do { pending.is_line_over = false };
        Command: Vec<&str> -> (WORD | TAG do { pending.tags.push_back(&text[2..]) })+;
    }
}

#[test]
fn two_heredocs_on_one_line_of_a_pipeline() {
    let input = "cat <<A | diff <<B | sort\n  x | B\nA\nA\n\nB\nls\n";
    let first =
        (vec![vec!["cat", "<<A"], vec!["diff", "<<B"], vec!["sort"]], vec!["  x | B\nA\n", "A\n\nB\n"]);
    assert_eq!(shell::parse(input, Default::default()).unwrap(), [first, (vec![vec!["ls"]], vec![])]);
    let tree = shell::parse_tree(input, Default::default());
    assert!(leaves(&tree).ends_with("|sort|\n|  x | B\nA\n|A\n\nB\n|ls|\n"), "{tree:?}");
    let error = shell::parse("cat <<A\nx\n", Default::default()).unwrap_err();
    assert_eq!((error.span().range(), error.is_incomplete()), (8..10, true), "{error}");
}

mod tags {
    ll1::grammar! {
        state open: Vec<&str>;
        token NAME = r"[a-z]+";
        #[contextual]
        #[name = "the name of the open element"]
        token SAME = r"[a-z]+" if { open.last() == Some(&text) };
        Element -> "<" NAME do { open.push(text) } ">" Element* "</" SAME do { open.pop() } ">";
    }
}

#[test]
fn closing_tags_must_match() {
    assert!(tags::parse("<a><a></a><b></b></a>", Vec::new()).is_ok());
    let error = tags::parse("<a><b></a></b>", Vec::new()).unwrap_err();
    assert_eq!(error.to_string(), "1:9: expected the name of the open element, found `a`");
    // The repair closes `b`, so `a` is the open one again.
    assert_eq!(tags::parse_tree("<a><b></x><c></c></a>", Vec::new()).errors().len(), 1);
}

mod flags {
    ll1::grammar! {
        state is_on: bool;
        token NAME = r"[a-z]+";
        token "await" if { *is_on };
        Items: Vec<&'static str> -> Item*;
        Item: &'static str -> NAME => { "name" } | "await" => { "keyword" }
            | "+" do { *is_on = true } => { "on" } | "-" do { *is_on = false } => { "off" }
            | "!" "?"? do { *is_on = true } "await" => { "at once" };
    }
}

#[test]
fn a_flag_turns_a_keyword_on() {
    assert_eq!(
        flags::parse("await + await awaited - await", false).unwrap(),
        ["name", "on", "keyword", "name", "off", "name"]
    );
    assert_eq!(flags::parse("await", true).unwrap(), ["keyword"]);
}

#[test]
fn a_token_that_fits_nothing_may_fit_after_a_do() {
    assert_eq!(flags::parse("! await", false).unwrap(), ["at once"]);
    assert_eq!(messages(flags::parse_tree("! await", false).errors()), [""; 0]);
    assert_eq!(flags::parse("! other", false).unwrap_err().span().range(), 2..7);
}

#[test]
fn a_guard_and_a_block_need_no_state() {
    ll1::grammar! {
        token NUMBER = r"[0-9]+";
        token BYTE = r"[0-9]+" if { text.parse::<u8>().is_ok() };
        token QUOTED = r"q." until { rest[2..].find(&rest[1..2]).map(|end| end + 3) };
        Items: Vec<usize> -> (NUMBER => { 0 } | BYTE => { 1 } | QUOTED => { text.len() })*;
    }
    assert_eq!(parse("255 256 q/a b/ 7").unwrap(), [1, 0, 6, 1]);
    assert!(TABLE.run("255 256").parse().is_ok());
}

#[test]
fn a_guard_that_is_false_leaves_a_shorter_token_or_a_skip() {
    ll1::grammar! {
        state depth: u32;
        token NAME = r"[a-z]+";
        token ">>" if { *depth == 0 };
        token "\n" if { *depth == 0 };
        Lines -> (Item+ "\n")*;
        Item -> NAME | ">>" | "<" do { *depth += 1 } Item+ ">" do { *depth -= 1 };
    }
    let tree = parse("<a\n <b>> >> c \n", 0).unwrap();
    assert_eq!(leaves(&tree), "<|a|\n| |<|b|>|>| |>>| |c| |\n");
}

#[test]
fn the_users_own_tokens_can_be_guarded() {
    pub enum Token {
        Typedef,
        Word,
    }
    ll1::grammar! {
        lexer Token;
        state types: ll1::Names;
        context log: &mut Vec<&'static str>;
        token "typedef" = Token::Typedef;
        token TYPE = Token::Word if { types.contains(text) };
        token NAME = Token::Word;
        Items -> ("typedef" NAME do { types.insert(text) } | TYPE => { log.push("type") } | NAME => { log.push("name") })*;
    }
    let tokens = || {
        [Token::Word, Token::Typedef, Token::Word, Token::Word, Token::Word]
            .into_iter()
            .zip(0..)
            .map(|(it, at)| (Ok::<_, ()>(it), at..at + 1))
    };
    let mut log = Vec::new();
    parse("t=ttu", tokens(), ll1::Names::new(), &mut log).unwrap();
    assert_eq!(log, ["name", "type", "name"]);
    let tree = parse_tree("t=ttu", tokens(), ll1::Names::new());
    assert_eq!(tree.leaves().nth(3).unwrap().kind(), ll1::NodeKind::Token(Terminal::Type));
}
