//! A stream in chunks against the same stream at once. The first byte is the limit, and the second the chunks' size.
#![no_main]

use ll1::{ChunkReader, Error};

fn sized(rest: &str) -> Option<usize> {
    Some(2 + usize::from(rest.as_bytes().get(1)? % 16))
}

ll1::grammar! {
    #![partial]
    #![allow(lexical, ambiguous)]
    context actions: &mut usize;
    skip r"\s+|/\*.*?\*/";
    token NAME = r"\p{L}+";
    token NUMBER = r"[0-9]+(\.[0-9]+)?";
    token SIZED = r"\$" until sized;

    Value: String -> Expr => { *actions += 1; text.to_owned() };

    #[lookahead(any)]
    Expr -> "(" NAME ** "," ")" "=>" Expr | Term ++ "/";

    #[lookahead(2)]
    Term -> NAME | NAME "." NAME | NUMBER | SIZED | "(" Expr ")" | "*" Term;
}

/// The values with their offsets, the first error, and how many actions ran.
fn read(stream: &[u8], limit: usize, chunk_size: usize) -> (Vec<(String, u64)>, Option<Error>, usize) {
    let (mut reader, mut values, mut actions) = (ChunkReader::with_limit(limit), Vec::new(), 0);
    for chunk in stream.chunks(chunk_size).map(Some).chain([None]) {
        match chunk {
            Some(chunk) => reader.push(chunk),
            None => reader.finish(),
        }
        while let Some(outcome) = parse_next(&mut reader, &mut actions).transpose() {
            match outcome {
                Ok(value) => values.push((value, reader.value_offset())),
                Err(error) => return (values, Some(error), actions),
            }
        }
    }
    (values, None, actions)
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let &[limit, chunk_size, ref stream @ ..] = data else { return };
    let whole = read(stream, limit.into(), usize::MAX);
    for chunk_size in [1, 2 + usize::from(chunk_size % 8)] {
        assert_eq!(read(stream, limit.into(), chunk_size), whole);
    }
    for (value, offset) in whole.0 {
        assert!(stream[offset as usize..].starts_with(value.as_bytes()));
        assert_eq!(parse(&value, &mut 0), Ok(value));
    }
});
