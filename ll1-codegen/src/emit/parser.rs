//! What the items are made from.

use ll1_core::compile::automaton::Automaton;
use ll1_core::compile::{Compiled, EncodedTable};

/// What a grammar without errors compiles to.
pub struct Parser {
    pub compiled: Compiled,
    pub table: EncodedTable,
    /// None with the user's own lexer.
    pub automaton: Option<Automaton>,
}
