//! What actions see beside their bindings: the grammar's parameters, the input, and the source of locations.

use super::code::{pieces, variables};
use super::names::Namer;
use super::syntax::{File, Parameter};
use crate::diagnostic::Diagnostic;
use std::collections::BTreeSet;

pub struct Context<'a> {
    file: &'a File,
    /// The name and the type of each. Unless there is just one reference, the notation's context is a tuple of them.
    values: Vec<(String, String)>,
    tuple: String,
    /// The variable for the `Source` of the support module.
    pub source: String,
}

impl<'a> Context<'a> {
    pub fn new(file: &'a File, source_type: Option<String>, namer: &Namer<'_>) -> Self {
        let mut values =
            Vec::from_iter(file.parameters.iter().map(|it| (it.name.clone(), it.its_type.clone())));
        let mut actions =
            file.rules.iter().flat_map(|rule| &rule.alternatives).filter_map(|it| it.action.as_ref());
        if file.token_type.is_none() && actions.any(|action| variables(&action.code).contains("input")) {
            values.push(("input".to_owned(), "&'input str".to_owned()));
        }
        let source = namer.unused("source");
        values.extend(source_type.map(|its_type| (source.clone(), format!("&{its_type}"))));
        Self { file, values, tuple: namer.unused("context"), source }
    }

    /// A context named `span` would hide the one that locations come from.
    fn only(&self) -> Option<&(String, String)> {
        self.values
            .first()
            .filter(|(name, its_type)| self.values.len() == 1 && its_type.starts_with('&') && name != "span")
    }

    /// A lexer may share a parameter with the actions, unless only they can borrow it.
    pub fn lexer_warnings(&self) -> impl Iterator<Item = Diagnostic> {
        let is_shared = |it: &&Parameter| {
            it.its_type.starts_with('&') && !it.its_type.contains("mut ") && !it.its_type.ends_with("str")
        };
        let shared = self.file.parameters.iter().filter(is_shared).filter(|_| self.file.token_type.is_some());
        shared.map(|Parameter { name, place, .. }| {
            let message = format!(
                "the lexer runs to its end before any action, so it cannot learn from them through `{name}`"
            );
            Diagnostic::warning(place.clone(), message)
        })
    }

    pub fn has(&self, name: &str) -> bool {
        self.values.iter().any(|(own, _)| own == name)
    }

    pub fn declaration(&self) -> Option<String> {
        let generics =
            Vec::from_iter(self.file.generics.iter().map(String::as_str).filter(|&it| it != "'input"));
        let (name, its_type) = match self.only() {
            Some((name, its_type)) => (name, its_type.clone()),
            None if self.values.is_empty() && generics.is_empty() => return None,
            None => (&self.tuple, in_tuple(self.values.iter().map(|(_, its_type)| &**its_type))),
        };
        let generics = if generics.is_empty() { String::new() } else { format!("<{}>", generics.join(", ")) };
        Some(format!("context{generics} {name}: {its_type}{};", self.file.predicates))
    }

    /// What a call of the parser ends with.
    pub fn argument(&self) -> String {
        match self.only() {
            Some((name, _)) => format!(", {name}"),
            None if self.declaration().is_none() => String::new(),
            None => format!(", {}", in_tuple(self.values.iter().map(|(name, _)| &**name))),
        }
    }

    /// Statements that give an action the values that it names.
    ///
    /// lalrpop passes them to a generic function. With their lifetimes left open, a `let` copies or reborrows in the same way.
    pub fn statements(&self, named: &BTreeSet<&str>) -> Vec<String> {
        let is_open =
            |piece: &str| piece.starts_with('\'') && self.file.generics.iter().any(|it| it == piece);
        let needed = self
            .values
            .iter()
            .enumerate()
            .filter(|(_, (name, _))| named.contains(name.trim_start_matches("r#")));
        let statement = |(index, (name, its_type)): (usize, &(String, String))| {
            let its_type: String =
                pieces(its_type).map(|piece| if is_open(piece) { "'_" } else { piece }).collect();
            let is_copied = its_type.starts_with('&') && !pieces(&its_type).any(|piece| piece == "mut");
            format!(
                "let {name}{} = {}.{index};",
                if is_copied { String::new() } else { format!(": {its_type}") },
                self.tuple
            )
        };
        needed.filter(|_| self.only().is_none()).map(statement).collect()
    }
}

fn in_tuple<'a>(parts: impl Iterator<Item = &'a str>) -> String {
    let parts = Vec::from_iter(parts);
    format!("&mut ({}{})", parts.join(", "), if parts.len() == 1 { "," } else { "" })
}
