//! The theory of top-down parsing as a library.
//!
//! To generate a parser, depend on `ll1`. Use this crate to examine, mend or run a grammar that you have as data.
//!
//! ```
//! # #[cfg(feature = "toolbox")] {
//! use ll1_core::{Grammar, PredictiveTable, Sets, TableParser, rewrite};
//!
//! let grammar: Grammar = "E -> E + T | T;  T -> ( E ) | id".parse()?;
//! assert_eq!(PredictiveTable::new(&grammar, &Sets::new(&grammar)).conflicts().len(), 2);
//!
//! let mended = rewrite::eliminate_left_recursion(&grammar)?;
//! assert_eq!(mended.to_string(), "E -> T E'\nE' -> + T E' | ε\nT -> ( E ) | id\n");
//! assert!(TableParser::new(&mended, 1)?.table().run("id + (id)").parse().is_ok());
//! # }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | For | See |
//! |---|---|
//! | Reading and printing a grammar as a book has it, and its useless rules | [`Grammar`] |
//! | Nullable, FIRST and FOLLOW; the LL(1) table and its conflicts | [`Sets`], [`PredictiveTable`] |
//! | Left recursion, left factoring and normal forms | [`rewrite`] |
//! | Strong LL(k), and the least k | [`lookahead`] |
//! | Parsing with the table: trees, traces and recovery | [`TableParser`] |
//! | Parsing with any grammar: backtracking, CYK and the fewest edits | [`general`] |
//! | Shortest and random sentences | [`sentences`] |
//! | Transition diagrams | [`diagram`] |
//!
//! # Features
//!
//! With none, this only re-exports `ll1-runtime`, which needs `alloc` but not `std`.
//!
//! - `analysis` (default): grammars as data, and the algorithms that the macro needs.
//! - `toolbox` (default): all the rest of the table above.
//! - `annotate-snippets`: `Error::render`, which shows an error under its source line.
#![cfg_attr(not(feature = "toolbox"), allow(rustdoc::broken_intra_doc_links))]
#![cfg_attr(not(feature = "analysis"), no_std)]

#[cfg(feature = "analysis")]
mod analysis;
#[cfg(feature = "analysis")]
#[doc(hidden)]
pub mod compile;
#[cfg(feature = "analysis")]
#[doc(hidden)]
pub mod diagnostic;
#[cfg(feature = "analysis")]
#[doc(hidden)]
pub mod ebnf;
#[cfg(feature = "analysis")]
#[doc(hidden)]
pub mod explain;
#[cfg(feature = "toolbox")]
mod table_parser;

#[cfg(feature = "analysis")]
pub use analysis::*;
#[doc(inline)]
pub use ll1_runtime::*;
#[cfg(feature = "toolbox")]
pub use table_parser::{TableParser, TableParserError};
