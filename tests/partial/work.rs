//! One large value in chunks of a byte: the lexer reads each byte a few times at most.

use crate::grammars::*;
use ll1::{ChunkReader, Error};

#[track_caller]
fn check(
    next: fn(&mut ChunkReader, &mut usize) -> Result<Option<String>, Error>,
    [start, middle, end]: [&str; 3],
) {
    let work = |times: usize| {
        let mut reader = ChunkReader::new();
        for byte in [start, &middle.repeat(times), end].concat().bytes() {
            reader.push([byte]);
            if next(&mut reader, &mut 0).unwrap().is_some() {
                assert!(reader.offset() as usize >= times);
                return reader.work();
            }
        }
        panic!("no value");
    };
    let (small, large) = (work(300), work(1200));
    assert!(large >= 1200 && large < 5 * small, "{small}, then {large}");
}

#[test]
fn long_tokens_and_many_tokens() {
    for parts in
        [["\"", "é", "\""], ["[", "1,", "1]"], ["[", "/**/ ", "]"], ["[/*", "*", "/]"], ["[1.", "0", "]"]]
    {
        check(lists::parse_next, parts);
    }
    for parts in [["1", "+1", ")"], ["1", " ", "+2)"], ["", "a", ")"]] {
        check(sums::parse_next, parts);
    }
}

#[test]
fn readings_that_stay_apart() {
    check(arrows::parse_next, ["(", "a,", "a) => b;"]);
}

#[test]
fn tokens_that_are_peeked_at_or_simulated() {
    check(peeks::parse_next, ["a b", " ", "c"]);
    check(requests::parse_next, ["GET ", "/", "\n"]);
    check(guarded::parse_next, ["1 {", "{a}", "} ..2 "]);
}

#[test]
fn lines_that_do_not_count() {
    for parts in [["if\n", " a\n", "b\n"], ["if\n a\n", "\n #\n", " b\nc\n"], ["f(", "\n", ")\n"]] {
        check(blocks::parse_next, parts);
    }
}

/// If each value read on to where the long token fails, each of these streams would take hours.
#[test]
#[ignore = "slow"]
fn many_values_inside_a_token_that_fails() {
    mod walked {
        ll1::grammar! {
            #![partial]
            #![allow(lexical)]
            skip r"/\*.*?\*/";
            skip r"\n";
            Value: u8 -> "/" "*" "-"* ";" => { 0 };
        }
    }
    mod simulated {
        ll1::grammar! {
            #![partial]
            #![allow(lexical)]
            #[not_before("!")]
            token LONG = r"/\*[^>\n]*>";
            skip r"\n";
            Value: u8 -> "/" "*" "-"* ";" => { 0 } | LONG => { 1 };
        }
    }
    const COUNT: usize = 20_000;
    for next in [walked::parse_next, simulated::parse_next] {
        for end in ["", "\n"] {
            let (mut reader, mut values) = (ChunkReader::new(), 0);
            let stream = "/*--------;".repeat(COUNT) + end;
            for chunk in stream.as_bytes().chunks(4096).map(Some).chain([None]) {
                match chunk {
                    Some(chunk) => reader.push(chunk),
                    None => reader.finish(),
                }
                while next(&mut reader).unwrap().is_some() {
                    values += 1;
                }
            }
            assert_eq!(values, COUNT);
        }
    }
}
