//! A grammar that is ready to run, for the commands that parse.

use crate::diagnostic::{Diagnostic, Failure};
use crate::grammar_file::{GrammarFile, ReadOptions};
use crate::invocation::{Interpreted, Parser};
use crate::source::Place;
use ll1_core::RuleId;
use ll1_core::compile::{AlternativeId, ItemId, Spec};
use std::collections::BTreeMap;
use std::path::Path;

pub struct Runnable {
    pub spec: Spec,
    pub parser: Parser,
    pub start: RuleId,
    pub warnings: Vec<Diagnostic>,
    /// Where each alternative stands in the `grammar!`.
    pub alternatives: BTreeMap<AlternativeId, Place>,
    /// For an import: where each rule stands in the user's file.
    pub origins: BTreeMap<String, Place>,
    pub labels: BTreeMap<ItemId, String>,
}

impl Runnable {
    pub fn open(path: &Path, reading: &ReadOptions, start: Option<&str>) -> Result<Self, Failure> {
        let file = GrammarFile::open(path, reading)?;
        let mut loaded = file.load(start)?;
        let entry = start.filter(|_| !file.is_imported());
        let Interpreted { diagnostics, spec, parser, alternatives, labels } =
            file.only(&loaded.invocations)?.interpret(entry);
        loaded.warnings.extend(diagnostics);
        let (Some(spec), Some(parser)) = (spec, parser) else { return Err(Failure(loaded.warnings)) };
        let names = || spec.rules.iter().map(|rule| rule.name.as_str());
        let start = entry.map_or(Ok(0), |entry| {
            names().position(|name| name == entry).ok_or_else(|| file.source.no_such_rule(entry, names()))
        })?;
        Ok(Self {
            parser: parser?,
            spec,
            start: RuleId::new(start),
            warnings: loaded.warnings,
            alternatives,
            origins: loaded.origins,
            labels,
        })
    }
}
