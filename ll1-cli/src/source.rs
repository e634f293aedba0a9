//! Files as text, and places in them.

use std::fmt;
use std::ops::Range;
use std::rc::Rc;

pub struct SourceFile {
    /// Its path, as messages show it.
    pub name: String,
    /// With no byte order mark, and each line ended by `\n`.
    pub text: String,
    line_starts: Vec<usize>,
}

/// Some bytes of a file. It prints as `file:line`, with no folders, so that no output depends on where it is made.
#[derive(Clone)]
pub struct Place {
    pub file: Rc<SourceFile>,
    pub range: Range<usize>,
}

impl SourceFile {
    pub fn new(name: impl Into<String>, text: &str) -> Rc<Self> {
        let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
        let line_starts = [0].into_iter().chain(text.match_indices('\n').map(|(end, _)| end + 1)).collect();
        Rc::new(Self { name: name.into(), text, line_starts })
    }

    /// The number of the line that holds an offset, from 1, and where that line starts.
    pub fn line(&self, offset: usize) -> (usize, usize) {
        let line = self.line_starts.partition_point(|&start| start <= offset);
        (line, self.line_starts[line - 1])
    }

    pub fn base_name(&self) -> &str {
        self.name.rsplit(['/', '\\']).next().unwrap_or(&self.name)
    }
}

impl Place {
    pub fn new(file: &Rc<SourceFile>, range: Range<usize>) -> Self {
        Self { file: Rc::clone(file), range }
    }

    pub fn line_column(&self) -> (usize, usize) {
        let (line, start) = self.file.line(self.range.start);
        (line, 1 + self.file.text[start..self.range.start].chars().count())
    }
}

impl fmt::Display for Place {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}:{}", self.file.base_name(), self.file.line(self.range.start).0)
    }
}

impl fmt::Debug for Place {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}
