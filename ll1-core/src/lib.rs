//! The run time of `ll1`, and the theory of top-down parsing as a library.
#![no_std]

extern crate alloc;
#[cfg(any(test, feature = "analysis"))]
#[macro_use]
extern crate std;

mod layout;
#[doc(hidden)]
pub mod runtime;
mod span;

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
pub use span::Span;

#[cfg(feature = "analysis")]
mod analysis;
#[cfg(feature = "analysis")]
pub use analysis::*;

#[cfg(feature = "analysis")]
#[doc(hidden)]
pub mod compile;

#[cfg(feature = "analysis")]
mod table_parser;
#[cfg(feature = "analysis")]
pub use table_parser::{TableParser, TableParserError};
