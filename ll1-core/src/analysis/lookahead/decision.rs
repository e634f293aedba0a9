//! What a cell of the table holds.

use crate::TerminalId;
use std::collections::BTreeMap;

/// What the parser does on a terminal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Decision {
    /// Take this alternative, counted from 0.
    Predict(usize),
    /// Look at the terminal after it. The keys are all that any remaining alternative allows there.
    Peek(Choices),
    /// These alternatives still conflict at the greatest depth allowed. It never stands inside a `Peek`:
    /// the first string that fits several alternatives makes the whole cell a conflict between those.
    Conflict(Vec<usize>),
}

/// The decision for each terminal that is not an error.
pub type Choices = BTreeMap<TerminalId, Decision>;
