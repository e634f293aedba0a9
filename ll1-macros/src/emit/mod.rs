//! The items that a grammar expands to.
//!
//! The user's module may define any name, even a constant that would turn a local variable into a pattern.
//! So every path is absolute, and every other name starts with two underscores.

mod entries;
pub mod lexer;
mod names;
mod symbols;

pub use entries::entries;

use crate::resolve::Resolved;
use crate::typed::{self, Entry};
use ll1_core::compile::Compiled;
use ll1_core::compile::automaton::Automaton;
use proc_macro2::TokenStream;
use quote::quote;

/// What a grammar without errors compiles to.
pub struct Parser {
    pub compiled: Compiled,
    /// None with the user's own lexer.
    pub automaton: Option<Automaton>,
}

/// Every item. With no `parser` they only have the right types, so that no error follows from their use.
pub fn items(
    root: &TokenStream,
    resolved: &Resolved<'_>,
    parser: Option<&Parser>,
    entries: &[Entry],
) -> TokenStream {
    let (runtime, model) = (&quote!(#root::__private), &resolved.model);
    let mut items = symbols::enums(runtime, resolved);
    if entries::is_typed(model) {
        items.extend(match parser {
            Some(Parser { compiled, automaton }) => {
                typed::functions(runtime, model, compiled, automaton.as_ref(), entries)
            }
            None => typed::stand_ins(runtime, model, entries),
        });
    }
    items
}

/// Text as inline code in Markdown, whatever backticks it holds.
fn code_span(text: &str) -> String {
    let longest = text.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    let (fence, gap) = ("`".repeat(longest + 1), if longest > 0 { " " } else { "" });
    format!("{fence}{gap}{text}{gap}{fence}")
}
pub mod table;
