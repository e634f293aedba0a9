//! `EOF` in a rule, lazy lists, and tokens with no pattern.

mod lines {
    ll1::grammar! {
        token NAME = r"[a-z]+";
        File: Vec<Vec<&str>> -> Block* EOF;
        Block: Vec<&str> -> "begin" lines:Line* ("end" | EOF) => { lines };
        Line: &str -> NAME (";" | EOF) | error => { "?" };
    }
}

#[test]
fn the_end_of_input_can_stand_for_several_closers() {
    for (input, expected) in
        [("begin a; b; end", &["a", "b"][..]), ("begin a; b ", &["a", "b"]), ("begin", &[])]
    {
        assert_eq!(lines::parse(input).unwrap(), [expected]);
        assert_eq!(lines::parse_recovering(input), (Some(vec![expected.to_vec()]), Vec::new()));
        let tree = lines::parse_tree(input);
        assert_eq!(tree.leaves().map(|leaf| leaf.text()).collect::<String>(), input);
        assert!(tree.errors().is_empty() && lines::trace(input).errors().is_empty());
    }
    assert_eq!(
        lines::parse_tree("begin a").to_string(),
        "File\n  Block\n    \"begin\"\n    Line\n      NAME \"a\""
    );
    assert!(
        lines::trace("begin").moves().any(|step| matches!(step, ll1::Move::Match(lines::Terminal::End, _)))
    );
}

#[test]
fn the_end_of_input_is_expected_and_matches_nowhere_else() {
    let error = lines::parse("begin a b").unwrap_err();
    assert_eq!(error.to_string(), "1:9: expected `;` or end of input, found `b`");
    assert_eq!(
        lines::parse_tree("begin a b").errors()[0].message(),
        format!("{} (missing `;`)", error.message())
    );
    assert_eq!(lines::parse_recovering("begin a b").0.unwrap(), [["?", "b"]]);
}

#[test]
fn the_end_of_input_adds_nothing_to_a_span() {
    ll1::grammar! {
        #![lookahead(any)]
        Line: &str -> "a"+ ("." | EOF) => { text } | "a"+ "!" => { text };
    }
    assert_eq!(parse(" a a  ").unwrap(), "a a");
    assert_eq!(parse_tree("a a").root().alternative(), Some(0));
    assert_eq!(parse("a a !").unwrap(), "a a !");
}

#[test]
fn a_lazy_list_ends_as_soon_as_it_can() {
    ll1::grammar! {
        token WORD = r"[a-z]+";
        Blocks: Vec<usize> -> ("begin" inside:Any*? "end" => { inside.len() } | "!" Any => { 1 })*;
        Any -> WORD | "begin" | "end";
    }
    assert_eq!(parse("begin a begin end begin end").unwrap(), [2, 0]);
    assert!(parse("begin end end").is_err());
}

#[test]
fn with_any_lookahead_a_lazy_list_only_breaks_ties() {
    ll1::grammar! {
        #![lookahead(any)]
        Split: (usize, usize) -> first:"a"+? second:("a" "a"?)? => { (first.len(), usize::from(second.is_some())) };
    }
    assert_eq!(
        ["a", "a a", "a a a", "a a a a"].map(|input| parse(input).unwrap()),
        [(1, 0), (1, 1), (1, 1), (2, 1)]
    );
}

#[test]
fn a_token_with_no_pattern_never_comes() {
    ll1::grammar! {
        #[allow(unused)]
        token LATER;
        Value: bool -> "now" => { true } | LATER => { false };
    }
    assert!(parse("now").unwrap());
    assert!(parse("LATER").is_err());
}
