//! The run time of `ll1`, and the theory of top-down parsing as a library.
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
//! With none, this is only the run time, which needs `alloc` but not `std`.
//!
//! - `analysis` (default): grammars as data, and the algorithms that the macro needs.
//! - `toolbox` (default): all the rest of the table above.
//! - `annotate-snippets`: `Error::render`, which shows an error under its source line.
#![cfg_attr(not(feature = "toolbox"), allow(rustdoc::broken_intra_doc_links))]
#![cfg_attr(all(feature = "__compile", not(feature = "__parsers")), allow(dead_code))]
#![no_std]

extern crate alloc;
#[cfg(any(test, feature = "__compile"))]
#[macro_use]
extern crate std;

/// Items that the macro's copy of this crate leaves out. `Cargo.toml` explains the two features.
macro_rules! with_parsers {
    ($($item:item)*) => { $(#[cfg(any(feature = "__parsers", not(feature = "__compile")))] $item)* };
}

mod layout;
mod light;
#[doc(hidden)]
pub mod runtime;
mod span;

with_parsers! {
    pub use runtime::error::LineIndex;
    #[cfg(feature = "annotate-snippets")]
    pub use runtime::error::Rendering;
    #[doc(inline)]
    pub use runtime::own_lexer::LexerError;
    #[doc(inline)]
    pub use runtime::{
        Children, Error, ErrorKind, Kind, MAX_ERRORS, Move, Node, NodeKind, Prediction, Preorder, Recovery,
        Remedy, Run, Stuck, Table, Trace, Tree,
    };
}
pub use span::Span;

#[cfg(feature = "__compile")]
mod analysis;
#[cfg(feature = "__compile")]
pub use analysis::*;

#[cfg(feature = "__compile")]
#[doc(hidden)]
pub mod compile;

#[cfg(feature = "toolbox")]
mod table_parser;
#[cfg(feature = "toolbox")]
pub use table_parser::{TableParser, TableParserError};
