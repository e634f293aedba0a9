//! Where empty rules, missing tokens and depth errors stand, in every function.

use ll1::{ErrorKind, Kind, NodeKind, Span, Tree};

fn spans_of<T: Kind + PartialEq, N: Kind + PartialEq>(
    tree: &Tree<'_, T, N>,
    kind: NodeKind<T, N>,
) -> Vec<Span> {
    tree.preorder().filter(|node| node.kind() == kind).map(ll1::Node::span).collect()
}

fn at(offsets: &[usize]) -> Vec<Span> {
    offsets.iter().map(|&offset| Span::new(offset, offset)).collect()
}

#[test]
fn an_empty_rule_stands_after_the_last_token_and_inside_its_parent() {
    ll1::grammar! {
        context seen: &mut Vec<Span>;
        skip r"\s+";
        skip r"//[^\n]*";
        token NAME = r"[a-z]+";
        File -> Item* Gap;
        Item -> Flags "fn" Gap NAME Flags2 | error;
        Flags -> Gap "pub"?;
        Flags2 -> Gap "!"?;
        Gap -> => { seen.push(span) };
    }
    let input = " fn  a // note\n\n pub fn b  ! ";
    // At the start of each item, after each `fn`, in an empty and in a filled `Flags2`, and after the last token.
    let expected = at(&[1, 3, 6, 17, 23, 27, 28]);
    let (mut typed, mut recovering) = (Vec::new(), Vec::new());
    parse(input, &mut typed).unwrap();
    parse_recovering(input, &mut recovering).0.unwrap();
    assert_eq!((&typed, &recovering), (&expected, &expected));
    assert_eq!(spans_of(&parse_tree(input), NodeKind::Rule(Nonterminal::Gap)), expected);
}

#[test]
fn that_holds_when_more_lookahead_or_a_rewrite_decides() {
    ll1::grammar! {
        context seen: &mut Vec<Span>;
        #[rewrite]
        Top -> "a" Gap "x" "y" | "a" "x" "z" | "b" Maybe "(" "!" | "c" List | "e" Broken;
        #[lookahead(2)]
        Maybe -> ("(" ")")? => { seen.push(span) };
        #[rewrite]
        List -> List "i" | => { seen.push(span) };
        Gap -> => { seen.push(span) };
        Broken -> "?" | error;
    }
    for (input, rule, offset) in [
        ("a  x  y", Nonterminal::Gap, 1),
        ("b  (  !", Nonterminal::Maybe, 1),
        ("c  i  i", Nonterminal::List, 3),
    ] {
        let (mut typed, mut recovering) = (Vec::new(), Vec::new());
        parse(input, &mut typed).unwrap();
        parse_recovering(input, &mut recovering).0.unwrap();
        let mut in_tree = spans_of(&parse_tree(input), NodeKind::Rule(rule));
        in_tree.retain(|span| span.is_empty());
        assert_eq!([typed, recovering, in_tree], [at(&[offset]), at(&[offset]), at(&[offset])], "{input}");
    }
}

#[test]
fn an_empty_rule_fails_on_its_own_line() {
    ll1::grammar! {
        File -> ("fn" Body)*;
        Body -> "{" "}" | => { Err("a body is needed")? };
    }
    assert_eq!(parse("fn\n\nfn {}").unwrap_err().to_string(), "1:3: a body is needed");
}

#[test]
fn a_missing_token_stands_after_the_last_one_and_inside_its_parent() {
    ll1::grammar! {
        skip r"\s+";
        skip r"//[^\n]*";
        token NAME = r"[a-z]+";
        File -> ("var" NAME ";" | If)*;
        If -> "if" NAME "then" "(" NAME* ")" NAME NAME "end";
    }
    let tree = parse_tree("var a // first\n\n// more\nvar b;");
    assert_eq!(spans_of(&tree, NodeKind::Missing(Terminal::Semicolon)), at(&[5]));
    let tree = parse_tree("var a;\n\n  b then () c d end");
    assert_eq!(spans_of(&tree, NodeKind::Missing(Terminal::If)), at(&[10]));

    let tree = parse_tree("if a then (b\n\n c d end var e; var f;");
    assert_eq!(spans_of(&tree, NodeKind::Missing(Terminal::RightParen)), at(&[12]));
    assert_eq!(tree.errors()[0].assumption(), Some("missing `)` at 1:13"));
}

#[test]
fn a_depth_error_covers_the_first_token_past_the_limit() {
    mod typed {
        ll1::grammar! {
            #![max_depth(2)]
            token NAME = r"[a-z]+";
            Block: () -> "BEGIN" Block "END" | NAME | error;
        }
    }
    mod untyped {
        ll1::grammar! {
            #![max_depth(2)]
            token NAME = r"[a-z]+";
            Block -> "BEGIN" Block "END" | NAME;
        }
    }
    for input in ["BEGIN BEGIN BEGIN name END END END", "BEGIN BEGIN BEGIN BEGIN x END END END END"] {
        let error = typed::parse(input).unwrap_err();
        assert_eq!((error.kind(), error.span().start), (ErrorKind::TooDeep, 18));
        assert_eq!(Some(&input[error.span().range()]), input.split(' ').nth(3));
        assert_eq!(untyped::parse(input).unwrap_err(), error);
        assert_eq!(typed::parse_recovering(input).1, [error]);
    }
    assert!(untyped::parse("BEGIN BEGIN x END END").is_ok());
    assert_eq!(untyped::parse("BEGIN ? BEGIN BEGIN BEGIN").unwrap_err().kind(), ErrorKind::InvalidToken);
}

#[test]
fn with_an_empty_input_the_ranges_of_a_lexer_are_kept() {
    ll1::grammar! {
        #![max_depth(1)]
        lexer u8;
        token ";" = b';';
        token "(" = b'(';
        token BYTE: u8 = byte => { if byte == 0 { Err("a zero")? } else { byte } };
        Record: () -> BYTE* ";" | "(" Record ";" | error;
    }
    let tokens =
        |bytes: &'static [u8]| bytes.iter().enumerate().map(|(at, &byte)| (Ok::<_, ()>(byte), at..at + 1));
    for (bytes, range) in [(&b"\xff;;"[..], 2..3), (b"\xff\xff", 2..2), (b"\xff\0;", 1..2), (b"((;;;", 2..3)]
    {
        let error = parse("", tokens(bytes)).unwrap_err();
        assert_eq!(error.span().range(), range);
        assert_eq!(parse_recovering("", tokens(bytes)).1[0].span(), error.span());
    }
    let tree = parse_tree("", tokens(b"\xff;;"));
    assert_eq!(tree.errors()[0].span().range(), 2..3);
    assert_eq!(spans_of(&tree, NodeKind::Token(Terminal::Byte)), [Span::new(0, 1)]);
    assert!(
        trace("", tokens(b"\xff;"))
            .moves()
            .any(|step| step == ll1::Move::Match(Terminal::Semicolon, Span::new(1, 2)))
    );
}
