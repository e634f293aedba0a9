//! Where `NEWLINE`, `INDENT` and `DEDENT` stand, and the errors for bad indentation.

use crate::blocks::{self, Nonterminal};
use crate::tokens;
use ll1::{ErrorKind, NodeKind};

#[track_caller]
fn assert_reads(input: &str, expected: &str) {
    assert_eq!(blocks::parse(input).as_deref(), Ok(expected), "{input:?}");
    assert_eq!(blocks::parse_recovering(input), (Some(expected.to_owned()), Vec::new()), "{input:?}");
    assert!(blocks::parse_tree(input).errors().is_empty() && blocks::trace(input).errors().is_empty());
    tokens(&blocks::parse_tree(input));
}

#[test]
fn blocks_open_and_close() {
    let input = "if a:\n  b\n  if c:\n     d\nelse:\n\te\nf\n";
    assert_reads(input, "if a {b; if c {d;}}{e;} f;");
    assert_eq!(tokens(&blocks::parse_tree(input)), "if a : ; { b ; if c : ; { d ; } } else : ; { e ; } f ;");
    assert_reads(&format!("\u{FEFF}{}", input.replace('\n', "\r\n")), "if a {b; if c {d;}}{e;} f;");
}

#[test]
fn the_end_of_input_ends_its_line_and_closes_its_blocks() {
    for end in ["", " ", " # note", "\n", "\n   ", "\n\n # note"] {
        assert_reads(&format!("if a:\n  if b:\n    c{end}"), "if a {if b {c;}}");
        assert_reads(end, "");
    }
}

#[test]
fn some_line_ends_do_not_count() {
    assert_reads("\n  \nif a:\n\n# note\n      # note\n  b\n \n  /* a\nb */\n  c", "if a {b; c;}");
    assert_reads("if a:\n  b = (c,\nd, [\n\n      e]\n )\n  f", "if a {b=(c,d,[e]); f;}");
    assert_reads("if a:\n  b = \\\nc\n  d = \"\n\"\n  e /*\n*/ = f", "if a {b=c; d=s; e=f;}");
}

#[test]
fn a_line_is_indented_as_its_start_is() {
    assert_reads("if a:\n  /* note */ b\n  \\\nc\n/*\n  */ d", "if a {b; c;} d;");
    // Unless it has nothing but the skip that joins it to the next.
    assert_reads("if a:\n\\\n  b", "if a {b;}");
}

#[test]
fn a_form_feed_starts_the_count_again() {
    assert_reads("if a:\n  b\n\x0C\n     \x0C  c\n  \x0Cd", "if a {b; c;} d;");
}

#[test]
fn a_block_ends_with_its_last_line() {
    ll1::grammar! {
        #![indentation]
        File: Vec<&str> -> Block*;
        Block: &str -> "do" NEWLINE INDENT "x" NEWLINE DEDENT => { text };
    }
    let input = "do\n x\n\n  \ndo\r\n\tx";
    assert_eq!(parse(input).unwrap(), ["do\n x\n", "do\r\n\tx"]);
    let tree = parse_tree(input);
    let nodes = tree.preorder().filter(|node| node.kind() == NodeKind::Rule(Nonterminal::Block));
    assert!(nodes.map(ll1::Node::text).eq(parse(input).unwrap()));
}

#[test]
fn its_tokens_give_no_value() {
    ll1::grammar! {
        #![indentation]
        token NAME = "[a-z]+";
        Section: (&str, Vec<&str>) -> NAME NEWLINE INDENT (NAME NEWLINE)+ DEDENT;
    }
    assert_eq!(parse("a\n b\n c").unwrap(), ("a", vec!["b", "c"]));
}

#[test]
fn bad_indentation_says_so() {
    for (input, message) in [
        ("  a", "1:3: unexpected indentation: no block starts here"),
        ("a\n\n  b", "3:3: unexpected indentation: no block starts here"),
        ("if a:\n    b\n  c", "3:3: bad indentation: it matches no open block"),
        (
            "if a:\n    b\n\tc",
            "3:2: bad indentation: its tabs and blanks differ from those of the lines above",
        ),
        ("if a:\n# note\nb", "3:1: missing indentation: a block must start here"),
        ("if a:\n  if b:\n\nc", "4:1: missing indentation: a block must start here"),
    ] {
        let error = blocks::parse(input).unwrap_err();
        assert_eq!((error.to_string().as_str(), error.kind()), (message, ErrorKind::BadIndentation));
        assert!(!error.is_incomplete());
        let tree = blocks::parse_tree(input);
        assert!(tree.errors()[0].to_string().starts_with(message), "{:?}", tree.errors());
    }
}

#[test]
fn a_block_that_ends_too_early_is_blamed_on_the_next_line() {
    ll1::grammar! {
        #![indentation]
        #[name = "a line end"]
        token NEWLINE;
        Top -> "a" NEWLINE INDENT "b" NEWLINE "c" NEWLINE DEDENT;
    }
    let message = "4:1: expected `c`, found less indentation, which ends the block";
    assert_eq!(parse("a\n b\n\nc").unwrap_err().to_string(), message);
    assert_eq!(parse("a b").unwrap_err().to_string(), "1:3: expected a line end, found `b`");
}

#[test]
fn an_input_that_ends_early_is_incomplete() {
    for input in ["a =", "a = (b,\n", "if a:", "if a:\n", "if a:\n  if b:\n  "] {
        let error = blocks::parse(input).unwrap_err();
        assert_eq!((error.kind(), error.span().start), (ErrorKind::UnexpectedEnd, input.len()), "{input:?}");
        assert!(error.is_incomplete() && error.message().ends_with("found end of input"), "{error}");
    }
    let error = blocks::parse("a =\nb").unwrap_err();
    assert_eq!(error.to_string(), "1:4: expected `(`, NAME, STRING or `[`, found end of line");
    assert!(!error.is_incomplete());
}

#[test]
fn deep_blocks_count_as_nesting_and_need_no_native_stack() {
    let input: String = (0..3000).map(|depth| format!("{}if a:\n", " ".repeat(depth))).collect();
    let input = input + &" ".repeat(3000) + "b";
    assert_eq!(blocks::parse(&input).unwrap_err().kind(), ErrorKind::TooDeep);
    let tree = blocks::parse_tree(&input);
    assert_eq!(
        tree.preorder().filter(|node| node.kind() == NodeKind::Rule(Nonterminal::Block)).count(),
        3000
    );
    assert!(tree.errors().is_empty());
}

#[test]
fn a_lone_carriage_return_ends_a_line() {
    assert_reads("if a: # note\r  b\r\r  c = (d,\re)\rf\r", "if a {b; c=(d,e);} f;");
    mod default_skip {
        ll1::grammar! { #![indentation] Lines: usize -> all:("x"+ NEWLINE (INDENT DEDENT)?)* => { all.len() }; }
    }
    mod own_skip {
        ll1::grammar! { #![indentation] skip r"[ \t\r]+"; Lines: usize -> all:("x"+ NEWLINE (INDENT DEDENT)?)* => { all.len() }; }
    }
    for parse in [default_skip::parse, own_skip::parse] {
        assert_eq!(parse("x x \rx\r\nx \r\n\rx"), Ok(4));
    }
}

#[test]
fn other_white_space_cannot_indent_a_line() {
    ll1::grammar! {
        #![indentation]
        All: usize -> all:Item* => { all.len() };
        Item -> "x"+ NEWLINE (INDENT Item+ DEDENT)?;
    }
    for (indentation, code, column) in
        [("\u{A0}\u{A0}", "00A0", 1), ("  \u{3000}", "3000", 3), ("\x0B ", "000B", 1)]
    {
        let message = format!(
            "2:{column}: bad indentation: U+{code} is white space, but only blanks and tabs can indent a line"
        );
        let input = format!("x\n{indentation}x\nx");
        let error = parse(&input).unwrap_err();
        assert_eq!((error.to_string(), error.kind()), (message.clone(), ErrorKind::BadIndentation));
        let tree = parse_tree(&input);
        assert!(
            matches!(tree.errors(), [only] if only.to_string().starts_with(&message)),
            "{:?}",
            tree.errors()
        );
        // This grammar does not skip such white space.
        assert_eq!(blocks::parse(&input).unwrap_err().to_string(), message);
    }
    assert_eq!(parse("x\u{A0}x\n\u{A0}\nx"), Ok(2));
}

#[test]
fn a_public_rule_need_not_end_its_line() {
    mod sum {
        ll1::grammar! { #![indentation] Sum -> ("a" | "b") ++ "+" | "{" NEWLINE INDENT DEDENT; }
    }
    ll1::grammar! {
        #![indentation("(" ")")]
        token NAME = "[a-z]+";
        Block -> (Sum NEWLINE (INDENT Block DEDENT)?)+;
        pub Sum: usize -> terms:(NAME | "(" NAME ")") ++ "+" => { terms.len() };
        pub Names: usize -> names:NAME ++ NEWLINE => { names.len() };
        pub Either: usize -> Sum | "!" NEWLINE => { 0 };
    }
    for end in ["", "\n", " \n\n  "] {
        assert_eq!(parse_sum(&format!("a + (b\n){end}")), Ok(2));
        assert_eq!(sum::parse_tree(&format!("a + b{end}")).errors(), []);
        assert_eq!(parse_names(&format!("a\nb\nc{end}")), Ok(3));
        assert_eq!([format!("a{end}"), format!("!{end}")].map(|input| parse_either(&input)), [Ok(1), Ok(0)]);
        assert!(parse(&format!("a\n b{end}")).is_ok());
        assert_eq!(sum::parse_tree(&format!("a +{end}")).errors().len(), 1);
    }
    assert_eq!(
        parse_sum("a\n+ b").unwrap_err().to_string(),
        "1:2: expected `+` or end of input, found end of line"
    );
}
