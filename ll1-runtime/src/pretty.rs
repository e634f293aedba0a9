//! Pieces that the printers of tables, trees and diagrams share.

use crate::message::push_escaped;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

/// A table of more cells than this is printed as a list of the filled ones.
pub const MAX_GRID: usize = 2000;

/// Deeper lines are indented no further and give their depth as a number, or printing would be quadratic.
const MAX_INDENT: usize = 64;

/// Graphviz refuses a string of 16,384 bytes, and a character may take twelve once it is escaped.
const MAX_LABEL_LENGTH: usize = 1000;

/// At most `longest` characters of `text`, on one line and with nothing invisible.
pub fn escaped(text: &str, longest: usize) -> String {
    let mut escaped = String::new();
    push_escaped(&mut escaped, text, longest);
    escaped
}

/// Rows of equal length as aligned columns, with no line break at the end.
pub fn grid(rows: &[Vec<String>]) -> String {
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..rows.first().map_or(0, Vec::len)).map(width).collect();
    let line = |row: &Vec<String>| {
        let cells: Vec<String> = row.iter().zip(&widths).map(|(cell, &width)| padded(cell, width)).collect();
        String::from(cells.join(" | ").trim_end())
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}

/// The `width` of a format string may not pass 65535, and a cell's may.
pub fn padded(text: &str, width: usize) -> String {
    format!("{text}{}", " ".repeat(width.saturating_sub(text.chars().count())))
}

/// What stands before a node of a tree at this depth.
pub fn indent(depth: usize) -> String {
    let blanks = "  ".repeat(depth.min(MAX_INDENT));
    if depth > MAX_INDENT { format!("{blanks}[{depth}] ") } else { blanks }
}

/// Text for a quoted label of Graphviz, which reads entities such as `&lt;` even there.
pub fn dot_label(text: &str) -> String {
    escaped(text, MAX_LABEL_LENGTH).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
