//! Places in a stream whose start is no longer at hand.

use super::Error;
use crate::{RawInput, Span};
use alloc::format;

/// Where some part of a stream starts.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Origin {
    pub offset: u64,
    line: usize,
    column: usize,
}

impl Origin {
    pub const START: Self = Self { offset: 0, line: 1, column: 1 };

    /// Moves past `passed`.
    pub fn advance(&mut self, passed: RawInput<'_>) {
        let bytes = passed.as_bytes();
        let mut line_start = if self.offset == 0 { passed.bom_length() } else { 0 };
        self.offset += bytes.len() as u64;
        if let Some(last) = bytes.iter().rposition(|&byte| byte == b'\n') {
            self.line = self.line.saturating_add(1 + count_line_ends(&bytes[..last]));
            (self.column, line_start) = (1, last + 1);
        }
        self.column = self.column.saturating_add(match passed.slice(line_start..bytes.len()) {
            RawInput::Text(text) => text.chars().count(),
            RawInput::Bytes(bytes) => bytes.len(),
        });
    }

    /// Turns an error in `part`, which starts here, into one in the stream.
    pub fn place(mut self, part: RawInput<'_>, mut error: Error) -> Error {
        let details = &mut *error.0;
        // The error's column leaves out a first U+FEFF, which is a character like any other inside a stream.
        if self.offset > 0 && part.bom_length() > 0 && details.span.start > 0 {
            self.column = self.column.saturating_add(1);
        }
        let offset = usize::try_from(self.offset).unwrap_or(usize::MAX);
        let edits = details.edits.iter_mut().map(|edit| &mut edit.span);
        for span in
            [&mut details.span, &mut details.summary_span].into_iter().chain(&mut details.opener).chain(edits)
        {
            *span = Span::new(offset.saturating_add(span.start), offset.saturating_add(span.end));
        }
        (details.line, details.column) = self.shift((details.line, details.column));
        details.summary_line = self.shift((details.summary_line, 1)).0;
        details.refresh_message();
        let in_message = |(line, column)| format!("at {line}:{column},");
        if let Some(old) = details.mention
            && let Some(start) = details.message.rfind(&in_message(old))
        {
            let new = *details.mention.insert(self.shift(old));
            details.message.replace_range(start..start + in_message(old).len(), &in_message(new));
        }
        error
    }

    fn shift(self, (line, column): (usize, usize)) -> (usize, usize) {
        let column = if line == 1 { self.column.saturating_add(column - 1) } else { column };
        (self.line.saturating_add(line - 1), column)
    }
}

/// Counts that fit in a byte let the compiler compare a whole vector at a time.
fn count_line_ends(bytes: &[u8]) -> usize {
    let count = |chunk: &[u8]| chunk.iter().fold(0_u8, |count, &byte| count + u8::from(byte == b'\n'));
    bytes.chunks(128).map(|chunk| usize::from(count(chunk))).sum()
}
