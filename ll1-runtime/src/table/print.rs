//! Tables and productions as text.

use crate::RawTable;
use crate::format::{Cell, Op, RawRule};
use crate::gap::Gap;
use crate::pretty::{MAX_GRID, grid};
use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};
use core::fmt;

pub(super) struct Grid<'a> {
    pub table: RawTable<'a>,
    pub shows_synch: bool,
}

impl Grid<'_> {
    fn cell(&self, rule: u16, terminal: u16) -> String {
        match self.table.cell(rule.into(), terminal) {
            Cell::Production(chosen) => production(&self.table, chosen),
            Cell::Peek(_) => "(look ahead)".into(),
            Cell::Open(_) => "(any)".into(),
            Cell::Gap(_) => "(by gap)".into(),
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
        let mut rules = vec![Vec::new(); self.table.user_rules.into()];
        for rule in (0..self.table.rule_count()).filter(|&rule| !self.table.rule(rule).has(RawRule::MERGED)) {
            rules[usize::from(self.table.rule(rule).owner)].push(rule);
        }
        rules.concat()
    }

    fn rows(&self) -> Vec<Vec<String>> {
        let names = self.table.names;
        let heads = self.columns().map(|terminal| names.beside_end(terminal).into());
        let mut rows = vec![[String::new()].into_iter().chain(heads).collect::<Vec<_>>()];
        for rule in self.rules() {
            let cells = self.columns().map(|terminal| self.cell(rule, terminal));
            rows.push([names.rule(rule).into()].into_iter().chain(cells).collect());
        }
        rows
    }

    fn notes(&self) -> String {
        let mut notes = String::new();
        self.rules().into_iter().for_each(|rule| self.deep_cells(rule, &mut notes));
        if !notes.is_empty() {
            notes.insert_str(0, "\n\nLookahead:");
        }
        if self.table.gll.is_some() {
            notes += "\n\nDecided at run time, by reading on. The first wins a tie:";
            self.rules().into_iter().for_each(|rule| self.open_cells(rule, &mut notes));
        }
        notes + self.table.names.notes()
    }

    /// One line for each set of productions that `#[lookahead(any)]` follows at once, with its terminals.
    fn open_cells(&self, rule: u16, notes: &mut String) {
        let mut groups: Vec<(Vec<u16>, Vec<&str>)> = Vec::new();
        for terminal in self.columns() {
            let Some(row) = self.table.open_row(rule, terminal) else { continue };
            let (productions, name) =
                (self.table.open_cell(row).productions().collect(), self.table.names.beside_end(terminal));
            match groups.iter_mut().find(|(known, _)| *known == productions) {
                Some((_, terminals)) => terminals.push(name),
                None => groups.push((productions, vec![name])),
            }
        }
        for (productions, terminals) in groups {
            let productions: Vec<String> =
                productions.iter().map(|&it| production(&self.table, it)).collect();
            *notes += &format!(
                "\n{} on {}: {}",
                self.table.names.rule(rule),
                terminals.join(" "),
                productions.join("; ")
            );
        }
    }

    /// One line for each row of tokens and gaps that settles a cell which one token does not.
    fn deep_cells(&self, rule: u16, notes: &mut String) {
        let names = self.table.names;
        let mut pending = vec![(format!("{} on", names.rule(rule)), Cell::Peek(rule.into()), 0)];
        while let Some((path, cell, depth)) = pending.pop() {
            match cell {
                Cell::Production(chosen) if depth > 1 => {
                    *notes += &format!("\n{path}: {}", production(&self.table, chosen));
                }
                Cell::Peek(row) => {
                    let cells =
                        self.columns().rev().map(|terminal| (terminal, self.table.cell(row, terminal)));
                    for (terminal, cell) in cells.filter(|&(_, cell)| cell != Cell::Empty) {
                        pending.push((format!("{path} {}", names.beside_end(terminal)), cell, depth + 1));
                    }
                }
                Cell::Gap(row) => {
                    let gaps =
                        ["after a space", "glued", "after a line break", "glued to an end of the input"];
                    for (gap, words) in Gap::ALL.into_iter().zip(gaps).rev() {
                        pending.push((
                            format!("{path} ({words})"),
                            self.table.gap_cell(row, gap as u16),
                            depth + 1,
                        ));
                    }
                }
                _ => {}
            }
        }
    }
}

impl fmt::Display for Grid<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (names, rules) = (self.table.names, self.rules());
        if rules.len() * usize::from(self.table.terminal_count()) <= MAX_GRID {
            formatter.write_str(&grid(&self.rows()))?;
        } else {
            for (index, &rule) in rules.iter().enumerate() {
                write!(formatter, "{}{}", if index == 0 { "" } else { "\n" }, names.rule(rule))?;
                let cells = self.columns().map(|terminal| (terminal, self.cell(rule, terminal)));
                for (terminal, cell) in cells.filter(|(_, cell)| !cell.is_empty()) {
                    write!(formatter, "\n  on {}: {cell}", names.beside_end(terminal))?;
                }
            }
        }
        formatter.write_str(&self.notes())
    }
}

impl RawTable<'_> {
    /// The text of each cell, with the heads of the columns and rows, for a grammar's documentation.
    pub fn grid(&self) -> Vec<Vec<String>> {
        Grid { table: *self, shows_synch: false }.rows()
    }

    /// What is printed below the cells.
    pub fn grid_notes(&self) -> String {
        Grid { table: *self, shows_synch: false }.notes()
    }
}

pub(crate) fn production(table: &RawTable<'_>, production: u16) -> String {
    let ops = (table.production(production).address..).map(|address| table.op(address));
    let name = |op: Op| match op {
        Op::Test(test) => Some(table.names.test(test)),
        Op::Do { effect, .. } => (effect.capture != crate::format::Capture::ItemStart).then_some("do"),
        _ => op.symbol().map(|symbol| table.names.symbol(symbol)),
    };
    let body: Vec<&str> = ops.take_while(|op| !matches!(op, Op::Return { .. })).filter_map(name).collect();
    let head = table.names.rule(table.head(production).0);
    if body.is_empty() { format!("{head} -> ε") } else { format!("{head} -> {}", body.join(" ")) }
}
