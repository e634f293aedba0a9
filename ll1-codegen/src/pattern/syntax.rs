//! Parses one pattern: the syntax of the `regex` crate, and `(?&NAME)`.

use super::error::{MAX_NESTING, PatternError};
use regex_syntax::ast::{self, AssertionKind, Ast, Flag};
use regex_syntax::hir::Hir;
use regex_syntax::hir::translate::TranslatorBuilder;
use std::collections::BTreeMap;
use std::ops::Range;

/// How a grammar's patterns are read.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// `#![bytes]`: patterns match bytes, each as a character from U+0000 to U+00FF.
    pub bytes: bool,
}

/// The flags that reach into a fragment, as into a group. `x` does not: it says how one text is spelled.
const INHERITED: [Flag; 5] =
    [Flag::CaseInsensitive, Flag::DotMatchesNewLine, Flag::SwapGreed, Flag::Unicode, Flag::CRLF];

/// The state of each of [`INHERITED`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Flags([bool; 5]);

impl Flags {
    pub fn initial(options: Options) -> Self {
        Self(INHERITED.map(|flag| flag == Flag::Unicode && !options.bytes))
    }

    fn apply(&mut self, written: &ast::Flags) {
        for (state, flag) in self.0.iter_mut().zip(INHERITED) {
            *state = written.flag_state(flag).unwrap_or(*state);
        }
    }
}

/// A `(?&NAME)`.
pub(super) struct Reference {
    pub name: String,
    pub place: Range<usize>,
    /// The flags that hold there.
    pub flags: Flags,
}

pub(super) struct Parsed {
    /// It has a capture group in place of each reference.
    pub hir: Hir,
    /// By the index of that group.
    pub references: BTreeMap<u32, Reference>,
    /// Each `(?&NAME)` inside a class, where it is only characters.
    pub in_classes: Vec<Range<usize>>,
}

pub(super) fn parse(text: &str, flags: Flags, options: Options) -> Result<Parsed, PatternError> {
    // The parser knows no references, so each becomes a group of the same length. Those that then turn out to
    // be no groups, as in `[(?&a)]`, get their text back.
    let mut places = apparent_references(text);
    let (source, ast, references, in_classes) = loop {
        let mut source = text.to_owned();
        for (&start, &end) in &places {
            source.replace_range(start + 1..end - 1, &"x".repeat(end - start - 2));
        }
        let mut parser = ast::parse::ParserBuilder::new().nest_limit(MAX_NESTING).build();
        let ast = parser.parse(&source).map_err(|error| PatternError::of_syntax(text, &error))?;
        let finder = ReferenceFinder {
            text,
            places: &places,
            flags,
            outer: Vec::new(),
            references: BTreeMap::new(),
            in_classes: Vec::new(),
        };
        let ReferenceFinder { references, in_classes, .. } = ast::visit(&ast, finder)?;
        if references.len() == places.len() {
            break (source, ast, references, in_classes);
        }
        places = references.values().map(|reference| (reference.place.start, reference.place.end)).collect();
    };
    let [case_insensitive, dot_matches_new_line, swap_greed, unicode, crlf] = flags.0;
    let mut translator = TranslatorBuilder::new()
        .case_insensitive(case_insensitive)
        .dot_matches_new_line(dot_matches_new_line)
        .swap_greed(swap_greed)
        .unicode(unicode)
        .crlf(crlf)
        .utf8(!options.bytes)
        .build();
    let hir = translator.translate(&source, &ast).map_err(|error| PatternError::of_meaning(&error))?;
    Ok(Parsed { hir, references, in_classes })
}

/// The start and the end of each text that looks like `(?&NAME)`.
fn apparent_references(text: &str) -> BTreeMap<usize, usize> {
    let reference = |(start, opener): (usize, &str)| {
        let name = &text[start + opener.len()..];
        let length = name.find(|character: char| !character.is_alphanumeric() && character != '_')?;
        (length > 0 && name[length..].starts_with(')')).then_some((start, start + opener.len() + length + 1))
    };
    text.match_indices("(?&").filter_map(reference).collect()
}

/// Finds the references, and refuses what the `regex` crate has and a token cannot.
struct ReferenceFinder<'a> {
    text: &'a str,
    places: &'a BTreeMap<usize, usize>,
    flags: Flags,
    /// The flags outside each open group.
    outer: Vec<Flags>,
    references: BTreeMap<u32, Reference>,
    in_classes: Vec<Range<usize>>,
}

impl ast::Visitor for ReferenceFinder<'_> {
    type Output = Self;
    type Err = PatternError;

    fn finish(self) -> Result<Self::Output, PatternError> {
        Ok(self)
    }

    fn visit_pre(&mut self, ast: &Ast) -> Result<(), PatternError> {
        match ast {
            Ast::Assertion(assertion)
                if !matches!(assertion.kind, AssertionKind::StartLine | AssertionKind::EndText) =>
            {
                return Err(PatternError::of_assertion(assertion));
            }
            Ast::Flags(set) => self.flags.apply(&set.flags),
            Ast::ClassBracketed(class) => {
                let offset = class.span.start.offset;
                let class = &self.text[offset..class.span.end.offset];
                for (start, end) in apparent_references(class) {
                    let backslashes = start - class[..start].trim_end_matches('\\').len();
                    self.in_classes
                        .extend(backslashes.is_multiple_of(2).then_some(offset + start..offset + end));
                }
            }
            Ast::Group(group) => {
                self.outer.push(self.flags);
                if let Some(flags) = group.flags() {
                    self.flags.apply(flags);
                }
                let start = group.span.start.offset;
                if let Some((index, &end)) = group.capture_index().zip(self.places.get(&start)) {
                    let name = self.text[start + "(?&".len()..end - 1].to_owned();
                    self.references.insert(index, Reference { name, place: start..end, flags: self.flags });
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn visit_post(&mut self, ast: &Ast) -> Result<(), PatternError> {
        if let Ast::Group(_) = ast {
            self.flags = self.outer.pop().unwrap_or(self.flags);
        }
        Ok(())
    }
}
