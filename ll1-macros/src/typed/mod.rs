//! The typed parser: the table compiled to code.

use crate::model::Model;
use ll1_core::RuleId;
use ll1_core::compile::Compiled;
use ll1_core::compile::automaton::Automaton;
use proc_macro2::{Ident, TokenStream};

/// A public parse function to generate.
pub struct Entry {
    pub rule: RuleId,
    /// Such as `parse` or `parse_expr`.
    pub name: Ident,
    /// Its attributes and its visibility.
    pub header: TokenStream,
    /// Whether it is `parse_recovering`.
    pub recovers: bool,
}

/// The functions for `entries`, and the hidden items behind them.
pub fn functions(
    runtime: &TokenStream,
    model: &Model,
    compiled: &Compiled,
    automaton: Option<&Automaton>,
    entries: &[Entry],
) -> TokenStream {
    let _ = (runtime, model, compiled, automaton, entries);
    TokenStream::new()
}

/// For a grammar with errors: the same signatures with no parser behind them, and every action in a
/// place where its bindings have their types, so that an editor can still complete in it.
pub fn stand_ins(runtime: &TokenStream, model: &Model, entries: &[Entry]) -> TokenStream {
    let _ = (runtime, model, entries);
    TokenStream::new()
}
