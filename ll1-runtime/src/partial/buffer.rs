//! The bytes of a stream that have come, and have not been read yet.

use crate::error::Origin;
use crate::{Input, RawInput};
use alloc::string::String;
use alloc::vec::Vec;

/// The longest character.
const MAX_UTF8_LENGTH: usize = 4;

pub(super) struct Buffer {
    store: Store,
    /// Where the unread part starts in `store`. What is before it stays until the next chunk, as values borrow it.
    pub start: usize,
    /// Where the unread part starts in the stream.
    pub origin: Origin,
}

enum Store {
    Bytes(Vec<u8>),
    Text {
        text: String,
        /// The start of a character that the last chunk ended in, or of what is not UTF-8.
        undecoded: Vec<u8>,
    },
}

impl Buffer {
    pub fn new<I: Input + ?Sized>() -> Self {
        let store = match I::IS_TEXT {
            true => Store::Text { text: String::new(), undecoded: Vec::new() },
            false => Store::Bytes(Vec::new()),
        };
        Self { store, start: 0, origin: Origin::START }
    }

    /// Tells whether the unread part has moved in the store.
    pub fn push(&mut self, chunk: &[u8]) -> bool {
        // Moving no more bytes than have been read since the last move keeps the time linear.
        let dropped = if self.start >= self.unread().len() { core::mem::take(&mut self.start) } else { 0 };
        match &mut self.store {
            Store::Bytes(bytes) => {
                bytes.drain(..dropped);
                bytes.extend_from_slice(chunk);
            }
            Store::Text { text, undecoded } => {
                text.drain(..dropped);
                decode(text, undecoded, chunk);
            }
        }
        dropped > 0
    }

    pub fn unread(&self) -> RawInput<'_> {
        self.last(0)
    }

    /// The unread part, with this many bytes that were just read before it.
    pub fn last(&self, read: usize) -> RawInput<'_> {
        match &self.store {
            Store::Bytes(bytes) => RawInput::Bytes(&bytes[self.start - read..]),
            Store::Text { text, .. } => RawInput::Text(&text[self.start - read..]),
        }
    }

    /// Counts up to `length` bytes as read, but no part of a character.
    pub fn consume(&mut self, length: usize) {
        let (passed, mut origin) = (self.unread().slice(0..length), self.origin);
        origin.advance(passed);
        (self.start, self.origin) = (self.start + passed.len(), origin);
    }

    /// Whether the text is followed by bytes that are not UTF-8, so that it cannot grow.
    pub fn is_garbled(&self, has_ended: bool) -> bool {
        match &self.store {
            Store::Text { undecoded, .. } => has_ended && !undecoded.is_empty() || is_invalid(undecoded),
            Store::Bytes(_) => false,
        }
    }
}

fn is_invalid(bytes: &[u8]) -> bool {
    str::from_utf8(bytes).is_err_and(|error| error.error_len().is_some())
}

/// Appends `undecoded` and `chunk` to `text`, as far as they are UTF-8.
fn decode(text: &mut String, undecoded: &mut Vec<u8>, mut chunk: &[u8]) {
    while !undecoded.is_empty() {
        let Some((&byte, rest)) = chunk.split_first().filter(|_| !is_invalid(undecoded)) else { return };
        undecoded.push(byte);
        chunk = rest;
        if let Ok(character) = str::from_utf8(undecoded) {
            text.push_str(character);
            undecoded.clear();
        }
    }
    let valid = str::from_utf8(chunk).or_else(|error| str::from_utf8(&chunk[..error.valid_up_to()]));
    let valid = valid.unwrap_or_default();
    text.push_str(valid);
    undecoded.extend(chunk[valid.len()..].iter().take(MAX_UTF8_LENGTH));
}
