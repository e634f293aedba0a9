//! What a client or a server sends, and how it is printed.

use std::fmt::{self, Display, Formatter};

#[derive(Clone, Debug, PartialEq)]
pub enum Frame {
    Null,
    Boolean(bool),
    Integer(i64),
    Double(f64),
    BigNumber(String),
    Simple(Vec<u8>),
    Error(Vec<u8>),
    Bulk(Vec<u8>),
    /// It starts with its format, such as `txt:`.
    Verbatim(Vec<u8>),
    Aggregate(Aggregate, Vec<Frame>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Aggregate {
    Array,
    Set,
    Push,
    /// Keys and values take turns.
    Map,
    /// The same, and last the frame that they describe.
    Attributed,
}

impl Display for Frame {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Null => formatter.write_str("null"),
            Self::Boolean(value) => write!(formatter, "{value}"),
            Self::Integer(number) => write!(formatter, "{number}"),
            Self::Double(number) => write!(formatter, "{number:?}"),
            Self::BigNumber(digits) => formatter.write_str(digits),
            Self::Simple(bytes) => write!(formatter, "+{}", bytes.escape_ascii()),
            Self::Error(bytes) => write!(formatter, "-{}", bytes.escape_ascii()),
            Self::Bulk(bytes) => write!(formatter, "\"{}\"", bytes.escape_ascii()),
            Self::Verbatim(bytes) => write!(formatter, "=\"{}\"", bytes.escape_ascii()),
            Self::Aggregate(Aggregate::Array, items) => list(formatter, ["[", ", ", "]"], items),
            Self::Aggregate(Aggregate::Set, items) => list(formatter, ["~[", ", ", "]"], items),
            Self::Aggregate(Aggregate::Push, items) => list(formatter, [">[", ", ", "]"], items),
            Self::Aggregate(Aggregate::Map, items) => list(formatter, ["{", ": ", "}"], items),
            Self::Aggregate(Aggregate::Attributed, items) => {
                let (attributes, described) = items.split_at(items.len() - 1);
                list(formatter, ["|{", ": ", "} "], attributes)?;
                described[0].fmt(formatter)
            }
        }
    }
}

/// `in_pair` stands after the first item, the third, and so on.
fn list(formatter: &mut Formatter<'_>, [open, in_pair, close]: [&str; 3], items: &[Frame]) -> fmt::Result {
    formatter.write_str(open)?;
    for (index, item) in items.iter().enumerate() {
        let separator = match index {
            0 => "",
            _ if index % 2 == 1 => in_pair,
            _ => ", ",
        };
        write!(formatter, "{separator}{item}")?;
    }
    formatter.write_str(close)
}
