//! Files as text, and places in them.

use crate::diagnostic::Diagnostic;
use crate::encoding;
use std::fmt;
use std::fs::File;
use std::io::{self, Read};
use std::ops::Range;
use std::path::Path;
use std::rc::Rc;

/// The bytes of one grammar file.
pub const MAX_GRAMMAR_SIZE: u64 = 64 << 20;
/// The bytes of an input. A tree's offsets have 32 bits.
pub const MAX_INPUT_SIZE: u64 = 1 << 30;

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

    pub fn read(path: &Path, limit: u64) -> Result<Rc<Self>, Diagnostic> {
        Ok(Self::new(name_of(path), &decode(path, read_bytes(path, limit)?)?))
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

pub fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub fn name_of(path: &Path) -> String {
    if is_standard_input(path) { "<stdin>".to_owned() } else { path.display().to_string() }
}

pub fn read_bytes(path: &Path, limit: u64) -> Result<Vec<u8>, Diagnostic> {
    let refuse = |cause: String| Diagnostic::plain(format!("{}: {cause}", name_of(path)));
    let too_large = || refuse(format!("the file passes the limit of {} MiB", limit >> 20));
    let mut bytes = Vec::new();
    let read = if is_standard_input(path) {
        io::stdin().take(limit + 1).read_to_end(&mut bytes)
    } else if path.metadata().is_ok_and(|metadata| metadata.len() > limit) {
        return Err(too_large());
    } else {
        File::open(path).and_then(|file| file.take(limit + 1).read_to_end(&mut bytes))
    };
    read.map_err(|cause| refuse(format!("cannot read the file: {cause}")))?;
    if bytes.len() as u64 > limit { Err(too_large()) } else { Ok(bytes) }
}

pub fn decode(path: &Path, bytes: Vec<u8>) -> Result<String, Diagnostic> {
    encoding::decode(bytes).map_err(|((line, column), cause)| {
        Diagnostic::plain(format!("{}:{line}:{column}: {cause}", name_of(path)))
    })
}
