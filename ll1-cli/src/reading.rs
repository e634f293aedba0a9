//! Reads files and standard input.

use crate::diagnostic::Diagnostic;
use crate::encoding;
use crate::source::SourceFile;
use crate::terminal::visible;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::rc::Rc;

/// The bytes of one grammar file.
pub const MAX_GRAMMAR_SIZE: u64 = 64 << 20;
/// The bytes of an input. A tree's offsets have 32 bits.
pub const MAX_INPUT_SIZE: u64 = 1 << 30;

impl SourceFile {
    pub fn read(path: &Path, limit: u64) -> Result<Rc<Self>, Diagnostic> {
        Ok(Self::new(name_of(path), &decode(path, read_bytes(path, limit)?)?))
    }
}

pub fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// A path as messages show it.
pub fn name_of(path: &Path) -> String {
    if is_standard_input(path) { "<stdin>".to_owned() } else { visible(&path.to_string_lossy()).into_owned() }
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
