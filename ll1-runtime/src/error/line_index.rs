//! Lines and columns for any number of offsets, in any order.

use super::Locator;
use crate::{RawInput, Span};
use alloc::vec::Vec;

/// The distance between the offsets whose line and column are kept.
const STRIDE: usize = 128;

/// Finds the line and column of an offset in constant time, however long the line is.
///
/// It counts as [`Error`](crate::Error) does: lines end at `\n`, columns are characters, both start from 1,
/// and a byte order mark at the start does not count.
///
/// ```
/// # use ll1_runtime as ll1;
/// let input = "one\r\ntwö three";
/// let index = ll1::LineIndex::new(input);
/// assert_eq!(index.line_column(10), (2, 5));
/// assert_eq!(&input[index.line_span(1).unwrap().range()], "one");
/// ```
#[derive(Clone, Debug)]
pub struct LineIndex<'input> {
    input: RawInput<'input>,
    /// The line and column at each multiple of `STRIDE`.
    checkpoints: Vec<(usize, usize)>,
    line_starts: Vec<usize>,
}

impl<'input> LineIndex<'input> {
    /// Indexes `input`, in linear time.
    pub fn new(input: &'input str) -> Self {
        Self::index(RawInput::Text(input))
    }

    /// The same for the input of a grammar with `#![bytes]`, where each byte is a column.
    pub fn from_bytes(input: &'input [u8]) -> Self {
        Self::index(RawInput::Bytes(input))
    }

    fn index(input: RawInput<'input>) -> Self {
        let mut locator = Locator::new(input);
        let mut line_starts = alloc::vec![locator.start];
        for (offset, &byte) in input.as_bytes().iter().enumerate() {
            if byte == b'\n' {
                line_starts.push(offset + 1);
            }
        }
        let checkpoints =
            (0..=input.len() / STRIDE).map(|checkpoint| locator.locate(checkpoint * STRIDE)).collect();
        Self { input, checkpoints, line_starts }
    }

    /// The line and column of a byte offset. One inside a character counts as that character, and one past
    /// the end as the end.
    pub fn line_column(&self, offset: usize) -> (usize, usize) {
        let offset = self.input.clamp(Span::new(offset, offset)).start;
        let checkpoint = offset / STRIDE;
        Locator::resume(self.input, checkpoint * STRIDE, self.checkpoints[checkpoint]).locate(offset)
    }

    /// Where a line is, without its `\n` or `\r\n`. Lines count from 1.
    pub fn line_span(&self, line: usize) -> Option<Span> {
        let start = *self.line_starts.get(line.checked_sub(1)?)?;
        let end = match self.line_starts.get(line) {
            Some(&next) => next - if self.input.as_bytes()[..next].ends_with(b"\r\n") { 2 } else { 1 },
            None => self.input.len(),
        };
        Some(Span::new(start, end))
    }

    /// How many lines there are. After a final `\n` comes one more, which is empty.
    pub fn line_count(&self) -> usize {
        self.line_starts.len()
    }
}
