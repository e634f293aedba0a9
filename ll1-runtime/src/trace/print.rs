//! A trace as text. The stack is not recorded, so this plays the moves again.

use super::record::{RawMove, Record};
use crate::Token;
use crate::format::RawSymbol;
use crate::table::print::production;
use crate::token::MISINDENTED;
use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};
use core::{fmt, iter};

/// A cell takes no further symbol once it has this many characters, or printing would be quadratic.
const MAX_CELL_WIDTH: usize = 60;

/// A token is shown by at most this many characters.
const MAX_TOKEN_LENGTH: usize = 20;

impl Record<'_> {
    /// Makes a move on a stack whose top is last. Gives the symbol that it takes off for good.
    fn play(&self, step: RawMove, stack: &mut Vec<RawSymbol>) -> Option<RawSymbol> {
        match step {
            RawMove::Skip(_) => None,
            RawMove::Predict(chosen) => {
                stack.pop();
                let height = stack.len();
                stack.extend(
                    self.table.symbols(self.table.production(chosen).address).map(|(_, symbol)| symbol),
                );
                stack[height..].reverse();
                None
            }
            _ => stack.pop(),
        }
    }

    fn text(&self, token: Token) -> String {
        let mut shown = String::new();
        let text = self.input.slice(token.start..token.end);
        match text.as_bytes() {
            b"" if token.kind < self.table.terminal_count() => {
                shown.push_str(self.table.names.beside_end(token.kind))
            }
            _ if token.kind == MISINDENTED => shown.push_str("(indentation)"),
            b"$" => shown.push_str("'$'"),
            _ => text.push_escaped(&mut shown, MAX_TOKEN_LENGTH),
        }
        shown
    }

    fn symbol(&self, symbol: RawSymbol) -> &str {
        match symbol {
            RawSymbol::Terminal(terminal) => self.table.names.beside_end(terminal),
            RawSymbol::Rule(rule) => self.table.names.rule(rule),
        }
    }

    fn action(&self, step: RawMove) -> String {
        let names = self.table.names;
        match step {
            RawMove::Predict(chosen) => format!("output {}", production(&self.table, chosen)),
            RawMove::Match(token) => format!("match {}", names.beside_end(token.kind)),
            RawMove::Skip(token) => format!("error, skip {}", self.text(token)),
            RawMove::Insert(terminal) => format!("error, insert {}", names.beside_end(terminal)),
            RawMove::Pop(symbol) => format!("error, pop {}", self.symbol(symbol)),
        }
    }

    fn rows(&self, mut visit: impl FnMut([&str; 4]) -> fmt::Result) -> fmt::Result {
        let tokens: Vec<String> = (self.moves.iter())
            .filter_map(|step| match *step {
                RawMove::Match(token) | RawMove::Skip(token) => Some(self.text(token)),
                _ => None,
            })
            .collect();
        let (mut matched, mut stack, mut next) = (Vec::new(), vec![RawSymbol::Rule(self.entry_rule)], 0);
        visit(["MATCHED", "STACK", "INPUT", "ACTION"])?;
        for step in iter::once(None).chain(self.moves.iter().copied().map(Some)) {
            step.and_then(|step| self.play(step, &mut stack));
            if let Some(RawMove::Match(_)) = step {
                matched.push(tokens[next].as_str());
            }
            next += usize::from(matches!(step, Some(RawMove::Match(_) | RawMove::Skip(_))));
            let mut latest = nearest(matched.iter().rev().copied());
            latest.reverse();
            let symbols = stack.iter().rev().map(|&symbol| self.symbol(symbol));
            visit([
                &latest.join(" "),
                &nearest(symbols.chain(["$"])).join(" "),
                &nearest(tokens[next..].iter().map(String::as_str).chain(["$"])).join(" "),
                &step.map(|step| self.action(step)).unwrap_or_default(),
            ])?;
        }
        Ok(())
    }
}

/// As many symbols as fit in a cell, and an ellipsis if there are more.
fn nearest<'w>(symbols: impl Iterator<Item = &'w str>) -> Vec<&'w str> {
    let (mut kept, mut width) = (Vec::new(), 0);
    for symbol in symbols {
        if width >= MAX_CELL_WIDTH {
            kept.push("…");
            break;
        }
        width += symbol.chars().count() + 1;
        kept.push(symbol);
    }
    kept
}

pub(super) fn table(record: &Record<'_>, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
    let mut widths = [0; 4];
    record.rows(|row| {
        iter::zip(&mut widths, row).for_each(|(width, cell)| *width = cell.chars().count().max(*width));
        Ok(())
    })?;
    let mut separator = "";
    record.rows(|row @ [matched, stack, input, action]| {
        let gap = |column: usize| " ".repeat(widths[column] - row[column].chars().count());
        let line = format!("{matched}{}  {}{stack}  {}{input}  {action}", gap(0), gap(1), gap(2));
        write!(formatter, "{}{}", core::mem::replace(&mut separator, "\n"), line.trim_end())
    })
}

pub(super) fn sentential_forms(record: &Record<'_>) -> impl Iterator<Item = String> {
    let names = record.table.names;
    let (mut done, mut stack) = (Vec::new(), vec![RawSymbol::Rule(record.entry_rule)]);
    let later = record.moves.iter().filter_map(move |&step| {
        done.extend(record.play(step, &mut stack));
        matches!(step, RawMove::Predict(_)).then(|| {
            let symbols: Vec<&str> =
                done.iter().chain(stack.iter().rev()).map(|&symbol| names.symbol(symbol)).collect();
            if symbols.is_empty() { "ε".into() } else { symbols.join(" ") }
        })
    });
    iter::once(names.rule(record.entry_rule).into()).chain(later)
}
