//! The parts that frames are made of, in versions 2 and 3 of the protocol.
//!
//! `*3\r\n` announces three more frames, and no grammar can count. So one value of this grammar is a scalar or the
//! header of an aggregate, and `decoder` puts them together.

use crate::frame::{Aggregate, Frame};

pub enum Part {
    Scalar(Frame),
    /// How many frames follow that belong to it.
    Header(Aggregate, usize),
}

/// Splits off the first line, and gives what is between its first byte and its end.
fn first_line(bytes: &[u8]) -> (&[u8], &[u8]) {
    let end = bytes.iter().position(|&byte| byte == b'\r').expect("every pattern has a line end");
    (&bytes[1..end], &bytes[end + 2..])
}

fn line(text: &[u8]) -> Vec<u8> {
    first_line(text).0.to_vec()
}

fn ascii(text: &[u8]) -> &str {
    str::from_utf8(first_line(text).0).expect("the pattern is of ASCII")
}

/// One that does not fit in a `usize` is past any limit anyway.
fn count(text: &[u8]) -> usize {
    ascii(text).parse().unwrap_or(usize::MAX)
}

/// The header and the payload that it announces. While that is past the end of the input, the reader waits for it.
fn sized(rest: &[u8]) -> Option<usize> {
    Some((rest.len() - first_line(rest).1.len()).saturating_add(count(rest)))
}

ll1::grammar! {
    #![bytes]
    #![partial]

    token SIMPLE: Vec<u8> = r"\+[^\r\n]*\r\n" => { line(text) };
    token ERROR: Vec<u8> = r"-[^\r\n]*\r\n" => { line(text) };
    token INTEGER: i64 = r":[-+]?\d+\r\n" => { ascii(text).parse()? };
    token DOUBLE: f64 = r",[-+]?(\d+(\.\d+)?([eE][-+]?\d+)?|inf|nan)\r\n" => { ascii(text).parse()? };
    token BIG_NUMBER: String = r"\([-+]?\d+\r\n" => { ascii(text).to_owned() };
    token BOOLEAN: bool = r"#[tf]\r\n" => { text[1] == b't' };
    token NULL = r"(_|[$*]-1)\r\n";

    token BULK: Vec<u8> = r"\$\d+\r\n" until sized => { first_line(text).1.to_vec() };
    token BULK_ERROR: Vec<u8> = r"!\d+\r\n" until sized => { first_line(text).1.to_vec() };
    token VERBATIM: Vec<u8> = r"=\d+\r\n" until sized => { first_line(text).1.to_vec() };

    token ARRAY: usize = r"\*\d+\r\n" => { count(text) };
    token SET: usize = r"~\d+\r\n" => { count(text) };
    token PUSH: usize = r">\d+\r\n" => { count(text) };
    token MAP: usize = r"%\d+\r\n" => { count(text).saturating_mul(2) };
    token ATTRIBUTES: usize = r"\|\d+\r\n" => { count(text).saturating_mul(2) };

    #[name = "a frame"]
    Next: Part
        -> frame:Scalar => { Part::Scalar(frame) }
         | count:ARRAY => { Part::Header(Aggregate::Array, count) }
         | count:SET => { Part::Header(Aggregate::Set, count) }
         | count:PUSH => { Part::Header(Aggregate::Push, count) }
         | count:MAP => { Part::Header(Aggregate::Map, count) }
         | count:ATTRIBUTES => { Part::Header(Aggregate::Attributed, count.saturating_add(1)) };

    Scalar: Frame
        -> bytes:SIMPLE => { Frame::Simple(bytes) }
         | bytes:ERROR => { Frame::Error(bytes) }
         | number:INTEGER => { Frame::Integer(number) }
         | number:DOUBLE => { Frame::Double(number) }
         | digits:BIG_NUMBER => { Frame::BigNumber(digits) }
         | value:BOOLEAN => { Frame::Boolean(value) }
         | NULL => { Frame::Null }
         | bytes:BULK "\r\n" => { Frame::Bulk(bytes) }
         | bytes:BULK_ERROR "\r\n" => { Frame::Error(bytes) }
         | bytes:VERBATIM "\r\n" => { Frame::Verbatim(bytes) };
}
