//! `#![bytes]`: every byte value is ordinary input, in every function.

use ll1::{ErrorKind, LineIndex, Recovery, Remedy, Span, Stuck};

mod chunks {
    fn sized(rest: &[u8]) -> Option<usize> {
        Some(2 + usize::from(*rest.get(1)?))
    }

    ll1::grammar! {
        #![bytes]
        token DATA: &[u8] = b"\xFF" until sized => { &text[2..] };
        token HIGH = r"[\x90-\xAF]+";
        token NUMBER: u16 = r"(?s)#.." => { u16::from_be_bytes([text[1], text[2]]) };
        File: Vec<Vec<u8>> -> b"\x89PNG" parts:Part* b"\0" => { parts };
        Part: Vec<u8>
            -> data:DATA => { data.to_vec() }
             | HIGH => { text.to_vec() }
             | number:NUMBER => { number.to_le_bytes().to_vec() }
             | "é" b"\xC3\xA9" => { text.to_vec() }
             | error => { b"?".to_vec() };
    }
}

#[test]
fn values_are_bytes() {
    let parts = chunks::parse(b"\x89PNG\xFF\x03\xFF\0\xFF\x90\xAF#\xFF\xFE\xC3\xA9\xC3\xA9\0").unwrap();
    assert_eq!(parts, [&b"\xFF\0\xFF"[..], b"\x90\xAF", b"\xFE\xFF", "éé".as_bytes()]);
}

#[test]
fn no_byte_is_taken_for_the_end_or_skipped() {
    for byte in 0..=u8::MAX {
        let error = chunks::parse(&[b"\x89PNG\0", &[byte][..]].concat()).unwrap_err();
        assert_eq!((error.span(), error.column()), (Span::new(5, 6), 6), "{byte}");
        let number = chunks::parse(&[b"\x89PNG#", &[byte, byte, 0][..]].concat());
        assert_eq!(number.unwrap(), [[byte, byte]]);
    }
    assert!(chunks::parse(b"\x89PNG#\xFF").unwrap_err().is_incomplete());
    assert_eq!(chunks::parse(b"\xEF\xBB\xBF\x89PNG\0").unwrap_err().span().start, 0);
}

#[test]
fn a_run_of_any_class_ends_at_its_first_stranger() {
    ll1::grammar! {
        #![bytes]
        token LOW = r"[\x00-\x0F]+";
        token MIDDLE = r"[\x70-\x8F]+";
        token TOP = r"[\xF0-\xFF]+";
        token QUOTED = r#""[^"]*""#;
        Runs: Vec<&[u8]> -> (LOW | MIDDLE | TOP | QUOTED)*;
    }
    for length in 1..40 {
        let run = |bytes: [u8; 2]| bytes.into_iter().cycle().take(length).collect::<Vec<_>>();
        let quoted = [&b"\""[..], &run([0xFF, 0x80]), b"\""].concat();
        let runs = [run([0, 0xF]), run([0x8F, 0x70]), quoted, run([0xFF, 0xF0])];
        let input = runs.concat();
        assert_eq!(parse(&input).unwrap(), runs);
        assert!(parse_tree(&input).leaves().map(|leaf| leaf.text()).eq(&runs));
    }
}

#[test]
fn messages_escape_what_is_not_printable() {
    let error = chunks::parse(b"\x89PN\x80").unwrap_err();
    assert_eq!(error.to_string(), r"1:1: expected `\x89PNG`, found `\x89PN\x80`, which is not a valid token");
    let error = chunks::parse(b"\x89PNG\xFF\x09\x01").unwrap_err();
    assert_eq!((error.kind(), error.is_incomplete()), (ErrorKind::UnterminatedToken, true));
    assert_eq!(LineIndex::from_bytes(b"\n\xC3\xA9\x80!").line_column(4), (2, 4));
}

#[cfg(feature = "annotate-snippets")]
#[test]
fn a_rendering_underlines_the_escapes() {
    let input = b"\x89PNG\x90\x80\0";
    let rendering = chunks::parse(input).unwrap_err().render_bytes(input).to_string();
    assert!(
        rendering.ends_with("input:1:6\n  |\n1 | \\x89PNG\\x90\\x80\\x00\n  |            ^^^^"),
        "{rendering}"
    );
}

#[test]
fn trees_traces_and_recovery_read_bytes() {
    let input = b"\x89PNG\x90\xC3\xA9\x80\x80";
    let tree = chunks::parse_tree(input);
    assert_eq!(tree.leaves().flat_map(|leaf| leaf.text()).copied().collect::<Vec<_>>(), tree.input());
    assert!(tree.to_string().starts_with("File\n  \"\\x89PNG\"\n  Part\n    HIGH \"\\x90\""), "{tree}");
    assert!(chunks::trace(input).to_string().contains(r"match \x89PNG"));

    let (parts, errors) = chunks::parse_recovering(b"\x89PNG\x90\xC3\xA9\x80\0");
    assert_eq!((parts.unwrap(), errors[0].span()), (vec![vec![0x90], b"?".to_vec()], Span::new(7, 8)));

    let mut skipped = Vec::new();
    let mut routine = |stuck: &Stuck<'_, _, _, [u8]>| {
        skipped.extend_from_slice(stuck.text());
        Remedy::Skip
    };
    let tree = chunks::TABLE.run(b"\x89PNG\x80\x81\0").recovery(Recovery::Custom(&mut routine)).tree();
    assert_eq!((tree.errors().len(), skipped), (1, vec![0x80, 0x81]));
}

#[test]
fn unicode_and_case_are_asked_for() {
    ll1::grammar! {
        #![bytes]
        #![ignore_case]
        skip r"\s+";
        token WORD = r"[a-z]+|(?u:\p{Greek})+";
        Words: Vec<&[u8]> -> "get" b"\xE9" words:WORD* => { words };
    }
    assert_eq!(parse(&[b"GeT \xE9 ", "αβ a".as_bytes()].concat()).unwrap(), ["αβ".as_bytes(), b"a"]);
    assert!(parse(b"get \xC9").is_err());
    assert!(parse(b"get \xE9 \xCE").unwrap_err().is_incomplete());
}

#[test]
fn an_own_lexer_may_split_bytes_anywhere() {
    ll1::grammar! {
        #![bytes]
        lexer bool;
        token HIGH = true;
        token LOW = false;
        Pairs: Vec<&[u8]> -> (HIGH LOW => { text })*;
    }
    let lex = |input: &'static [u8]| (0..input.len()).map(|at| (Ok::<_, ()>(input[at] > 0x7F), at..at + 1));
    assert_eq!(parse(b"\xFFa\x80b", lex(b"\xFFa\x80b")).unwrap(), [b"\xFFa", b"\x80b"]);
    let tree = parse_tree(b"\xC3\xA9", lex(b"\xC3\xA9"));
    assert!(tree.errors()[0].to_string().starts_with(r"1:2: expected LOW, found `\xA9`"));
}

#[test]
fn the_textbook_notation_can_read_bytes() {
    ll1::grammar! { #![bytes] "S -> é S | x" }
    assert_eq!(parse("ééx".as_bytes()).unwrap().root().text(), "ééx".as_bytes());
    assert!(parse(b"\xE9x").is_err());
}
