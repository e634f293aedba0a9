//! Places as editors and the Language Server Protocol count them.

use alloc::vec::Vec;

/// What a column counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ColumnUnit {
    /// The bytes of UTF-8.
    Bytes,
    /// Unicode scalar values, as `char`s are.
    Characters,
    /// The code units of UTF-16, which the protocol counts unless another unit is agreed on.
    Utf16,
}

/// Turns byte offsets into lines and columns and back, in logarithmic time however long a line is.
///
/// Both count from 0, and a line ends at `\n`, `\r\n` or `\r`. It does not borrow the text.
///
/// ```
/// # use ll1_runtime as ll1;
/// let positions = ll1::Positions::new("one\r🦀 two", ll1::ColumnUnit::Utf16);
/// assert_eq!(positions.line_column(9), (1, 3));
/// assert_eq!(positions.offset(1, 3), 9);
/// ```
#[derive(Clone, Debug)]
pub struct Positions {
    /// Each without its line end.
    lines: Vec<Ends>,
    /// The characters beyond ASCII, in order.
    wide: Vec<Wide>,
}

/// Where something starts and ends.
type Ends = (usize, usize);

#[derive(Clone, Copy, Debug, Default)]
struct Wide {
    bytes: Ends,
    /// From the start of the text.
    units: Ends,
}

impl Positions {
    /// Indexes `text`, in linear time.
    pub fn new(text: &str, unit: ColumnUnit) -> Self {
        let (bytes, mut lines, mut wide, mut line) = (text.as_bytes(), Vec::new(), Vec::<Wide>::new(), 0);
        for (offset, character) in text.char_indices().filter(|&(_, it)| !(' '..='~').contains(&it)) {
            let (length, units) = match (character, unit) {
                ('\n' | '\r', _) if offset >= line => {
                    lines.push((line, offset));
                    line = offset + if bytes[offset..].starts_with(b"\r\n") { 2 } else { 1 };
                    continue;
                }
                (..'\u{80}', _) => continue,
                (_, ColumnUnit::Bytes) => (character.len_utf8(), character.len_utf8()),
                (_, ColumnUnit::Characters) => (character.len_utf8(), 1),
                (_, ColumnUnit::Utf16) => (character.len_utf8(), character.len_utf16()),
            };
            let last = wide.last().copied().unwrap_or_default();
            let start = last.units.1 + offset - last.bytes.1;
            wide.push(Wide { bytes: (offset, offset + length), units: (start, start + units) });
        }
        lines.push((line, text.len()));
        Self { lines, wide }
    }

    /// The line and the column of a byte offset. One inside a character or a line end counts as the start of that, and
    /// one past the text as its end.
    pub fn line_column(&self, offset: usize) -> (usize, usize) {
        let line = self.lines.partition_point(|&(start, _)| start <= offset) - 1;
        let (start, end) = self.lines[line];
        (line, self.units_before(offset.min(end)) - self.units_before(start))
    }

    /// The byte offset of a line and a column. A column inside a character counts as the start of that, one past its line
    /// as the end of the line, and a line past the text as the end of the text.
    pub fn offset(&self, line: usize, column: usize) -> usize {
        let Some(&(start, end)) = self.lines.get(line) else { return self.lines[self.lines.len() - 1].1 };
        let units = self.units_before(start).saturating_add(column).min(self.units_before(end));
        self.convert(units, |wide| (wide.units, wide.bytes))
    }

    fn units_before(&self, offset: usize) -> usize {
        self.convert(offset, |wide| (wide.bytes, wide.units))
    }

    /// `ends` gives those of a character in the measure of `place`, and in the other.
    fn convert(&self, place: usize, ends: fn(Wide) -> (Ends, Ends)) -> usize {
        let before = &self.wide[..self.wide.partition_point(|&wide| ends(wide).0.0 < place)];
        let ((_, own_end), (start, end)) = ends(before.last().copied().unwrap_or_default());
        place.checked_sub(own_end).map_or(start, |rest| end + rest)
    }
}
