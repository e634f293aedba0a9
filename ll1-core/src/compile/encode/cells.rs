//! The cells of a table: a row for each rule, then the rows that peek, those of open cells, and the states of
//! the lookahead DFAs.

use super::code::Code;
use crate::compile::prediction::{Kind, LookaheadDfas, Target};
use crate::compile::size::{TOO_MANY_CELLS, TableTooLarge, index};
use crate::compile::{Compiled, MAX_TABLE_CELLS};
use crate::lookahead::{Choices, Decision};
use crate::{RuleId, TerminalId};
use ll1_runtime::__private::format::{Edge, GAP, NONE, record};
use std::collections::BTreeMap;

pub(super) struct Cells {
    pub cells: Vec<u8>,
    pub rows: Vec<u8>,
    pub states: Vec<u8>,
    /// The most tokens that a decision of `#[lookahead(k)]` reads.
    pub lookahead: u16,
}

/// What stands in a row.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Row {
    /// The cells before its first.
    header: Vec<u16>,
    /// Its first terminal, `NONE` for an open cell, or `GAP`.
    first: u16,
    cells: Vec<u16>,
}

struct Encoder<'a> {
    compiled: &'a Compiled,
    code: &'a Code<'a>,
    /// The rows after those of the rules, each with the cell that names it. Equal ones are stored once.
    extra_rows: BTreeMap<Row, u16>,
    cell_count: usize,
}

pub(super) fn encode(
    compiled: &Compiled,
    code: &Code<'_>,
    dfas: &LookaheadDfas,
) -> Result<Cells, TableTooLarge> {
    let mut encoder = Encoder { compiled, code, extra_rows: BTreeMap::new(), cell_count: 0 };
    let (mut rows, mut states, mut lookahead) = (Vec::new(), Vec::new(), 1);
    for rule in compiled.scheme.grammar.rules() {
        let source = code.source(rule);
        lookahead = lookahead.max(compiled.table.depth(source).unwrap_or(1));
        let mut cells = encoder.cells(rule, compiled.table.row(source))?;
        for (&terminal, alternatives) in compiled.open.row(source).into_iter().flatten() {
            let start = |kind| dfas.starts.get(&(source, terminal, kind)).copied().map_or(NONE, edge);
            let open = encoder.open(rule, alternatives, [Kind::Reading, Kind::Skipping].map(start))?;
            let settled = compiled.table.row(source).get(&terminal).and_then(Decision::by_gap);
            cells.insert(terminal, settled.map_or(Ok(open), |settled| encoder.gaps(rule, settled, open))?);
        }
        rows.push(encoder.dense(Vec::new(), &cells)?);
    }
    for state in &dfas.states {
        let edges = dfas.edges(state).map(|(terminal, target)| (terminal, edge(target))).collect();
        states.push(encoder.dense(vec![state.valid_set.map_or(GAP, |set| set.index() as u16)], &edges)?);
    }
    let mut extra_rows: Vec<(Row, u16)> = encoder.extra_rows.into_iter().collect();
    extra_rows.sort_by_key(|&(_, cell)| cell);
    rows.extend(extra_rows.into_iter().map(|(row, _)| row));
    let mut cells = Vec::new();
    let (rows, states) = (write(rows, &mut cells), write(states, &mut cells));
    Ok(Cells { cells, rows, states, lookahead: lookahead as u16 })
}

fn edge(target: Target) -> u16 {
    match target {
        Target::State(state) => Edge::State(state.index()).encode(),
        Target::Deeper => Edge::Deeper.encode(),
        Target::Predict { rank, is_exact } => Edge::Predict { rank, is_exact }.encode(),
    }
}

/// Appends the cells of `rows` to `bytes`, and gives their records.
fn write(rows: Vec<Row>, bytes: &mut Vec<u8>) -> Vec<u8> {
    let mut records = Vec::new();
    for Row { header, first, cells } in rows {
        records.extend(record(first, cells.len() as u16, (bytes.len() / 2 + header.len()) as u32));
        bytes.extend(header.iter().chain(&cells).flat_map(|cell| cell.to_le_bytes()));
    }
    records
}

impl Encoder<'_> {
    /// It recurses once for each token of lookahead.
    fn cells(&mut self, rule: RuleId, choices: &Choices) -> Result<BTreeMap<TerminalId, u16>, TableTooLarge> {
        choices.iter().map(|(&terminal, decision)| Ok((terminal, self.cell(rule, decision)?))).collect()
    }

    fn cell(&mut self, rule: RuleId, decision: &Decision) -> Result<u16, TableTooLarge> {
        match (decision.by_gap(), decision) {
            (Some(decisions), _) => self.gaps(rule, decisions, NONE),
            (_, Decision::Predict(alternative)) => Ok(self.code.production(rule, *alternative)),
            (_, Decision::Peek(deeper)) => self.peek(rule, deeper),
            // Only a rule that nothing reaches can have one.
            (_, Decision::Conflict(_)) => Ok(NONE),
        }
    }

    /// A row of gaps, with the cell `otherwise` for those that have no decision.
    fn gaps(
        &mut self,
        rule: RuleId,
        decisions: [Option<&Decision>; 4],
        otherwise: u16,
    ) -> Result<u16, TableTooLarge> {
        let cells =
            decisions.into_iter().map(|decision| decision.map_or(Ok(otherwise), |it| self.cell(rule, it)));
        let cells = cells.collect::<Result<_, _>>()?;
        self.add(Row { header: Vec::new(), first: GAP, cells })
    }

    fn peek(&mut self, rule: RuleId, choices: &Choices) -> Result<u16, TableTooLarge> {
        let cells = self.cells(rule, choices)?;
        let row = self.dense(vec![self.compiled.valid_sets.peeking(choices).index() as u16], &cells)?;
        self.add(row)
    }

    fn open(
        &mut self,
        rule: RuleId,
        alternatives: &[usize],
        [reading, skipping]: [u16; 2],
    ) -> Result<u16, TableTooLarge> {
        let cells = alternatives.iter().map(|&alternative| alternative as u16).collect();
        self.add(Row { header: vec![self.code.production(rule, 0), reading, skipping], first: NONE, cells })
    }

    /// A row from the first of `filled` to the last.
    fn dense(&mut self, header: Vec<u16>, filled: &BTreeMap<TerminalId, u16>) -> Result<Row, TableTooLarge> {
        let first = filled.keys().next().map_or(0, |terminal| terminal.index());
        let length = filled.keys().next_back().map_or(0, |terminal| terminal.index() + 1 - first);
        self.cell_count += length;
        if self.cell_count > MAX_TABLE_CELLS {
            return Err(TOO_MANY_CELLS);
        }
        let mut cells = vec![NONE; length];
        for (terminal, &cell) in filled {
            cells[terminal.index() - first] = cell;
        }
        Ok(Row { header, first: first as u16, cells })
    }

    fn add(&mut self, row: Row) -> Result<u16, TableTooLarge> {
        let next = index(self.code.production_count() + self.extra_rows.len(), "productions and deep cells")?;
        Ok(*self.extra_rows.entry(row).or_insert(next))
    }
}
