//! From a compiled grammar to the arrays of a [`RawTable`].

mod code;
mod names;

use super::check::size::{TOO_MANY_CELLS, TableTooLarge, check_symbols, index};
use super::{Compiled, MAX_TABLE_CELLS, RoleKind, Spec};
use crate::graph;
use crate::lookahead::{Choices, Decision};
use crate::{RuleId, Symbol, TerminalSet};
use code::Code;
use ll1_runtime::__private::format::{NONE, RawRule, record};
use ll1_runtime::__private::{LexerTable, RawTable, SECTIONS};
use std::collections::BTreeMap;

/// The arguments of [`RawTable::new`], less the lexer.
#[derive(Clone, Debug)]
pub struct EncodedTable {
    /// How many rules the user wrote.
    pub user_rules: u16,
    /// The most tokens that a decision reads.
    pub lookahead: u16,
    /// All names, joined.
    pub text: String,
    /// The arrays.
    pub sections: [Vec<u8>; SECTIONS],
}

impl EncodedTable {
    /// The table that the parser reads.
    pub fn table<'a>(&'a self, lexer: LexerTable<'a>) -> RawTable<'a> {
        let sections = self.sections.each_ref().map(Vec::as_slice);
        RawTable::new(lexer, self.user_rules, self.lookahead, &self.text, sections)
    }
}

/// Encodes the table of `compiled`, which comes from `spec`.
pub fn encode(spec: &Spec, compiled: &Compiled) -> Result<EncodedTable, TableTooLarge> {
    check_symbols(&compiled.scheme.grammar)?;
    index(compiled.modes.sets().len(), "sets of contextual tokens")?;
    let code = Code::new(spec, compiled)?;
    let Cells { cells, rows, lookahead } = cells(compiled, &code)?;
    let (sets, bits) = sets(spec, compiled, &code);
    let rules = rules(spec, compiled, &code);
    let names::Names { text, starts, terminals } = names::encode(spec, compiled);
    let Code { productions, ops, actions, .. } = code;
    let sections = [cells, rows, productions, ops, actions, rules, sets, bits, starts, terminals];
    Ok(EncodedTable { user_rules: spec.rules.len() as u16, lookahead, text, sections })
}

struct Cells {
    cells: Vec<u8>,
    rows: Vec<u8>,
    lookahead: u16,
}

fn cells(compiled: &Compiled, code: &Code<'_>) -> Result<Cells, TableTooLarge> {
    let rules = compiled.scheme.grammar.rules();
    let mut rows: Vec<(RuleId, &Choices, u16)> =
        rules.clone().map(|rule| (rule, compiled.table.row(code.source(rule)), 1)).collect();
    let mut encoded = Cells { cells: Vec::new(), rows: Vec::new(), lookahead: 1 };
    let mut next = 0;
    while let Some(&(rule, choices, depth)) = rows.get(next) {
        next += 1;
        if depth > 1 {
            encoded.cells.extend((compiled.modes.peeking(choices).index() as u16).to_le_bytes());
            encoded.lookahead = depth;
        }
        let first = choices.keys().next().map_or(0, |terminal| terminal.index());
        let length = choices.keys().next_back().map_or(0, |terminal| terminal.index() + 1 - first);
        let offset = encoded.cells.len() / 2;
        if offset + length > MAX_TABLE_CELLS {
            return Err(TOO_MANY_CELLS);
        }
        encoded.rows.extend(record(first as u16, length as u16, offset as u32));
        encoded.cells.resize(2 * (offset + length), NONE as u8);
        for (terminal, decision) in choices {
            let cell = match decision {
                Decision::Predict(alternative) => code.production(rule, *alternative),
                Decision::Peek(deeper) => {
                    rows.push((rule, deeper, depth + 1));
                    index(
                        code.production_count() + rows.len() - 1 - rules.len(),
                        "productions and deep cells",
                    )?
                }
                // Only a rule that nothing reaches can have one.
                Decision::Conflict(_) => NONE,
            };
            let place = 2 * (offset + terminal.index() - first);
            encoded.cells[place..place + 2].copy_from_slice(&cell.to_le_bytes());
        }
    }
    Ok(encoded)
}

/// The records of the sets, and their bits. Equal sets share those.
fn sets(spec: &Spec, compiled: &Compiled, code: &Code<'_>) -> (Vec<u8>, Vec<u8>) {
    let (mut records, mut bits, mut known) = (Vec::new(), Vec::new(), BTreeMap::new());
    let mut add = |set: TerminalSet| {
        records.extend(*known.entry(set).or_insert_with_key(|set| {
            let (first, offset) = (set.iter().next().map_or(0, |terminal| terminal.index() / 8), bits.len());
            for terminal in set.iter() {
                let place = offset + terminal.index() / 8 - first;
                bits.resize(place + 1, 0);
                bits[place] |= 1 << (terminal.index() % 8);
            }
            record(first as u16, (bits.len() - offset) as u16, offset as u32)
        }));
    };
    for rule in compiled.scheme.grammar.rules() {
        let sets = if rule.index() < spec.rules.len() { &compiled.original_sets } else { &compiled.sets };
        let mut follow = sets.follow(rule).clone();
        if code.source(rule) != rule {
            // As written, an operand is the rule itself.
            follow.insert_all(compiled.sets.follow(code.source(rule)));
        }
        add(sets.first(rule).clone());
        add(follow);
    }
    (records, bits)
}

fn rules(spec: &Spec, compiled: &Compiled, code: &Code<'_>) -> Vec<u8> {
    let (scheme, grammar) = (&compiled.scheme, &compiled.scheme.grammar);
    let mut calls = vec![Vec::new(); grammar.rules().len()];
    for rule in grammar.rules() {
        calls[rule.index()] = code.callees(rule).map(RuleId::index).collect();
    }
    let (mut is_recursive, mut is_called) = (vec![false; calls.len()], vec![false; calls.len()]);
    for component in graph::components(&calls).iter().filter(|component| graph::is_cycle(&calls, component)) {
        for &rule in component {
            is_recursive[rule] = true;
        }
    }
    for &rule in calls.iter().flatten() {
        is_called[rule] = true;
    }
    let is_terminal = |symbol: &Symbol| matches!(symbol, Symbol::Terminal(_));
    let empty = grammar.terminating_alternatives(|production| !production.body.iter().any(is_terminal));
    let finite = grammar.terminating_alternatives(|_| true);
    let mut records = Vec::new();
    for rule in grammar.rules() {
        let (written, role, source) =
            (spec.rules.get(rule.index()), scheme.role(rule), code.source(rule).index());
        let flags = [
            (RawRule::NULLABLE, compiled.sets.nullable(rule)),
            (RawRule::ENTRY, written.is_some_and(|it| it.is_entry)),
            (RawRule::RECURSIVE, is_recursive[rule.index()]),
            (RawRule::RECOVERS, written.is_some_and(|it| it.error_alternative.is_some())),
            (RawRule::MERGED, role.kind == RoleKind::Operand && !is_called[rule.index()]),
        ];
        let flags = flags.iter().filter(|(_, holds)| *holds).fold(0, |all, (flag, _)| all | flag);
        let exit_production = empty[source].or(finite[source]).map_or(NONE, |way| code.production(rule, way));
        let mode = compiled.modes.at_entry(rule).index() as u32;
        records.extend(record(role.owner.index() as u16, exit_production, mode | u32::from(flags) << 16));
    }
    records
}
