//! Lines and columns for errors.

use crate::RawInput;

/// Finds lines and columns from the place that it found last, so that errors in order cost one pass.
pub(crate) struct Locator<'a> {
    pub input: RawInput<'a>,
    /// Where the text starts: past a byte order mark.
    pub start: usize,
    offset: usize,
    line: usize,
    column: usize,
}

impl<'a> Locator<'a> {
    pub fn new(input: RawInput<'a>) -> Self {
        let start = input.bom_length();
        Self { input, start, offset: start, line: 1, column: 1 }
    }

    /// Goes on from an offset that was located before.
    pub fn resume(input: RawInput<'a>, offset: usize, (line, column): (usize, usize)) -> Self {
        let fresh = Self::new(input);
        Self { offset: offset.max(fresh.start), line, column, ..fresh }
    }

    /// The line and column of an offset, each from 1.
    pub fn locate(&mut self, offset: usize) -> (usize, usize) {
        let bytes = self.input.as_bytes();
        let target = offset.min(bytes.len()).max(self.start);
        let is_character = |offset: usize| self.input.is_boundary(offset);
        let mut left_line = false;
        // Back to the target or, if that is on an earlier line, to the start of its line.
        while self.offset > target || left_line && self.offset > self.start && bytes[self.offset - 1] != b'\n'
        {
            self.offset -= 1;
            if bytes[self.offset] == b'\n' {
                (self.line, self.column, left_line) = (self.line - 1, 1, true);
            } else if !left_line {
                self.column -= usize::from(is_character(self.offset));
            }
        }
        let passed = &bytes[self.offset..target];
        let line_ends = count(passed, 0xFF, b'\n');
        let last_end = if line_ends > 0 { passed.iter().rposition(|&byte| byte == b'\n') } else { None };
        let on_last_line = last_end.map_or(passed, |end| &passed[end + 1..]);
        self.line += line_ends;
        self.column = if line_ends > 0 { 1 } else { self.column };
        self.column += on_last_line.len();
        if let RawInput::Text(_) = self.input {
            // Each later byte of a character starts with the bits 10.
            self.column -= count(on_last_line, 0xC0, 0x80);
        }
        self.offset = target;
        (self.line, self.column)
    }
}

/// How many bytes have these `bits` under `mask`. Summing each chunk in a byte lets the compiler use vectors.
#[inline(never)]
fn count(bytes: &[u8], mask: u8, bits: u8) -> usize {
    let in_chunk = |chunk: &[u8]| chunk.iter().fold(0, |sum: u8, &byte| sum + u8::from(byte & mask == bits));
    bytes.chunks(224).map(|chunk| usize::from(in_chunk(chunk))).sum()
}

#[cfg(test)]
mod tests {
    use super::Locator;

    #[test]
    fn the_order_of_questions_does_not_matter() {
        let input = "\u{FEFF}aé\r\n\n界b\nc";
        let places =
            [(0, 1, 1), (3, 1, 1), (4, 1, 2), (6, 1, 3), (8, 2, 1), (9, 3, 1), (12, 3, 2), (15, 4, 2)];
        for (before, ..) in places {
            for (offset, line, column) in places {
                let mut locator = Locator::new(input.into());
                locator.locate(before);
                assert_eq!(locator.locate(offset), (line, column), "{offset} after {before}");
            }
        }
    }
}
