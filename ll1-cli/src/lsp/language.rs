//! The grammar that is served, and the files that it comes from.

use super::outline::Outline;
use crate::diagnostic::{Diagnostic, Draw, Failure, Level};
use crate::grammar_file::ReadOptions;
use crate::invocation::Parser;
use crate::runnable::Runnable;
use ll1_core::compile::Spec;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

pub struct Language {
    pub spec: Spec,
    pub parser: Parser,
    pub outline: Outline,
}

/// A file, with its length and the time of its last change.
type Stamp = (PathBuf, Option<(u64, Option<SystemTime>)>);

pub struct GrammarWatch<'a> {
    path: &'a Path,
    start: Option<&'a str>,
    options: &'a ReadOptions,
    /// As they were at the last `load`.
    stamps: Vec<Stamp>,
}

impl<'a> GrammarWatch<'a> {
    pub fn new(path: &'a Path, start: Option<&'a str>, options: &'a ReadOptions) -> Self {
        Self { path, start, options, stamps: Vec::new() }
    }

    /// Those of the grammar and of `--with`. A lexer grammar or a part is likely to lie beside it, with the same ending.
    fn stamps(&self) -> Vec<Stamp> {
        let folder = Path::new(".").join(self.path.parent().unwrap_or(Path::new("")));
        let ending = self.path.extension().filter(|&ending| ending == "rs" || ending == "g4");
        let beside = ending.and_then(|_| folder.read_dir().ok()).into_iter().flatten().flatten();
        let mut paths =
            Vec::from_iter(beside.map(|entry| entry.path()).filter(|it| it.extension() == ending));
        paths.sort();
        let stamp = |path: PathBuf| {
            let stamp = path.metadata().ok().map(|it| (it.len(), it.modified().ok()));
            (path, stamp)
        };
        paths.into_iter().chain([self.path.into()]).chain(self.options.with.clone()).map(stamp).collect()
    }

    pub fn has_changed(&self) -> bool {
        self.stamps() != self.stamps
    }

    /// Fails with the first error.
    pub fn load(&mut self) -> Result<Language, String> {
        self.stamps = self.stamps();
        self.read().map_err(|Failure(all)| {
            all.iter()
                .find(|it| it.level == Level::Error)
                .or(all.first())
                .map(Diagnostic::line)
                .unwrap_or_default()
        })
    }

    fn read(&self) -> Result<Language, Failure> {
        let Runnable { spec, parser, start, labels, .. } =
            Runnable::open(self.path, self.options, self.start)?;
        let refusal = match start.index() {
            _ if spec.lexer.is_bytes => "an editor sends text, and it has `#![bytes]`",
            1.. => "`--start` is for an imported grammar here; this one starts at its first rule",
            0 => return Ok(Language { outline: Outline::new(&spec, &labels), spec, parser }),
        };
        Err(Diagnostic::plain(refusal).into())
    }
}
