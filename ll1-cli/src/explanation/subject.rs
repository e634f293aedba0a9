//! The grammar to explain: as it is written, and as plain BNF.

use crate::diagnostic::{Diagnostic, Draw, Failure, Level};
use crate::grammar_file::{Format, GrammarFile, read_textbook_file};
use crate::invocation::{Interpreted, Parser};
use crate::source::{Place, SourceFile};
use ll1_core::compile::{self, Spec};
use ll1_core::explain;
use ll1_core::textbook::Located;
use ll1_core::{Grammar, Span, Symbol};
use std::rc::Rc;

pub struct Subject {
    pub source: Rc<SourceFile>,
    pub spec: Spec,
    /// Groups, options, lists and operators are helper rules here. The terminals and the rules of `spec` keep their ids.
    pub grammar: Grammar,
    /// What reading the file left out or has doubts about.
    pub notes: Vec<String>,
    pub origin: Origin,
}

pub enum Origin {
    Textbook(Located),
    /// A `grammar!`, whose attributes may give it a parser in spite of conflicts.
    Macro {
        diagnostics: Vec<Diagnostic>,
        parser: Option<Result<Parser, Diagnostic>>,
    },
}

impl Subject {
    pub fn new(file: &GrammarFile, start: Option<&str>) -> Result<Self, Failure> {
        file.check_start(start)?;
        if file.format == Format::Textbook {
            return Self::of_textbook(&file.source);
        }
        let loaded = file.load(start)?;
        let Interpreted { diagnostics, spec, parser, .. } = file.only(&loaded.invocations)?.interpret(None);
        let Some(spec) = spec else { return Err(Failure(diagnostics)) };
        let mut grammar = compile::lower(&spec).scheme.grammar;
        let tests = grammar.tests().clone();
        for rule in grammar.rules() {
            for production in grammar.alternatives_mut(rule) {
                production
                    .body
                    .retain(|symbol| !matches!(symbol, Symbol::Action(id) if !tests.contains_key(id)));
            }
        }
        let notes = loaded.warnings.iter().map(Diagnostic::line).collect();
        Ok(Self {
            source: Rc::clone(&file.source),
            spec,
            grammar,
            notes,
            origin: Origin::Macro { diagnostics, parser },
        })
    }

    pub fn of_textbook(source: &Rc<SourceFile>) -> Result<Self, Failure> {
        let located = read_textbook_file(source)?;
        let (spec, grammar) = (Spec::from_grammar(&located.grammar), located.grammar.clone());
        let notes = located.doubts(&source.text).into_iter().map(|doubt| doubt.line()).collect();
        Ok(Self { source: Rc::clone(source), spec, grammar, notes, origin: Origin::Textbook(located) })
    }

    /// What the macro says of its conflicts.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let located = match &self.origin {
            Origin::Textbook(located) => located,
            Origin::Macro { diagnostics, .. } => return diagnostics.clone(),
        };
        let reports = match compile::compile(&self.spec) {
            Ok(compiled) => explain::warnings(&self.spec, &compiled),
            Err(error) => explain::explain(&self.spec, &error),
        };
        // `Spec::from_grammar` numbers alternatives and items in this order.
        let alternatives: Vec<Span> = located.productions.iter().flatten().map(|it| it.span).collect();
        let items: Vec<Span> =
            located.productions.iter().flatten().flat_map(|it| it.symbols.clone()).collect();
        let locate = |place| {
            let span = match place {
                explain::Place::Rule(rule) => located.heads[rule.index()],
                explain::Place::Alternative(alternative) => alternatives[alternative.index()],
                explain::Place::Item(item) | explain::Place::Operator(item) => items[item.index()],
            };
            Place::new(&self.source, span.range())
        };
        // Here a further place is a note, since no compiler stands between.
        let with_notes = |mut report: explain::Report| {
            let notes = std::mem::take(&mut report.related).into_iter();
            let notes = notes.map(|(place, line)| Diagnostic::new(Level::Note, locate(place), line));
            [report.map_places(|place| locate(place).into())].into_iter().chain(notes)
        };
        reports.into_iter().flat_map(with_notes).collect()
    }
}
