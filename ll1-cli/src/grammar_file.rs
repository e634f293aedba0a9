//! A grammar file of any format.

use crate::diagnostic::{Diagnostic, Draw, Failure, Level};
use crate::import::{self, Import, LalrpopOptions, Reader, Release, Whitespace};
use crate::invocation::Invocation;
use crate::parts::{self, Library, Package};
use crate::reading::{MAX_GRAMMAR_SIZE, is_standard_input};
use crate::rust_file::{Call, RustFile};
use crate::source::{Place, SourceFile};
use ll1_codegen::{Diagnostics, Part};
use ll1_core::textbook::{Located, OtherFormat, other_format, read_textbook, replace_empty_mark};
use std::collections::BTreeMap;
use std::num::NonZero;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// Rust source with `grammar!`
    Rust,
    /// Plain BNF, such as `S -> a S b | ε`
    Textbook,
    /// ANTLR 4
    Antlr,
    /// yacc or Bison
    Yacc,
    /// EBNF in the style of the W3C, ISO or Wirth
    Ebnf,
    /// ABNF, as in RFCs
    Abnf,
    /// The grammar of a pest parser
    Pest,
    /// The grammar of a lalrpop parser, with its types and actions
    Lalrpop,
}

#[derive(Clone, Default, clap::Args)]
#[command(next_help_heading = "Reading the grammar")]
pub struct ReadOptions {
    /// The format of the grammar, if its extension and its text do not tell
    #[arg(long, value_name = "FORMAT")]
    pub format: Option<Format>,

    /// What a file in the textbook notation writes for the empty word, such as `#` or `e`
    #[arg(long, visible_alias = "epsilon", value_name = "MARK", allow_hyphen_values = true)]
    pub empty: Option<String>,

    /// Whether an EBNF grammar skips white space, in place of a guess
    #[arg(long, value_name = "WHAT")]
    pub whitespace: Option<Whitespace>,

    /// Which `grammar!` to take from a Rust file that has several, counted from 1
    #[arg(long, value_name = "N")]
    pub nth: Option<NonZero<usize>>,

    /// A Rust file with parts that the grammar uses, if they are outside its package
    #[arg(long, value_name = "FILE")]
    pub with: Vec<PathBuf>,
}

pub struct GrammarFile {
    path: PathBuf,
    pub source: Rc<SourceFile>,
    pub format: Format,
    /// Whether an import is for the compiler, so that it may need Rust to run.
    pub is_built: bool,
    whitespace: Option<Whitespace>,
    nth: Option<NonZero<usize>>,
    with: Vec<PathBuf>,
}

/// The grammars of a file, ready for the macro's code.
#[derive(Default)]
pub struct Loaded {
    /// Those that `--nth` leaves have their parts in them.
    pub invocations: Vec<Invocation>,
    /// Where the file's own `rules!` stand.
    pub rules: Vec<Range<usize>>,
    /// What reading the file left out or has doubts about, each on one line.
    pub warnings: Vec<Diagnostic>,
    /// For an import: where each rule stands in the file.
    pub origins: BTreeMap<String, Place>,
}

impl GrammarFile {
    pub fn open(path: &Path, options: &ReadOptions) -> Result<Self, Diagnostic> {
        let mut source = SourceFile::read(path, MAX_GRAMMAR_SIZE)?;
        let format = options.format.unwrap_or_else(|| detect(path, &source.text));
        if options.whitespace.is_some() && format != Format::Ebnf {
            return Err(source.error("`--whitespace` is for a file in EBNF, which `--format ebnf` can say"));
        }
        if let Some(mark) = &options.empty {
            if format != Format::Textbook {
                return Err(source.error("`--empty` is for a file in the textbook notation"));
            } else if let Some(text) = replace_empty_mark(&source.text, mark) {
                source = SourceFile::new(&source.name, &text);
            }
        }
        Ok(Self {
            path: path.to_owned(),
            source,
            format,
            is_built: false,
            whitespace: options.whitespace,
            nth: options.nth,
            with: options.with.clone(),
        })
    }

    /// Only an import can give a grammar another first rule.
    pub fn check_start(&self, start: Option<&str>) -> Result<(), Diagnostic> {
        let message = "`--start` is for an imported grammar here; this one starts at its first rule";
        if start.is_none() || self.is_imported() { Ok(()) } else { Err(self.source.error(message)) }
    }

    fn doubts(&self, located: &Located, keep: fn(bool) -> bool) -> Vec<Diagnostic> {
        let doubts = located.doubts(&self.source.text).into_iter().filter(|doubt| keep(doubt.is_likely));
        doubts
            .map(|doubt| {
                Diagnostic::warning(Place::new(&self.source, doubt.span.range()), doubt.line()).brief()
            })
            .collect()
    }

    pub fn import(&self, start: Option<&str>) -> Result<Import, Failure> {
        let beside = |name: &str| {
            let folder =
                self.path.parent().filter(|_| !is_standard_input(&self.path)).unwrap_or(Path::new(""));
            // ANTLR's build tools look for imported grammars in `imports`.
            let found = find_file(folder, name).or_else(|| find_file(&folder.join("imports"), name));
            SourceFile::read(&found.unwrap_or_else(|| folder.join(name)), MAX_GRAMMAR_SIZE)
        };
        let located =
            (self.format == Format::Textbook).then(|| read_textbook_file(&self.source)).transpose()?;
        let mut warnings = located.as_ref().map(|located| self.doubts(located, |_| true)).unwrap_or_default();
        let reader = match (self.format, &located) {
            (_, Some(located)) => Reader::Textbook(located),
            (Format::Antlr, _) => Reader::Antlr(&beside),
            (Format::Yacc, _) => Reader::Yacc,
            (Format::Ebnf, _) => Reader::Ebnf(self.whitespace),
            (Format::Abnf, _) => Reader::Abnf,
            (Format::Pest, _) => Reader::Pest,
            (Format::Lalrpop, _) => {
                let requirement = Package::around(&self.path).and_then(|it| it.requirement("lalrpop-util"));
                let release = requirement.map_or(Release::LATEST, |it| Release::of(&it));
                Reader::Lalrpop(LalrpopOptions { release, is_built: self.is_built })
            }
            _ => return Err(self.source.error("a Rust file needs no import").into()),
        };
        let import = import::import(&self.source, reader, start)?;
        warnings.extend(import.warnings.iter().map(Diagnostic::brief));
        Ok(Import { warnings, ..import })
    }

    /// An imported grammar is made to start at `start`. No other is changed.
    pub fn load(&self, start: Option<&str>) -> Result<Loaded, Failure> {
        match self.format {
            Format::Rust => Ok(self.load_rust()?),
            Format::Textbook => {
                // The macro warns of the likely doubts itself.
                let warnings = self.doubts(&read_textbook_file(&self.source)?, |is_likely| !is_likely);
                Ok(Loaded {
                    invocations: vec![Invocation::of_textbook(&self.source)?],
                    warnings,
                    ..Loaded::default()
                })
            }
            _ => {
                let Import { text, warnings, origins } = self.import(start)?;
                Ok(Loaded {
                    invocations: Invocation::find(&self.imported(&text))?,
                    warnings,
                    origins,
                    ..Loaded::default()
                })
            }
        }
    }

    fn load_rust(&self) -> Result<Loaded, Diagnostic> {
        let file = RustFile::read(&self.source)?;
        let mut library = Library::new(&self.path, &self.source, &file, &self.with)?;
        let mut invocations: Vec<Invocation> = file.grammars.into_iter().map(Invocation::new).collect();
        for (invocation, nth) in invocations.iter_mut().zip(1..) {
            if self.nth.is_none_or(|chosen| chosen.get() == nth) {
                parts::link(invocation, &mut library)?;
            }
        }
        let has_parts =
            |call: &&Call| !Part::all(call.tokens.clone(), &mut Diagnostics::default()).is_empty();
        let rules = file.rules.iter().filter(has_parts).map(|call| call.extent.clone()).collect();
        Ok(Loaded { invocations, rules, ..Loaded::default() })
    }

    pub fn imported(&self, text: &str) -> Rc<SourceFile> {
        SourceFile::new(format!("{} (imported)", self.source.name), text)
    }

    pub fn is_imported(&self) -> bool {
        !matches!(self.format, Format::Rust | Format::Textbook)
    }

    /// Those that `--nth` leaves, and at least one.
    pub fn chosen<'a>(&self, all: &'a [Invocation]) -> Result<&'a [Invocation], Diagnostic> {
        let chosen = self.nth.map_or(Some(all), |nth| all.get(nth.get() - 1..nth.get()));
        chosen.filter(|chosen| !chosen.is_empty()).ok_or_else(|| match all.len() {
            0 => self.source.error("the file has no `grammar! { … }` outside `macro_rules!`"),
            count => self.source.error(format!("`--nth` can be at most {count} for this file")),
        })
    }

    pub fn only<'a>(&self, all: &'a [Invocation]) -> Result<&'a Invocation, Failure> {
        let chosen = self.chosen(all)?;
        if let [only] = chosen {
            return Ok(only);
        }
        let first =
            self.source.error(format!("the file has {} grammars; choose one with `--nth`", all.len()));
        let place = |(it, nth): (&Invocation, usize)| {
            Diagnostic::new(Level::Note, it.place.clone(), format!("`--nth {nth}`")).brief()
        };
        Err(Failure([first].into_iter().chain(chosen.iter().zip(1..).map(place)).collect()))
    }
}

pub fn read_textbook_file(source: &SourceFile) -> Result<Located, Failure> {
    let describe = |error| Diagnostic::plain(format!("{}:{error}", source.name));
    read_textbook(&source.text).map_err(|errors| Failure(errors.into_iter().map(describe).collect()))
}

/// The file of this name, or else the first whose name differs only in case, as it may on Windows and macOS.
fn find_file(folder: &Path, name: &str) -> Option<PathBuf> {
    let exact = folder.join(name);
    if exact.is_file() {
        return Some(exact);
    }
    let names = Path::new(".").join(folder).read_dir().ok()?.flatten().map(|entry| entry.file_name());
    let alike = names.filter(|other| other.eq_ignore_ascii_case(name));
    alike.map(|other| folder.join(other)).filter(|path| path.is_file()).min()
}

/// A file that the textbook notation can read keeps that meaning, unless its extension names another format.
fn detect(path: &Path, text: &str) -> Format {
    match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
        Some("rs") => Format::Rust,
        Some("g4") => Format::Antlr,
        Some("y" | "yy" | "ypp" | "yxx" | "yacc" | "bison") => Format::Yacc,
        Some("ebnf" | "wsn") => Format::Ebnf,
        Some("abnf") => Format::Abnf,
        Some("pest") => Format::Pest,
        Some("lalrpop") => Format::Lalrpop,
        _ if read_textbook(text).is_ok() => Format::Textbook,
        _ if text.contains("grammar! {") || text.contains("grammar!{") => Format::Rust,
        _ => match other_format(text) {
            Some((OtherFormat::Antlr, _)) => Format::Antlr,
            Some((OtherFormat::Yacc, _)) => Format::Yacc,
            Some((OtherFormat::Ebnf, _)) => Format::Ebnf,
            None if has_ebnf_signs(text) && !text.contains("->") => Format::Ebnf,
            None => Format::Textbook,
        },
    }
}

/// Whether its rules have `::=`, and its terminals are quoted or are classes.
pub fn has_ebnf_signs(text: &str) -> bool {
    let mut lines = text.lines().filter(|line| !line.trim_start().starts_with("//"));
    let has_terminal = |line: &str| {
        line.contains('"') || [" '", "('", "#x", "]+", "]*"].iter().any(|sign| line.contains(sign))
    };
    text.contains("::=") && lines.any(has_terminal)
}
