//! The typed parser: the table compiled to code.
//!
//! `values` types every slot, `plan` groups rules into functions, `build` makes each a control-flow graph
//! (`cfg`), and `render` writes that as Rust, with `structure` and `blocks` in place of `goto`. `scanner` does
//! the same for the lexer, and `machine` for the table-driven parser. Only `actions` and `signature` touch the user's code.

mod actions;
mod blocks;
mod body;
mod build;
mod cfg;
mod empty_spans;
mod entries;
mod errors;
mod function;
mod generator;
mod lenient;
mod machine;
mod mentions;
mod names;
mod open_cells;
mod partial;
mod parts;
mod phantoms;
mod plan;
mod reader;
mod recognizer;
mod recovery;
mod render;
mod scanner;
mod signature;
pub mod state;
mod structure;
mod token_kind;
mod units;
mod unused_actions;
mod values;

pub use entries::Entry;
pub use errors::error_conversion;
pub use machine::items as machine_items;
pub use names::{local, support, support_module, tuple};
pub use scanner::Scanner;
pub use units::TooLarge;

use crate::model::Model;
use crate::resolve::EntryKind;
use generator::Generator;
use ll1_core::RuleId;
use ll1_core::compile::{Addresses, Compiled};
use open_cells::OpenCells;
use partial::Partial;
use plan::Plan;
use proc_macro2::TokenStream;
use quote::quote;
use reader::TokenReader;
use std::collections::HashSet;

/// The functions for `entries`, and the hidden ones behind them. They need `support_module` beside them.
pub fn functions(
    model: &Model,
    compiled: &Compiled,
    addresses: &Addresses,
    scanner: Option<&Scanner>,
    entries: &[Entry],
) -> Result<TokenStream, TooLarge> {
    let generator = Generator::new(model, &compiled.scheme.shared_items);
    let mut items = token_kind::function(&generator);
    if entries.is_empty() {
        return Ok(items);
    }
    if model.needs_table_for_values() {
        let mut used = HashSet::new();
        for entry in entries {
            items.extend(entries::function(
                &generator,
                entry,
                recovery::body(&generator, compiled, entry, &mut used),
            ));
        }
        items.extend(unused_actions::functions(&generator, &used));
        return Ok(items);
    }
    let open_cells = OpenCells::new(compiled, addresses);
    let reader = TokenReader::new(&generator, compiled, &open_cells, scanner);
    let rules: Vec<RuleId> = entries.iter().map(|entry| entry.rule).collect();
    let plan = Plan::new(&compiled.scheme, model.rules.len(), &rules);
    let mut used = HashSet::new();
    items.extend(units::functions(&generator, compiled, &reader, &plan, &mut used)?);
    for entry in entries {
        let partial = Partial { generator: &generator, reader: &reader, plan: &plan, rule: entry.rule };
        let body = match entry.kind {
            EntryKind::Partial => partial.prefix_body(entry.closing_bytes.as_deref()),
            EntryKind::Next => partial.next_body(),
            EntryKind::Recovering => {
                let mut body =
                    recognizer::shortcut(&generator, compiled, (&reader, scanner), &plan, entry.rule)?;
                body.extend(recovery::body(&generator, compiled, entry, &mut used));
                body
            }
            EntryKind::Whole => entries::parse_body(&generator, &reader, &plan, entry.rule),
        };
        items.extend(entries::function(&generator, entry, body));
    }
    items.extend(unused_actions::functions(&generator, &used));
    Ok(items)
}

/// For a grammar with errors: the same signatures with no parser behind them, and every action in a
/// place where its bindings have their types, so that an editor can still complete in it.
pub fn stubs(model: &Model, entries: &[Entry]) -> TokenStream {
    let generator = Generator::new(model, &[]);
    let mut items = token_kind::function(&generator);
    items.extend(entries.iter().map(|entry| entries::function(&generator, entry, quote!(loop {}))));
    items.extend(unused_actions::functions(&generator, &HashSet::new()));
    items
}
