//! From the survivor's log to the plan that the real parser follows.

use super::log::{Entry, Log, Logs, Taken};
use crate::format::Cell;
use crate::gap::Gap;
use crate::parser::open_cells::GllInput;
use crate::parser::token_stream::{Cursor, Planned};
use crate::source::Position;
use alloc::vec::Vec;

/// Appends its alternatives at open cells, from the last to the first. The log of a lattice also gives its tokens,
/// which end at `count`.
pub(super) fn write(
    input: &mut GllInput<'_, '_>,
    logs: &mut Logs,
    log: Log,
    mut count: usize,
    alternatives: &mut Vec<u16>,
) {
    let GllInput { table, tokens, .. } = input;
    let (is_lattice, mut next) = (tokens.lexer.has_overlaps(), (0, Gap::default()));
    logs.visit_backwards(log, |entry| match entry {
        Entry::Decision(alternative) if !is_lattice => alternatives.push(alternative),
        Entry::Decision(production) => {
            if let Cell::Open(row) = table.cell_after(next.1, table.head(production).0, next.0) {
                alternatives.push(production - table.open_cell(row).first_production);
            }
        }
        Entry::Token(Taken { token, end, gap, count: before }) => {
            let after = Cursor { position: Position::new(end), count, gap };
            tokens.planned.push(Planned { token, count: before, after });
            (next, count) = ((token.kind, gap), before);
        }
    });
}
