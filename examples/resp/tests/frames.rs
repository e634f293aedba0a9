//! Every kind of frame and of error, in chunks of every size.

use super::decode;
use crate::decoder::MAX_DEPTH;

#[track_caller]
fn check(stream: &[u8], expected: &[&str]) {
    for chunk_size in 1..=stream.len() {
        assert_eq!(decode(stream, chunk_size, 100), expected, "in chunks of {chunk_size}");
    }
}

#[test]
fn scalars() {
    check(
        b"+OK\r\n-ERR no\r\n:-7\r\n$-1\r\n*-1\r\n_\r\n#t\r\n",
        &["+OK", "-ERR no", "-7", "null", "null", "null", "true"],
    );
    check(b",1.5e3\r\n,-inf\r\n(99999999999999999999\r\n", &["1500.0", "-inf", "99999999999999999999"]);
    check(
        b"$0\r\n\r\n$4\r\n\xFF\r\n\0\r\n!2\r\nno\r\n=6\r\ntxt:hi\r\n",
        &[r#""""#, r#""\xff\r\n\x00""#, "-no", r#"="txt:hi""#],
    );
}

#[test]
fn aggregates() {
    check(b"*0\r\n*2\r\n*1\r\n:1\r\n~1\r\n_\r\n>1\r\n#f\r\n", &["[]", "[[1], ~[null]]", ">[false]"]);
    check(b"%2\r\n+a\r\n:1\r\n+b\r\n|1\r\n+c\r\n:2\r\n:3\r\n", &["{+a: 1, +b: |{+c: 2} 3}"]);
}

#[test]
fn errors_name_their_byte() {
    check(b":1\r\n?", &["1", "byte 4: expected a frame, found `?`"]);
    check(b"$1\r\nab\r\n", &[r"byte 5: expected `\r\n`, found `b`"]);
    check(b":9223372036854775808\r\n", &["byte 0: number too large to fit in target type"]);
    for cut in [&b"*2\r\n:1\r\n"[..], b"*2\r\n:1", b"$5\r\nab", b"$1\r\na\r"] {
        check(&[b"_\r\n", cut].concat(), &["null", "byte 3: the stream ends inside this frame"]);
    }
}

#[test]
fn nesting_has_a_limit() {
    let nested = |depth| decode(("*1\r\n".repeat(depth) + ":0\r\n").as_bytes(), 7, 1 << 20);
    assert_eq!(nested(MAX_DEPTH), ["[".repeat(MAX_DEPTH) + "0" + &"]".repeat(MAX_DEPTH)]);
    assert_eq!(nested(MAX_DEPTH + 1), ["byte 0: this frame nests more than 512 levels deep"]);
}
