//! Joins a grammar with those that it names: its lexer or parser, and its imports.

use super::read::read;
use super::syntax::{File, Kind, Mention};
use crate::diagnostic::{Diagnostic, Draw};
use crate::import::limits::{MAX_FILES, check_declarations};
use crate::import::readers::scanner::Result;
use crate::source::{Place, SourceFile};
use std::collections::BTreeSet;
use std::rc::Rc;

/// Gives the file of this name that stands beside the grammar.
pub type Open<'a> = &'a dyn Fn(&str) -> Result<Rc<SourceFile>>;

/// One file with the rules of all, in the order in which ANTLR ranks them.
pub fn load(source: &Rc<SourceFile>, open: Open<'_>) -> Result<File> {
    let mut loader = Loader { open, seen: BTreeSet::new() };
    let mut root = read(source)?;
    if root.kind == Kind::Lexer
        && let Some(parser) =
            root.name.strip_suffix("Lexer").and_then(|stem| open(&format!("{stem}Parser.g4")).ok())
    {
        root = read(&parser)?;
    }
    let mut root = loader.with_imports(root)?;
    if root.kind == Kind::Lexer {
        let help = format!("help: give the parser grammar that says `tokenVocab = {}`", root.name);
        return Err(source.error(format!("a lexer grammar has no rules to parse with\n{help}")));
    }
    let by_convention = || {
        let name = format!("{}Lexer", root.name.trim_end_matches("Parser"));
        let is_needed = root.kind == Kind::Parser && root.lexer_rules.is_empty();
        (is_needed && open(&format!("{name}.g4")).is_ok()).then(|| (name, Place::new(source, 0..0)))
    };
    if let Some(vocabulary) = root.vocabulary.clone().or_else(by_convention)
        && let Some(mut lexer) = loader.named(&vocabulary)?
    {
        lexer.parser_rules.clear();
        root.ignores_case = lexer.ignores_case;
        absorb(&mut root, lexer);
    }
    check_declarations(
        root.parser_rules.len() + root.lexer_rules.len() + root.tokens.len(),
        &Place::new(source, 0..0),
    )?;
    Ok(root)
}

struct Loader<'a> {
    open: Open<'a>,
    seen: BTreeSet<String>,
}

impl Loader<'_> {
    /// Nothing if that grammar has been read already.
    fn named(&mut self, (name, place): &Mention) -> Result<Option<File>> {
        // `tokenVocab` may be a path, but only a file beside the grammar is read.
        let name = name.rsplit(['/', '\\']).next().unwrap_or(name);
        if !self.seen.insert(name.to_owned()) {
            return Ok(None);
        } else if self.seen.len() > MAX_FILES {
            return Err(Diagnostic::error(
                place.clone(),
                format!("the grammar passes the limit of {MAX_FILES} files"),
            ));
        }
        let source = (self.open)(&format!("{name}.g4")).map_err(|cause| {
            Diagnostic::error(
                place.clone(),
                format!("`{name}.g4` must stand beside this grammar\nnote: {}", cause.line()),
            )
        })?;
        self.with_imports(read(&source)?).map(Some)
    }

    fn with_imports(&mut self, mut file: File) -> Result<File> {
        self.seen.insert(file.name.clone());
        let mut defined = BTreeSet::new();
        for rule in file.parser_rules.iter().chain(file.lexer_rules.iter().map(|it| &it.rule)) {
            if !defined.insert(&rule.name) {
                return Err(Diagnostic::error(
                    rule.place.clone(),
                    format!("`{}` is defined twice", rule.name),
                ));
            }
        }
        for import in std::mem::take(&mut file.imports) {
            if let Some(imported) = self.named(&import)? {
                absorb(&mut file, imported);
            }
        }
        Ok(file)
    }
}

/// A rule that `file` has already overrides the other's.
fn absorb(file: &mut File, mut other: File) {
    let rules = file.parser_rules.iter().chain(file.lexer_rules.iter().map(|it| &it.rule));
    let defined: BTreeSet<String> = rules.map(|rule| rule.name.clone()).collect();
    other.parser_rules.retain(|rule| !defined.contains(&rule.name));
    other.lexer_rules.retain(|it| !defined.contains(&it.rule.name));
    let first = other.parser_rules.first_mut().or(other.lexer_rules.first_mut().map(|it| &mut it.rule));
    if let Some(first) = first.filter(|_| !other.header.is_empty() && other.header != file.header) {
        first.comments.before.splice(..0, other.header.into_iter().chain([String::new()]));
    }
    file.parser_rules.extend(other.parser_rules);
    file.lexer_rules.extend(other.lexer_rules);
    file.tokens.extend(other.tokens);
    file.uses.extend(other.uses);
    file.modes.extend(other.modes);
    file.mode_uses.extend(other.mode_uses);
    file.footer.extend(other.footer);
    file.warnings.extend(other.warnings);
}
