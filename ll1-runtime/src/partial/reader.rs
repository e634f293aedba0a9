//! The reader of chunks.

use super::Piece;
use super::buffer::Buffer;
use super::extent::{Extent, ExtentSearch};
use super::lead_in::{LeadIn, lead_in};
use super::watch::Watch;
use crate::error::Locator;
use crate::lexer::{Memory, Window};
use crate::{Error, ErrorKind, Input, RawTable, Span, Token};
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

/// Holds a stream that arrives in chunks, for the `parse_next` of a grammar with `#![partial]`.
///
/// [`push`](Self::push) a chunk, then call `parse_next(&mut reader)` until it gives `Ok(None)`. At the end of the
/// stream, [`finish`](Self::finish) and do the same once more. How the stream is cut into chunks changes no value
/// and no error. `I` is `str`, or `[u8]` for a grammar with `#![bytes]`.
pub struct ChunkReader<I: ?Sized = str> {
    stream: Stream,
    input: PhantomData<fn() -> *const I>,
}

/// The part of a reader that does not depend on the type of its input, so that its code is compiled once.
struct Stream {
    buffer: Buffer,
    limit: usize,
    has_ended: bool,
    /// The table and the rule that `stage` is for.
    goal: Option<(&'static RawTable<'static>, u16)>,
    stage: Stage,
    value_offset: u64,
    /// Like `stage`, it counts offsets from the start of the buffer's store.
    memory: Memory,
    /// The memory's lexemes of the last whole value, counted from its start.
    lexemes: Vec<(u16, Token)>,
}

#[expect(
    clippy::large_enum_variant,
    reason = "a reader has one, and a box would be allocated for each value"
)]
enum Stage {
    /// Before a value's first token. What is skipped here is dropped at once, and does not count for the limit.
    Between(Option<Watch>),
    Within(ExtentSearch),
    /// The unread input starts with an error, and the actions before it have run.
    Broken(Cut),
}

/// Where to cut a piece out of the unread input.
#[derive(Clone, Copy)]
struct Cut {
    length: usize,
    is_whole: bool,
}

impl<I: Input + ?Sized> ChunkReader<I> {
    /// A reader with a limit of 16 MiB.
    pub fn new() -> Self {
        Self::with_limit(16 << 20)
    }

    /// A reader that refuses a value of more than `limit` bytes, with [`ErrorKind::TooLarge`].
    ///
    /// What must be read after a value to know that it has ended counts too. Text that is skipped before it
    /// does not, but no single match of a `skip` may be longer.
    pub fn with_limit(limit: usize) -> Self {
        let (buffer, stage) = (Buffer::new::<I>(), Stage::Between(None));
        let stream = Stream {
            buffer,
            limit,
            has_ended: false,
            goal: None,
            stage,
            value_offset: 0,
            memory: Memory::default(),
            lexemes: Vec::new(),
        };
        Self { stream, input: PhantomData }
    }

    /// Appends a chunk. Text may be cut anywhere, even inside a character.
    ///
    /// # Panics
    ///
    /// After [`finish`](Self::finish).
    #[track_caller]
    pub fn push(&mut self, chunk: impl AsRef<[u8]>) {
        assert!(!self.stream.has_ended, "a chunk was pushed after `finish`");
        self.stream.push(chunk.as_ref());
    }

    /// Says that the stream has ended. A value that could have gone on is then whole, one that is cut short is an
    /// error, and `Ok(None)` means that nothing but skipped text was left.
    pub fn finish(&mut self) {
        self.stream.has_ended = true;
    }

    /// Where the last value starts in the stream, in bytes. The spans in its actions count from there.
    pub fn value_offset(&self) -> u64 {
        self.stream.value_offset
    }

    /// Where the [unread](Self::unread) input starts in the stream, in bytes.
    pub fn offset(&self) -> u64 {
        self.stream.buffer.origin.offset
    }

    /// The input that has come, and that no value has taken.
    pub fn unread(&self) -> &I {
        I::from_raw(self.stream.buffer.unread())
    }

    /// Passes over the first `length` bytes of the [unread](Self::unread) input, or as many as there are: a body
    /// that you read yourself, or a record with an error. The next value starts after them.
    pub fn consume(&mut self, length: usize) {
        if length > 0 {
            self.stream.consume(length);
        }
    }

    /// How many bytes the lexer has read to find where values end, counting each time.
    #[doc(hidden)]
    pub fn work(&self) -> u64 {
        self.stream.memory.work
    }

    /// The next value's piece, or that of an error in it.
    #[doc(hidden)]
    pub fn next_piece(
        &mut self,
        table: &'static RawTable<'static>,
        rule: u16,
    ) -> Result<Option<Piece<'_, I>>, Error> {
        let stream = &mut self.stream;
        if !stream.goal.is_some_and(|goal| core::ptr::eq(goal.0, table) && goal.1 == rule) {
            // The rules of one grammar share a lexer, and so what is known of it.
            if !stream.goal.is_some_and(|goal| core::ptr::eq(goal.0, table)) {
                stream.memory.clear();
            }
            (stream.goal, stream.stage) = (Some((table, rule)), Stage::Between(None));
        }
        let was_broken = matches!(stream.stage, Stage::Broken(_));
        let Some(cut) = stream.next_cut(table, rule)? else { return Ok(None) };
        let origin = stream.buffer.origin;
        if cut.is_whole {
            stream.value_offset = origin.offset;
            stream.keep_lexemes(cut.length);
            stream.consume(cut.length);
        } else {
            stream.stage = Stage::Broken(cut);
            stream.lexemes.clear();
        }
        let text = stream.buffer.last(if cut.is_whole { cut.length } else { 0 }).slice(0..stream.limit);
        let piece = Piece::new(Window { text, start: 0, lexemes: &stream.lexemes }, cut.length, origin);
        if was_broken {
            Err(piece.place(table.first_error(rule, piece.source(), None)))
        } else {
            Ok(Some(piece))
        }
    }
}

impl Stream {
    fn push(&mut self, chunk: &[u8]) {
        // Reading the unread part again costs no more than moving it did.
        if self.buffer.push(chunk) {
            self.memory.clear();
            if !matches!(self.stage, Stage::Broken(_)) {
                self.stage = Stage::Between(None);
            }
        }
    }

    /// Moves the memory's lexemes in the next `length` bytes to `lexemes`.
    fn keep_lexemes(&mut self, length: usize) {
        let start = self.buffer.start;
        let inside = self.memory.lexemes.iter().filter(|(_, it)| (start..start + length).contains(&it.start));
        self.lexemes.clear();
        self.lexemes.extend(
            inside.map(|&(set, it)| (set, Token { start: it.start - start, end: it.end - start, ..it })),
        );
        self.lexemes.sort_unstable_by_key(|&(set, token)| (token.start, set));
    }

    fn consume(&mut self, length: usize) {
        self.buffer.consume(length);
        self.memory.lexemes.clear();
        self.stage = Stage::Between(None);
    }

    /// No stage sees more than `limit` bytes, so it makes no difference how many more have come.
    fn next_cut(&mut self, table: &'static RawTable<'static>, rule: u16) -> Result<Option<Cut>, Error> {
        loop {
            let unread = self.buffer.unread();
            let (start, end) = (self.buffer.start, self.buffer.start.saturating_add(self.limit));
            let window = self.buffer.last(start).slice(0..end);
            let is_garbled = self.buffer.is_garbled(self.has_ended);
            let is_final = (self.has_ended || is_garbled) && window.len() == start + unread.len();
            let needed = match &mut self.stage {
                Stage::Between(_) if self.buffer.origin.offset == 0 && unread.bom_length() > 0 => {
                    self.consume(unread.bom_length());
                    continue;
                }
                Stage::Between(watch) => {
                    match lead_in(table, rule, watch, window, (is_final, start..end), &mut self.memory) {
                        LeadIn::Blank(blank_end) => {
                            self.consume(blank_end - start);
                            continue;
                        }
                        LeadIn::Value => {
                            self.stage = Stage::Within(ExtentSearch::new(table, rule, start));
                            continue;
                        }
                        LeadIn::Open { needed } => needed,
                    }
                }
                Stage::Within(search) => {
                    let mut extent = search.resume(window, false, &mut self.memory);
                    let ends_here = is_final && matches!(extent, Extent::Open { needed } if needed <= end);
                    if ends_here {
                        extent = search.resume(window, true, &mut self.memory);
                    }
                    let cut = |offset, is_whole| Ok(Some(Cut { length: offset - start, is_whole }));
                    match extent {
                        Extent::Whole(offset) => return cut(offset, true),
                        Extent::Broken(offset) if !(ends_here && is_garbled) => return cut(offset, false),
                        Extent::Open { needed } => needed,
                        _ => {
                            self.stage = Stage::Between(None);
                            0
                        }
                    }
                }
                Stage::Broken(cut) => return Ok(Some(*cut)),
            };
            return if needed > end || unread.len() > self.limit {
                let message = format!("this value is larger than the reader's limit of {} bytes", self.limit);
                Err(self.error(ErrorKind::TooLarge, 0, message))
            } else if is_garbled {
                Err(self.error(ErrorKind::InvalidToken, unread.len(), "the input is not UTF-8".into()))
            } else {
                Ok(None)
            };
        }
    }

    /// An error at `offset` of the unread input.
    fn error(&self, kind: ErrorKind, offset: usize, message: String) -> Error {
        let unread = self.buffer.unread();
        self.buffer.origin.place(unread, Locator::new(unread).error(kind, Span::new(offset, offset), message))
    }
}

impl<I: Input + ?Sized> Default for ChunkReader<I> {
    fn default() -> Self {
        Self::new()
    }
}

impl<I: ?Sized> fmt::Debug for ChunkReader<I> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Stream { buffer, limit, has_ended, .. } = &self.stream;
        (formatter.debug_struct("ChunkReader"))
            .field("offset", &buffer.origin.offset)
            .field("unread", &buffer.unread().len())
            .field("limit", limit)
            .field("has_ended", has_ended)
            .finish()
    }
}
