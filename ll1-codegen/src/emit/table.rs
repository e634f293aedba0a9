//! The parse table as a constant expression.
//!
//! The public items stand on it like this, where `source` has the user's tokens and state, if any:
//!
//! ```text
//! static __LL1_TABLE: RawTable<'static> = …;
//! pub const TABLE: Table<'static, Terminal, Nonterminal> = Table::new(&__LL1_TABLE);
//! TABLE.parse_from(rule, input, source, code, max_depth) -> Result<Tree<'_, Terminal, Nonterminal>, Error>
//! TABLE.tree_from(rule, input, source, code) -> Tree<'_, Terminal, Nonterminal>     (has `map_errors`)
//! TABLE.trace_from(rule, input, source) -> Trace<'_, Terminal, Nonterminal>    (has `map_errors`)
//! ```
//!
//! Both enums implement `Kind`, whose `from_index` and `to_index` go by `TerminalId` and `RuleId`.

use ll1_core::compile::EncodedTable;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// An expression of type `RawTable<'static>`, given one for its `LexerTable`.
pub fn raw_table(runtime: &TokenStream, table: &EncodedTable, lexer: &TokenStream) -> TokenStream {
    let [user_rules, lookahead] = [table.user_rules, table.lookahead].map(Literal::u16_unsuffixed);
    let text = Literal::string(&table.text);
    let sections = table.sections.iter().map(|bytes| Literal::byte_string(bytes));
    let gll = table.has_open_cells.then(|| quote!(.with_gll(#runtime::GLL)));
    quote!(#runtime::RawTable::new(#lexer, #user_rules, #lookahead, #text, [#(#sections),*]) #gll)
}
