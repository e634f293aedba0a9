//! The items that a grammar expands to.
//!
//! The user's module may define any name, even a constant that would turn a local variable into a pattern.
//! So every path is absolute, and every other name starts with two underscores.

pub mod ast;
mod delimiting;
mod entries;
mod lexer;
mod markdown;
mod parser;
mod rustdoc;
mod skips;
mod state;
mod symbols;
mod table;
mod trees;
mod views;

pub use parser::Parser;

use crate::descent::{self, Entry, Scanner};
use crate::model::Model;
use crate::report::Diagnostics;
use crate::resolve::Resolved;
use proc_macro2::TokenStream;
use quote::quote;
use rustdoc::Docs;
use trees::Trees;

/// Every item. With no `parser` they only have the right types, so that no error follows from their use.
pub fn items(
    root: &TokenStream,
    resolved: &Resolved<'_>,
    parser: Option<&Parser>,
    diagnostics: &mut Diagnostics,
) -> TokenStream {
    let runtime = &quote!(#root::__private);
    let entries = &entries::entries(resolved, parser);
    let model = &resolved.model;
    let scanner = parser.and_then(|Parser { compiled, automaton, .. }| {
        Some(Scanner::new(
            &model.spec,
            compiled,
            automaton.as_ref()?,
            model.is_typed && !model.needs_table_for_values(),
        ))
    });
    let scanner = scanner.as_ref();
    let views = views::module(runtime, resolved, diagnostics);
    let moves_tokens = parser.and_then(|it| it.automaton.as_ref()).is_some_and(|it| it.state_moves_tokens);
    // The compiled machine tells a tree of the skipped text before a `do` could change it.
    let compiled_table = parser.map(|parser| &parser.table).filter(|_| !moves_tokens);
    let mut typed_functions = |entries: &[Entry]| {
        if let Some(Parser { compiled, table, .. }) = parser {
            match descent::functions(model, compiled, &table.addresses, scanner, entries) {
                Ok(functions) => return functions,
                Err(refusal) => {
                    diagnostics.error(model.rules[refusal.0.index()].span, refusal.message(model))
                }
            }
        }
        descent::stubs(model, entries)
    };

    let docs = parser.map(|parser| Docs::new(&model.spec, parser));
    let mut items = symbols::enums(runtime, resolved, docs.as_ref());
    items.extend(table_items(runtime, model, parser, scanner, docs.as_ref()));
    let mut hidden_items = scanner.map(|it| it.items.clone()).unwrap_or_default();
    hidden_items.extend(descent::machine_items(model, compiled_table, scanner));
    items.extend(descent::support_module(runtime, model, hidden_items));
    items.extend(skips::names(runtime, model));
    items.extend(views);
    items.extend(state::implementation(model));
    let trees = Trees { runtime, model, is_stub: parser.is_none() };
    items.extend(trees.parse_tree_and_trace());
    if model.is_typed {
        items.extend(typed_functions(entries));
        return items;
    }
    items.extend(entries.iter().map(|entry| trees.entry(entry)));
    if model.token_type.is_some() {
        // With no entries, this is only the function that tells the kind of a user's token.
        items.extend(typed_functions(&[]));
    }
    items
}

fn table_items(
    runtime: &TokenStream,
    model: &Model,
    parser: Option<&Parser>,
    scanner: Option<&Scanner>,
    docs: Option<&Docs<'_>>,
) -> TokenStream {
    let (docs, input) = (docs.map(Docs::table), model.input_type());
    let lexer =
        lexer::table(runtime, model, parser.and_then(|parser| parser.automaton.as_ref()).zip(scanner));
    let stateful = model.spec.is_stateful().then(|| quote!(.with_stateful(#runtime::STATEFUL)));
    let raw = match parser {
        Some(parser) => table::raw_table(runtime, &parser.table, &lexer),
        None => quote!(#runtime::RawTable::new(#lexer, 0, 0, "", [&[]; #runtime::SECTIONS])),
    };
    let layout = model.spec.lexer.layout.as_ref().map(|_| quote!(.with_layout(#runtime::LAYOUT)));
    quote! {
        #[doc(hidden)]
        static __LL1_TABLE: #runtime::RawTable<'static> = #raw #layout #stateful;

        /// The parse table of the grammar.
        #docs
        pub const TABLE: #runtime::Table<'static, Terminal, Nonterminal, #input> = #runtime::Table::new(&__LL1_TABLE);
    }
}
