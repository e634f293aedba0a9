//! The command line, and the files that it names.

use crate::output::fail;
use std::fs;
use std::path::{Path, PathBuf};

pub const USAGE: &str = "\
usage: cargo run --release -- [OPTION]... [SUITE]... [FILE or DIR]...

  --only NAME    only the entries whose name starts so; may repeat
  --rounds N     how often each entry runs (default 30)
  --median       report the median round, not the best
  --plain        only the inputs as they are: no minified or random JSON";

pub const FILE_SEPARATOR: char = '\0';

/// A text to measure on. It is leaked, so that values may borrow from it without a lifetime.
pub struct Input {
    pub name: String,
    pub text: &'static str,
}

impl Input {
    pub fn new(name: &str, text: String) -> Self {
        Self { name: name.to_owned(), text: text.leak() }
    }

    /// Several files as one input, with `FILE_SEPARATOR` between them.
    pub fn joined(files: &[String]) -> Self {
        Self::new(&format!("{} files", files.len()), files.join(&FILE_SEPARATOR.to_string()))
    }
}

#[derive(Default)]
pub struct Options {
    pub suites: Vec<String>,
    pub files: Vec<PathBuf>,
    pub only: Vec<String>,
    pub rounds: usize,
    pub median: bool,
    pub plain: bool,
}

impl Options {
    pub fn parse(mut arguments: impl Iterator<Item = String>, suites: &[&str]) -> Result<Self, String> {
        let mut options = Self { rounds: 30, ..Self::default() };
        while let Some(argument) = arguments.next() {
            match argument.as_str() {
                "--only" => options.only.push(arguments.next().ok_or("--only needs a name")?),
                "--rounds" => {
                    let rounds = arguments.next().and_then(|number| number.parse().ok());
                    options.rounds =
                        rounds.filter(|&rounds| rounds > 0).ok_or("--rounds needs a number from 1")?;
                }
                "--median" => options.median = true,
                "--plain" => options.plain = true,
                name if suites.contains(&name) => options.suites.push(argument),
                path if Path::new(path).is_file() => options.files.push(argument.into()),
                path if Path::new(path).is_dir() => {
                    let entries = fs::read_dir(path).map_err(|error| format!("{path}: {error}"))?;
                    let mut files: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).collect();
                    if files.is_empty() {
                        return Err(format!("{path} is empty"));
                    }
                    files.sort();
                    options.files.append(&mut files);
                }
                other => return Err(format!("`{other}` is no option, suite, file or directory")),
            }
        }
        Ok(options)
    }

    pub fn includes(&self, entry: &str) -> bool {
        self.only.is_empty() || self.only.iter().any(|start| entry.starts_with(start))
    }

    pub fn files_of(&self, extension: &str) -> impl Iterator<Item = &PathBuf> {
        self.files.iter().filter(move |path| path.extension().is_some_and(|own| own == extension))
    }

    /// The texts of the files with this extension among the given paths and under them, but for those that are not UTF-8.
    pub fn texts_below(&self, extension: &str) -> Vec<String> {
        let failed =
            |path: &Path, error: std::io::Error| -> ! { fail(&format!("{}: {error}", path.display())) };
        let (mut pending, mut texts) = (self.files.clone(), Vec::new());
        while let Some(path) = pending.pop() {
            if path.is_dir() {
                let entries = fs::read_dir(&path).unwrap_or_else(|error| failed(&path, error));
                pending.extend(entries.flatten().map(|entry| entry.path()));
            } else if path.extension().is_some_and(|own| own == extension) {
                texts.extend(String::from_utf8(fs::read(&path).unwrap_or_else(|error| failed(&path, error))));
            }
        }
        texts
    }

    /// The given files with this extension; if there are none, what `make` gives.
    pub fn inputs(&self, extension: &str, make: impl FnOnce() -> Vec<Input>) -> Vec<Input> {
        let read = |path: &PathBuf| match fs::read_to_string(path) {
            Ok(text) => Input::new(&path.file_stem().unwrap_or_default().to_string_lossy(), text),
            Err(error) => fail(&format!("{}: {error}", path.display())),
        };
        let inputs: Vec<Input> = self.files_of(extension).map(read).collect();
        if inputs.is_empty() { make() } else { inputs }
    }
}
