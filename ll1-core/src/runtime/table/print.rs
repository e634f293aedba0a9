//! Tables and productions as text.

use super::raw::{Cell, RawRule, RawTable};
use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};
use core::fmt;

/// A table of more cells than this is printed as a list of the filled ones.
const LARGEST_GRID: usize = 2000;

pub(super) struct Grid<'a> {
    pub table: RawTable<'a>,
    pub shows_synch: bool,
}

impl Grid<'_> {
    fn cell(&self, rule: u16, terminal: u16) -> String {
        match self.table.cell(rule.into(), terminal) {
            Cell::Production(chosen) => production(&self.table, chosen),
            Cell::Peek(_) => "(look ahead)".into(),
            Cell::Empty if self.shows_synch && self.table.is_followed_by(rule, terminal) => "synch".into(),
            Cell::Empty => String::new(),
        }
    }

    /// The end of input comes last, as in the books.
    fn columns(&self) -> impl DoubleEndedIterator<Item = u16> + use<> {
        (1..self.table.terminal_count()).chain([0])
    }

    /// Each helper comes right after the rule that it helps.
    fn rules(&self) -> Vec<u16> {
        let mut rules = vec![Vec::new(); self.table.written_rules.into()];
        for rule in (0..self.table.rule_count()).filter(|&rule| !self.table.rule(rule).has(RawRule::MERGED)) {
            rules[usize::from(self.table.rule(rule).owner)].push(rule);
        }
        rules.concat()
    }

    /// One line for each row of tokens that settles a cell which one token does not.
    fn deep_cells(&self, rule: u16, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = self.table.names;
        let mut pending = vec![(format!("{} on", names.rule(rule)), Cell::Peek(rule.into()), 0)];
        while let Some((path, cell, depth)) = pending.pop() {
            match cell {
                Cell::Production(chosen) if depth > 1 => {
                    write!(formatter, "\n{path}: {}", production(&self.table, chosen))?;
                }
                Cell::Peek(row) => {
                    let cells =
                        self.columns().rev().map(|terminal| (terminal, self.table.cell(row, terminal)));
                    for (terminal, cell) in cells.filter(|&(_, cell)| cell != Cell::Empty) {
                        pending.push((format!("{path} {}", names.printed(terminal)), cell, depth + 1));
                    }
                }
                _ => {}
            }
        }
        Ok(())
    }
}

impl fmt::Display for Grid<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (names, rules) = (self.table.names, self.rules());
        if rules.len() * usize::from(self.table.terminal_count()) <= LARGEST_GRID {
            let heads = self.columns().map(|terminal| names.printed(terminal).into());
            let mut rows = vec![[String::new()].into_iter().chain(heads).collect::<Vec<_>>()];
            for &rule in &rules {
                let cells = self.columns().map(|terminal| self.cell(rule, terminal));
                rows.push([names.rule(rule).into()].into_iter().chain(cells).collect());
            }
            let widths: Vec<usize> = (0..rows[0].len())
                .map(|column| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0))
                .collect();
            for (index, row) in rows.iter().enumerate() {
                let padded = row.iter().zip(&widths).map(|(cell, &width)| padded(cell, width));
                let line = padded.collect::<Vec<_>>().join(" | ");
                write!(formatter, "{}{}", if index == 0 { "" } else { "\n" }, line.trim_end())?;
            }
        } else {
            for (index, &rule) in rules.iter().enumerate() {
                write!(formatter, "{}{}", if index == 0 { "" } else { "\n" }, names.rule(rule))?;
                let cells = self.columns().map(|terminal| (terminal, self.cell(rule, terminal)));
                for (terminal, cell) in cells.filter(|(_, cell)| !cell.is_empty()) {
                    write!(formatter, "\n  on {}: {cell}", names.printed(terminal))?;
                }
            }
        }
        if self.table.lookahead > 1 {
            formatter.write_str("\n\nLookahead:")?;
            rules.iter().try_for_each(|&rule| self.deep_cells(rule, formatter))?;
        }
        formatter.write_str(names.notes())
    }
}

/// The `width` of a format string may not pass 65535, and a cell's may.
fn padded(text: &str, width: usize) -> String {
    format!("{text}{}", " ".repeat(width - text.chars().count()))
}

pub(crate) fn production(table: &RawTable<'_>, production: u16) -> String {
    let body = table.symbols(table.production(production).address);
    let body: Vec<&str> = body.map(|(_, symbol)| table.names.symbol(symbol)).collect();
    let head = table.names.rule(table.head(production).0);
    if body.is_empty() { format!("{head} -> ε") } else { format!("{head} -> {}", body.join(" ")) }
}
