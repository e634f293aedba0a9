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
