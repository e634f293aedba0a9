//! The table-driven parser, for a grammar that is read at run time.

use crate::compile::automaton::OwnedLexerTable;
use crate::compile::{self, EncodedTable, Spec, automaton};
use crate::explain::{self, lexical};
use crate::{Grammar, RuleId, Table, TerminalId};
use std::fmt;

/// The parser that `ll1::grammar!` would make of a [`Grammar`].
///
/// Each terminal matches its own name, and white space is skipped.
///
/// ```
/// use ll1_core::{Grammar, TableParser};
///
/// let grammar: Grammar = "S -> a S b | ε".parse()?;
/// let parser = TableParser::new(&grammar, 1)?;
/// assert_eq!(parser.table().run("a b").parse()?.to_string(), "S\n  \"a\"\n  S\n  \"b\"");
/// assert_eq!(parser.table().run("a a b b").trace().derivation().count(), 3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct TableParser {
    lexer: OwnedLexerTable,
    table: EncodedTable,
}

impl TableParser {
    /// Builds the table, with up to `k` tokens of lookahead in the cells that need them.
    ///
    /// To [start](crate::Run::start) at another rule than the first, call [`Grammar::add_entry`] before this.
    ///
    /// # Errors
    ///
    /// If `k` is 0 or more than [`MAX_K`](crate::lookahead::MAX_K), or the grammar is not strong LL(`k`), has a
    /// rule that derives nothing, or is too large.
    pub fn new(grammar: &Grammar, k: usize) -> Result<Self, TableParserError> {
        let mut spec = Spec::from_grammar(grammar);
        spec.rules.iter_mut().for_each(|rule| rule.lookahead = k);
        Self::from_spec(&spec)
    }

    #[doc(hidden)]
    pub fn from_spec(spec: &Spec) -> Result<Self, TableParserError> {
        let compiled =
            compile::compile(spec).map_err(|error| TableParserError(explain::brief(spec, &error).message))?;
        let table = compile::encode(spec, &compiled).map_err(|error| TableParserError(error.to_string()))?;
        let automaton = automaton::build(spec, compiled.valid_sets.sets())
            .map_err(|problems| TableParserError(lexical::brief(spec, &problems[0]).message))?;
        Ok(Self { lexer: automaton.encode(spec), table })
    }

    /// Its table, which also [runs](Table::run) it. The ids are those of the grammar.
    pub fn table(&self) -> Table<'_, TerminalId, RuleId> {
        Table::new(&self.table.table(self.lexer.table()))
    }
}

/// Why a grammar has no [`TableParser`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TableParserError(String);

impl fmt::Display for TableParserError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl std::error::Error for TableParserError {}
