//! From chunks to frames.

use crate::frame::{Aggregate, Frame};
use crate::grammar::{Part, parse_next};
use ll1::{ChunkReader, ErrorKind};
use std::fmt::{self, Display, Formatter};

/// Printing a frame and dropping it recurse this deep at most.
pub const MAX_DEPTH: usize = 512;

/// The length of `_\r\n`.
const SHORTEST_FRAME: u64 = 3;

pub struct Decoder {
    pub reader: ChunkReader<[u8]>,
    limit: usize,
    /// The aggregates that still lack frames, outermost first.
    open: Vec<Open>,
    /// Where the outermost starts.
    start: u64,
    /// How many frames they lack in all, not counting those that are open.
    awaited: u64,
}

struct Open {
    kind: Aggregate,
    count: usize,
    items: Vec<Frame>,
}

/// Each offset is that of the frame's start.
#[derive(Debug, PartialEq)]
pub enum Error {
    Syntax(ll1::Error),
    TooLarge { offset: u64, limit: usize },
    TooDeep { offset: u64 },
    Cut { offset: u64 },
}

impl Decoder {
    /// A decoder that refuses frames of more than `limit` bytes.
    pub fn new(limit: usize) -> Self {
        Self { reader: ChunkReader::with_limit(limit), limit, open: Vec::new(), start: 0, awaited: 0 }
    }

    /// The next frame, if all of it has been pushed to the reader.
    pub fn next_frame(&mut self) -> Result<Option<Frame>, Error> {
        loop {
            if self.open.is_empty() {
                (self.start, self.awaited) = (self.reader.offset(), 1);
            }
            let part = match parse_next(&mut self.reader) {
                Ok(Some(part)) => part,
                Ok(None) => return Ok(None),
                Err(error) if error.kind() == ErrorKind::TooLarge => return Err(self.too_large()),
                Err(error) if error.is_incomplete() => return Err(Error::Cut { offset: self.start }),
                Err(error) => return Err(Error::Syntax(error)),
            };
            self.count(&part)?;
            let frame = match part {
                Part::Scalar(frame) => frame,
                Part::Header(kind, 0) => Frame::Aggregate(kind, Vec::new()),
                Part::Header(..) if self.open.len() == MAX_DEPTH => {
                    return Err(Error::TooDeep { offset: self.start });
                }
                Part::Header(kind, count) => {
                    self.open.push(Open { kind, count, items: Vec::new() });
                    continue;
                }
            };
            if let Some(frame) = self.close(frame) {
                return Ok(Some(frame));
            }
        }
    }

    /// Says that the stream has ended, after every whole frame has been taken.
    pub fn finish(&mut self) -> Result<(), Error> {
        self.reader.finish();
        self.next_frame()?;
        if self.open.is_empty() { Ok(()) } else { Err(Error::Cut { offset: self.start }) }
    }

    /// Refuses a frame as soon as its counts show that it cannot keep within the limit.
    fn count(&mut self, part: &Part) -> Result<(), Error> {
        let announced = if let Part::Header(_, count) = part { *count as u64 } else { 0 };
        self.awaited = (self.awaited - 1).saturating_add(announced);
        let least =
            self.awaited.saturating_mul(SHORTEST_FRAME).saturating_add(self.reader.offset() - self.start);
        if least > self.limit as u64 { Err(self.too_large()) } else { Ok(()) }
    }

    /// Adds `frame` to the innermost aggregate, and closes those that are full. Gives the outermost once it is.
    fn close(&mut self, mut frame: Frame) -> Option<Frame> {
        while let Some(innermost) = self.open.last_mut() {
            innermost.items.push(frame);
            let Open { kind, items, .. } = self.open.pop_if(|open| open.items.len() == open.count)?;
            frame = Frame::Aggregate(kind, items);
        }
        Some(frame)
    }

    fn too_large(&self) -> Error {
        Error::TooLarge { offset: self.start, limit: self.limit }
    }
}

impl Display for Error {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Syntax(error) => write!(formatter, "byte {}: {}", error.span().start, error.message()),
            Self::TooLarge { offset, limit } => {
                write!(formatter, "byte {offset}: this frame is larger than the limit of {limit} bytes")
            }
            Self::TooDeep { offset } => {
                write!(formatter, "byte {offset}: this frame nests more than {MAX_DEPTH} levels deep")
            }
            Self::Cut { offset } => write!(formatter, "byte {offset}: the stream ends inside this frame"),
        }
    }
}

impl std::error::Error for Error {}
