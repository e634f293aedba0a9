//! What a `ChunkReader` does beside giving values.

use crate::grammars::{fields, lists, sums};
use ll1::{ChunkReader, ErrorKind, Span};

mod words {
    #[derive(Debug, PartialEq)]
    pub enum Problem {
        Syntax(String),
        Forbidden,
    }

    impl From<ll1::Error> for Problem {
        fn from(error: ll1::Error) -> Self {
            Self::Syntax(error.to_string())
        }
    }

    ll1::grammar! {
        #![partial]
        #![error(Problem)]
        token WORD = r"[a-z]+";
        Line: Vec<&str> -> words:WORD+ ";" => { if words == ["no"] { Err(Problem::Forbidden)? } else { words } };
        pub Greeting: &str -> "<" name:WORD ">" => { name };
    }
}

#[test]
fn values_borrow_the_reader_and_rules_may_take_turns() {
    let mut reader = ChunkReader::new();
    reader.push("<me> a b");
    assert_eq!(words::parse_greeting_next(&mut reader), Ok(Some("me")));
    assert_eq!(
        words::parse_greeting_next(&mut reader),
        Err(words::Problem::Syntax("1:6: expected `<`, found `a`".into()))
    );
    assert_eq!(words::parse_next(&mut reader), Ok(None));
    reader.push("c; ");
    assert_eq!(words::parse_next(&mut reader), Ok(Some(vec!["a", "bc"])));
    assert_eq!((reader.value_offset(), reader.offset(), reader.unread()), (5, 10, " "));
}

#[test]
fn errors_have_the_grammars_own_type() {
    let mut reader = ChunkReader::with_limit(8);
    reader.push("no;\na; ;");
    assert_eq!(words::parse_next(&mut reader), Err(words::Problem::Forbidden));
    assert_eq!(words::parse_next(&mut reader), Ok(Some(vec!["a"])));
    assert_eq!(
        words::parse_next(&mut reader),
        Err(words::Problem::Syntax("2:4: expected WORD, found `;`".into()))
    );
    assert_eq!(words::parse_partial("no; a"), Err(words::Problem::Forbidden));
    assert!(matches!(words::parse_partial("no"), Err(words::Problem::Syntax(_))));
}

#[test]
fn an_error_stays_until_it_is_consumed_and_runs_no_action_again() {
    let (mut reader, mut actions) = (ChunkReader::new(), 0);
    reader.push("\"é\"\n\"é\" [1 2]\n[]");
    for _ in 0..2 {
        assert_eq!(lists::parse_next(&mut reader, &mut actions).unwrap().unwrap(), "\"é\"");
    }
    for _ in 0..2 {
        let error = lists::parse_next(&mut reader, &mut actions).unwrap_err();
        assert_eq!(
            (error.to_string(), error.span(), actions),
            ("2:8: expected `,` or `]`, found `2`".into(), Span::new(13, 14), 3)
        );
    }
    reader.consume(reader.unread().find('\n').unwrap());
    assert_eq!(lists::parse_next(&mut reader, &mut actions).unwrap().unwrap(), "[]@0..2");
}

#[test]
fn a_place_inside_a_message_is_the_streams_too() {
    let mut reader = ChunkReader::new();
    reader.push("[]\n[] [/* 2]");
    reader.finish();
    let error =
        std::iter::repeat_with(|| lists::parse_next(&mut reader, &mut 0)).find_map(Result::err).unwrap();
    assert!(error.message().contains("at 2:5,"), "{error}");
}

#[test]
fn the_end_of_the_stream_completes_a_value_and_allows_skipped_text() {
    let mut reader = ChunkReader::new();
    reader.push("1 + 2 ");
    assert_eq!(sums::parse_next(&mut reader, &mut 0), Ok(None));
    reader.finish();
    assert_eq!(sums::parse_next(&mut reader, &mut 0).unwrap().unwrap(), "(1+2)");
    assert_eq!((sums::parse_next(&mut reader, &mut 0), reader.unread()), (Ok(None), ""));

    let mut reader = ChunkReader::new();
    reader.push("1 +");
    reader.finish();
    assert!(sums::parse_next(&mut reader, &mut 0).unwrap_err().is_incomplete());
}

#[test]
fn text_must_be_utf8() {
    for stream in [&b"1 2\xFF 3"[..], b"1 2\xC3"] {
        let mut reader = ChunkReader::new();
        reader.push(stream);
        reader.finish();
        let outcomes = [(); 3].map(|()| {
            sums::parse_next(&mut reader, &mut 0).map_or_else(|error| error.to_string(), Option::unwrap)
        });
        assert_eq!(outcomes, ["1", "2", "1:4: the input is not UTF-8"]);
    }
}

#[test]
fn the_limit_is_on_one_value() {
    let mut reader = ChunkReader::with_limit(5);
    reader.push("/**/ /**/ [1,2] [1,23]");
    assert!(lists::parse_next(&mut reader, &mut 0).unwrap().is_some());
    let error = lists::parse_next(&mut reader, &mut 0).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::TooLarge);
    assert_eq!(error.to_string(), "1:17: this value is larger than the reader's limit of 5 bytes");

    let mut reader = ChunkReader::with_limit(100);
    reader.push(b"(\xFF\x70");
    assert_eq!(fields::parse_next(&mut reader, &mut 0).unwrap_err().kind(), ErrorKind::TooLarge);
}

#[test]
fn a_reader_can_move_to_another_thread() {
    let mut reader = ChunkReader::new();
    reader.push("[1");
    assert_eq!(lists::parse_next(&mut reader, &mut 0), Ok(None));
    reader.push("]");
    let value = std::thread::spawn(move || lists::parse_next(&mut reader, &mut 0)).join().unwrap();
    assert_eq!(value.unwrap().unwrap(), "[\"1\"]@0..3");
}

#[test]
fn only_the_start_of_a_stream_has_a_byte_order_mark() {
    ll1::grammar! {
        #![partial] #![no_skip]
        token TEXT = r"[^\n!]+";
        Line: &str -> TEXT "\n";
    }
    let mut reader = ChunkReader::new();
    reader.push("\u{FEFF}\u{FEFF}a\n\u{FEFF}b\n\u{FEFF}c!");
    assert_eq!(parse_next(&mut reader), Ok(Some("\u{FEFF}a")));
    assert_eq!(parse_next(&mut reader), Ok(Some("\u{FEFF}b")));
    let error = parse_next(&mut reader).unwrap_err();
    assert_eq!((error.line(), error.column()), (3, 3));
}

#[test]
fn a_token_that_nests_too_deep_is_one_error_however_it_is_cut() {
    ll1::grammar! {
        #![partial]
        #![allow(lexical)]
        token T = r"a(?&T)b|c";
        S: u8 -> (T | "a")* ";" => { 0 };
    }
    let input = "a".repeat(70) + "; a;";
    let errors = [1, 7, 1000].map(|size| {
        let mut reader = ChunkReader::new();
        input.as_bytes().chunks(size).find_map(|chunk| {
            reader.push(chunk);
            parse_next(&mut reader).err()
        })
    });
    assert!(errors.iter().all(|error| *error == errors[0]), "{errors:?}");
    assert_eq!(errors[0].as_ref().unwrap().span().range(), 0..70);
}

#[test]
fn the_parts_of_an_error_count_from_the_start_of_the_stream() {
    let mut reader = ChunkReader::new();
    reader.push("[1]\n[[2],\n [3\n 4]]");
    assert!(lists::parse_next(&mut reader, &mut 0).is_ok());
    let error = lists::parse_next(&mut reader, &mut 0).unwrap_err();
    assert_eq!((error.summary(), error.summary_span()), ("missing `,`", Span::new(13, 13)));
    assert_eq!(error.edits()[0].span, Span::new(13, 13));
}
