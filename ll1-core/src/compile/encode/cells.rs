//! The cells of a table: a row for each rule, then the rows that peek and those of open cells.

use super::code::Code;
use crate::compile::check::size::{TOO_MANY_CELLS, TableTooLarge, index};
use crate::compile::{Compiled, MAX_TABLE_CELLS, MAX_TABLE_INDEX, Spec};
use crate::lookahead::{Choices, Decision, Narrower};
use crate::{RuleId, Symbol, TerminalId, TerminalSet};
use ll1_runtime::__private::format::{NONE, record};
use std::collections::BTreeMap;

pub(super) struct Cells {
    pub cells: Vec<u8>,
    pub rows: Vec<u8>,
    /// The most tokens that a decision of `#[lookahead(k)]` reads.
    pub lookahead: u16,
}

/// What stands in a row.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Row {
    /// The cells before its first.
    header: Vec<u16>,
    /// Its first terminal, or `NONE` for an open cell.
    first: u16,
    cells: Vec<u16>,
}

struct Encoder<'a> {
    compiled: &'a Compiled,
    code: &'a Code<'a>,
    /// The rows after those of the rules, each with the cell that names it. Equal ones are stored once.
    extra_rows: BTreeMap<Row, u16>,
    cell_count: usize,
    /// By `TerminalId`: the valid-token set in which to peek at the token after it, if there is one.
    valid_sets_after: Vec<Option<usize>>,
}

pub(super) fn encode(spec: &Spec, compiled: &Compiled, code: &Code<'_>) -> Result<Cells, TableTooLarge> {
    let grammar = &compiled.scheme.grammar;
    let mut encoder = Encoder {
        compiled,
        code,
        valid_sets_after: valid_sets_after(compiled),
        extra_rows: BTreeMap::new(),
        cell_count: 0,
    };
    let mut narrower = (!compiled.open.is_empty()).then(|| Narrower::new(grammar, &compiled.sets));
    // A soft keyword has every open cell that its name has, and is seldom met there.
    let soft: TerminalSet =
        spec.terminals.iter().flat_map(|name| name.soft_keywords.iter().copied()).collect();
    let (mut rows, mut lookahead) = (Vec::new(), 1);
    for rule in grammar.rules() {
        let source = code.source(rule);
        lookahead = lookahead.max(compiled.table.depth(source).unwrap_or(1));
        let mut cells = encoder.cells(rule, compiled.table.row(source))?;
        for (&terminal, alternatives) in compiled.open.row(source).into_iter().flatten() {
            let narrower = narrower.as_mut().filter(|_| {
                !soft.contains(terminal)
                    && encoder.has_room()
                    && encoder.valid_sets_after[terminal.index()].is_some()
            });
            let narrowed = narrower.and_then(|narrower| narrower.narrow(source, terminal, alternatives));
            let peek = narrowed
                .map_or(Ok(NONE), |choices| encoder.narrowing(rule, terminal, alternatives, &choices))?;
            cells.insert(terminal, encoder.open(rule, alternatives, peek)?);
        }
        rows.push(encoder.dense(Vec::new(), &cells)?);
    }
    let mut extra_rows: Vec<(Row, u16)> = encoder.extra_rows.into_iter().collect();
    extra_rows.sort_by_key(|&(_, cell)| cell);
    let mut encoded = Cells { cells: Vec::new(), rows: Vec::new(), lookahead: lookahead as u16 };
    for Row { header, first, cells } in rows.into_iter().chain(extra_rows.into_iter().map(|(row, _)| row)) {
        let offset = encoded.cells.len() / 2 + header.len();
        encoded.rows.extend(record(first, cells.len() as u16, offset as u32));
        encoded.cells.extend(header.iter().chain(&cells).flat_map(|cell| cell.to_le_bytes()));
    }
    Ok(encoded)
}

/// For each terminal, the valid-token set that has every contextual token which competes after it anywhere. If a peek in that
/// valid-token set finds an ordinary token, so does every reading. It is of no use if most tokens are contextual.
fn valid_sets_after(Compiled { scheme, valid_sets, .. }: &Compiled) -> Vec<Option<usize>> {
    let mut unions = vec![TerminalSet::new(); scheme.grammar.terminals().len()];
    for (id, production) in scheme.grammar.productions() {
        for (position, symbol) in production.body.iter().enumerate() {
            if let Symbol::Terminal(terminal) = symbol {
                unions[terminal.index()]
                    .insert_all(&valid_sets.sets()[valid_sets.after(id, position).index()]);
            }
        }
    }
    let is_useful = 2 * valid_sets.sets().iter().flat_map(TerminalSet::iter).collect::<TerminalSet>().len()
        < unions.len();
    unions.iter().map(|union| valid_sets.sets().iter().position(|set| is_useful && set == union)).collect()
}

impl Encoder<'_> {
    /// Whether rows that only save time may still be added, without bringing the table near a limit.
    fn has_room(&self) -> bool {
        self.code.production_count() + self.extra_rows.len() < MAX_TABLE_INDEX / 2
            && self.cell_count < MAX_TABLE_CELLS / 16
    }

    /// It recurses once for each token of lookahead.
    fn cells(&mut self, rule: RuleId, choices: &Choices) -> Result<BTreeMap<TerminalId, u16>, TableTooLarge> {
        let cell = |(&terminal, decision): (&TerminalId, &Decision)| {
            let cell = match decision {
                Decision::Predict(alternative) => self.code.production(rule, *alternative),
                Decision::Peek(deeper) => self.peek(rule, deeper)?,
                // Only a rule that nothing reaches can have one.
                Decision::Conflict(_) => NONE,
            };
            Ok((terminal, cell))
        };
        choices.iter().map(cell).collect()
    }

    fn peek(&mut self, rule: RuleId, choices: &Choices) -> Result<u16, TableTooLarge> {
        let cells = self.cells(rule, choices)?;
        let row = self.dense(vec![self.compiled.valid_sets.peeking(choices).index() as u16], &cells)?;
        self.add(row)
    }

    /// The row that narrows `rivals` down by the token after `terminal`, or `NONE`.
    fn narrowing(
        &mut self,
        rule: RuleId,
        terminal: TerminalId,
        rivals: &[usize],
        choices: &Choices,
    ) -> Result<u16, TableTooLarge> {
        let Some(valid_set) = self.valid_sets_after[terminal.index()] else { return Ok(NONE) };
        let undecided = self.open(rule, rivals, NONE)?;
        let mut cells = BTreeMap::new();
        for (&next, decision) in choices {
            let cell = match decision {
                Decision::Predict(alternative) => self.code.production(rule, *alternative),
                Decision::Conflict(left) => self.open(rule, left, NONE)?,
                Decision::Peek(deeper) => self.narrowing(rule, next, rivals, deeper)?,
            };
            cells.insert(next, if cell == NONE { undecided } else { cell });
        }
        // Whether the readings see a contextual token depends on which of them are alive.
        cells.extend(
            self.compiled.valid_sets.sets()[valid_set].iter().map(|contextual| (contextual, undecided)),
        );
        let row = self.dense(vec![valid_set as u16], &cells)?;
        self.add(row)
    }

    fn open(&mut self, rule: RuleId, alternatives: &[usize], peek: u16) -> Result<u16, TableTooLarge> {
        let cells = alternatives.iter().map(|&alternative| alternative as u16).collect();
        self.add(Row { header: vec![self.code.production(rule, 0), peek], first: NONE, cells })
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
