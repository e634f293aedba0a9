//! Sizes that can be told without a table, so that a grammar is refused before it uses up the memory.

use crate::compile::Scheme;
use crate::graph;
use crate::{Grammar, RuleId, Sets, TerminalSet};
use ll1_runtime::__private::format::{MAX_TABLE_CELLS, MAX_TABLE_INDEX};
use std::fmt;

/// How many rules a derivation of the empty text may take. A parser takes them all without reading a token,
/// and forty short rules can need 2⁴⁰. It is more than a table has rules, so only repeats can reach it.
const MAX_EMPTY_DERIVATION: usize = 100_000;

/// A grammar has more of something than a parser can hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TableTooLarge {
    whole: &'static str,
    what: &'static str,
    limit: usize,
}

pub(crate) const TOO_MANY_CELLS: TableTooLarge =
    TableTooLarge { whole: "its table", what: "cells", limit: MAX_TABLE_CELLS };

const TOO_MANY_STEPS: TableTooLarge =
    TableTooLarge { whole: "a derivation of the empty text", what: "steps", limit: MAX_EMPTY_DERIVATION };

impl fmt::Display for TableTooLarge {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { whole, what, limit } = self;
        write!(formatter, "the grammar is too large: {whole} would have more than {limit} {what}")
    }
}

/// A count or a place, as a table stores it.
pub(crate) fn index(value: usize, what: &'static str) -> Result<u16, TableTooLarge> {
    if value > MAX_TABLE_INDEX {
        Err(TableTooLarge { whole: "its table", what, limit: MAX_TABLE_INDEX })
    } else {
        Ok(value as u16)
    }
}

/// FIRST and FOLLOW take a bit for each rule and terminal, so this comes even before them.
pub(crate) fn check_symbols(grammar: &Grammar) -> Result<(), TableTooLarge> {
    index(grammar.terminals().len(), "terminals")?;
    index(grammar.rules().len(), "rules, counting those for groups, options and lists")?;
    Ok(())
}

/// Whether the rows for the next token alone pass the limit.
pub(crate) fn has_too_many_cells(scheme: &Scheme, sets: &Sets) -> bool {
    let mut cells = 0;
    for rule in scheme.grammar.rules() {
        let (mut row, mut claims) = (TerminalSet::new(), 0_usize);
        for predict_set in scheme.predict_sets(sets, rule) {
            claims = claims.saturating_add(predict_set.len());
            row.insert_all(&predict_set);
        }
        // Until its conflicts are settled, a cell holds each of its conflicting alternatives.
        cells = row.width().max(claims).saturating_add(cells);
        if cells > MAX_TABLE_CELLS {
            return true;
        }
    }
    false
}

/// Fails with the innermost rule in use that can take too long to match nothing.
pub(crate) fn check_empty_derivations(grammar: &Grammar, sets: &Sets) -> Result<(), (RuleId, TableTooLarge)> {
    let reachable = grammar.reachable();
    let mut parts = vec![Vec::new(); reachable.len()];
    for (id, production) in grammar.productions() {
        if sets.nullable_word(&production.body) {
            parts[id.rule.index()].extend(production.rules().map(RuleId::index));
        }
    }
    let mut sizes = vec![0_usize; parts.len()];
    for component in graph::components(&parts) {
        // A longer component is left recursion, which no rule in use has by now.
        let rule = RuleId::new(component[0]);
        // The largest counts, since the tokens ahead may choose it.
        for production in grammar.alternatives(rule) {
            if reachable[rule.index()] && sets.nullable_word(&production.body) {
                let mut size = 1;
                for part in production.rules() {
                    size += sizes[part.index()];
                    if size > MAX_EMPTY_DERIVATION {
                        return Err((rule, TOO_MANY_STEPS));
                    }
                }
                sizes[rule.index()] = sizes[rule.index()].max(size);
            }
        }
    }
    Ok(())
}
