//! The tokens of one `grammar!`, and what the macro's code makes of them.

use crate::diagnostic::{Diagnostic, Level, Site};
use crate::rust_file::{Call, RustFile, is_punctuation, is_word};
use crate::source::{Place, SourceFile};
use ll1_codegen::{Anchor, Diagnostics, Expansion, Location, Position};
use ll1_core::compile::automaton::OwnedLexerTable;
use ll1_core::compile::{AlternativeId, EncodedTable, ItemId, Scheme, Spec, automaton};
use ll1_core::{RuleId, TerminalId};
use ll1_runtime::{Input, Table};
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::rc::Rc;

pub struct Invocation {
    /// The word `grammar`; in a textbook file, the start.
    pub place: Place,
    /// From the start of its path to its closing bracket, and the `;` after that.
    pub extent: Range<usize>,
    pub tokens: TokenStream,
    /// The modules around it in its file.
    pub module: Vec<String>,
    /// The files that its parts are in, by what `Span::file` calls them.
    pub part_files: BTreeMap<String, Rc<SourceFile>>,
    /// Whether the tokens are a string around the file's text, which starts on the string's second line.
    is_wrapped: bool,
    /// Whether the module around it has an `ll1` of its own.
    is_ll1_shadowed: bool,
}

/// A grammar as data.
pub struct Interpreted {
    pub diagnostics: Vec<Diagnostic>,
    /// None if it could not be read in full.
    pub spec: Option<Spec>,
    /// If it has no errors: its parser, or why that needs a Rust build.
    pub parser: Option<Result<Parser, Diagnostic>>,
    pub alternatives: BTreeMap<AlternativeId, Place>,
    pub labels: BTreeMap<ItemId, String>,
}

/// A grammar as Rust.
pub struct Expanded {
    pub diagnostics: Vec<Diagnostic>,
    pub items: TokenStream,
    /// The features of `ll1-runtime` that the items need.
    pub features: BTreeSet<&'static str>,
}

pub struct Parser {
    pub scheme: Scheme,
    table: Box<EncodedTable>,
    lexer: Box<OwnedLexerTable>,
}

impl Parser {
    pub fn table<I: Input + ?Sized>(&self) -> Table<'_, TerminalId, RuleId, I> {
        Table::new(&self.table.table(self.lexer.table()))
    }
}

impl Invocation {
    /// Each `grammar!` of a Rust file, except in the body of a `macro_rules!`.
    pub fn find(source: &Rc<SourceFile>) -> Result<Vec<Self>, Diagnostic> {
        Ok(RustFile::read(source)?.grammars.into_iter().map(Self::new).collect())
    }

    pub fn new(Call { place, extent, tokens, module, is_ll1_shadowed }: Call) -> Self {
        Self {
            place,
            extent,
            tokens,
            module,
            part_files: BTreeMap::new(),
            is_wrapped: false,
            is_ll1_shadowed,
        }
    }

    pub fn of_textbook(source: &Rc<SourceFile>) -> Result<Self, Diagnostic> {
        let longest =
            source.text.split('"').map(|after| after.len() - after.trim_start_matches('#').len()).max();
        let hashes = "#".repeat(1 + longest.unwrap_or(0));
        let tokens = format!("r{hashes}\"\n{}\n\"{hashes}", source.text).parse();
        let tokens = tokens.map_err(|_| source.error("no Rust string can hold this text"))?;
        Ok(Self {
            place: Place::new(source, 0..0),
            extent: 0..source.text.len(),
            tokens,
            module: Vec::new(),
            part_files: BTreeMap::new(),
            is_wrapped: true,
            is_ll1_shadowed: false,
        })
    }

    fn locate(&self, span: Span) -> Position {
        let (start, file) =
            (span.start(), self.part_files.get(&span.file()).unwrap_or(&self.place.file).name.clone());
        Position {
            file,
            line: start.line.saturating_sub(self.is_wrapped.into()),
            column: start.column + 1,
            span,
        }
    }

    /// `start` becomes an entry point, as if it were `pub`.
    pub fn interpret(&self, start: Option<&str>) -> Interpreted {
        let outcome = ll1_codegen::interpret(self.tokens.clone(), &|span| self.locate(span), start);
        let parser = outcome.parser.zip(outcome.spec.as_ref()).map(|(parser, spec)| {
            let needs = |what| {
                let help = "help: `ll1 check` and `ll1 generate` take it; to parse with it, build it";
                Diagnostic::error(
                    self.place.clone(),
                    format!("this grammar needs Rust code to read its tokens: {what}\n{help}"),
                )
            };
            let automaton = parser.automaton.ok_or_else(|| needs("it names a `lexer`"))?;
            if !automaton::until_lexemes(spec).is_empty() || spec.has_code_with_state() {
                return Err(needs(if spec.guarded().is_empty() {
                    "it has an `until`"
                } else {
                    "it has an `if`"
                }));
            }
            Ok(Parser {
                scheme: parser.compiled.scheme,
                table: Box::new(parser.table),
                lexer: Box::new(automaton.encode(spec)),
            })
        });
        let alternatives = outcome.places.into_iter().filter_map(|(part, location)| match part {
            ll1_core::explain::Place::Alternative(id) => Some((id, self.place_at(location))),
            _ => None,
        });
        let (diagnostics, alternatives) = (self.diagnostics(outcome.diagnostics), alternatives.collect());
        Interpreted { diagnostics, spec: outcome.spec, parser, alternatives, labels: outcome.labels }
    }

    fn place_at(&self, location: Location) -> Place {
        match location {
            Location::Tokens(extent) => self.place_of(extent.first, extent.last),
            // The string around a file's text starts with a line end.
            Location::Text(range) if self.is_wrapped => {
                let start = range.start.saturating_sub(1).min(self.extent.end);
                Place::new(&self.place.file, start..start)
            }
            Location::Text(_) => self.place.clone(),
        }
    }

    /// All that there is to say about it.
    pub fn check(&self) -> Vec<Diagnostic> {
        self.diagnostics(ll1_codegen::check(self.tokens.clone(), &|span| self.locate(span)))
    }

    /// The macro's items, for a program that depends on `ll1-runtime`.
    pub fn expand(&self) -> Expanded {
        let root = "::ll1_runtime".parse().expect("a path is made of tokens");
        let input = [Group::new(Delimiter::Bracket, root).into()]
            .into_iter()
            .chain(with_runtime_paths(self.tokens.clone(), self.is_ll1_shadowed));
        let Expansion { diagnostics, items, features, .. } =
            ll1_codegen::expand(input.collect(), &|span| self.locate(span));
        Expanded { diagnostics: self.diagnostics(diagnostics), items, features }
    }

    fn diagnostics(&self, Diagnostics { errors, warnings }: Diagnostics) -> Vec<Diagnostic> {
        let site = |Anchor { extent, excerpt }| {
            excerpt.map_or_else(|| self.place_of(extent.first, extent.last).into(), Site::Excerpt)
        };
        let all = errors.into_iter().chain(warnings.into_iter().map(|(_, warning)| warning));
        all.map(|diagnostic| diagnostic.map_places(site)).collect()
    }

    /// A span that the macro made up stands for the whole grammar.
    pub fn place_of(&self, first: Span, last: Span) -> Place {
        let of_part = self.part_files.get(&first.file());
        let (first, last) = (first.byte_range(), last.byte_range());
        let (file, range) = (of_part.unwrap_or(&self.place.file), first.start..last.end.max(first.end));
        let is_inside = !self.is_wrapped
            && (of_part.is_some() || self.extent.contains(&range.start))
            && file.text.get(range.clone()).is_some();
        if is_inside && !range.is_empty() { Place::new(file, range) } else { self.place.clone() }
    }
}

/// Writes `ll1_runtime::Span` for `ll1::Span` in types and actions, where `ll1` is the crate.
fn with_runtime_paths(tokens: TokenStream, is_shadowed: bool) -> TokenStream {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    let is_separator =
        |at: usize| is_punctuation(tokens.get(at), ':') && is_punctuation(tokens.get(at + 1), ':');
    let follows_separator = |index: usize| index >= 2 && is_separator(index - 2);
    // In `crate::ll1` and `a::{ll1}` the path has begun before. In `&mut ::ll1` and `S: ::ll1` it has not.
    let is_continued = |index: usize| match index.checked_sub(3).map(|at| &tokens[at]) {
        Some(name @ TokenTree::Ident(_)) if follows_separator(index) => {
            let is_lifetime = index >= 4 && is_punctuation(tokens.get(index - 4), '\'');
            !is_lifetime && syn::parse2::<syn::Path>(name.clone().into()).is_ok()
        }
        _ => false,
    };
    let rename = |(index, token): (usize, &TokenTree)| match token {
        _ if is_continued(index) => token.clone(),
        TokenTree::Group(group) => {
            let mut renamed = Group::new(group.delimiter(), with_runtime_paths(group.stream(), is_shadowed));
            renamed.set_span(group.span());
            renamed.into()
        }
        _ if is_word(Some(token), "ll1")
            && is_separator(index + 1)
            && !is_punctuation(tokens.get(index + 3), '<')
            && (!is_shadowed || follows_separator(index)) =>
        {
            Ident::new("ll1_runtime", token.span()).into()
        }
        _ => token.clone(),
    };
    tokens.iter().enumerate().map(rename).collect()
}

pub fn has_errors(diagnostics: &[Diagnostic]) -> bool {
    diagnostics.iter().any(|diagnostic| diagnostic.level == Level::Error)
}
