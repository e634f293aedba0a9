//! What generated code calls. It may change in any release.
//!
//! Every program that parses links the code that finds and words an error, so its helpers are kept out of line.

mod keyword;
mod lexer;
pub(crate) mod message;
pub(crate) mod table;

pub use keyword::Keyword;
pub use lexer::*;
pub use table::{RawTable, SECTIONS};

// The macro only writes tables, so its copy of this crate leaves out what runs them.
#[cfg(any(feature = "__parsers", not(feature = "__compile")))]
pub(crate) mod error;
#[cfg(any(feature = "__parsers", not(feature = "__compile")))]
pub mod own_lexer;
#[cfg(any(feature = "__parsers", not(feature = "__compile")))]
mod parser;
#[cfg(any(feature = "__parsers", not(feature = "__compile")))]
mod recovery;
#[cfg(any(feature = "__parsers", not(feature = "__compile")))]
mod run;
#[cfg(any(feature = "__parsers", not(feature = "__compile")))]
mod trace;
#[cfg(any(feature = "__parsers", not(feature = "__compile")))]
mod tree;
#[cfg(any(feature = "__parsers", not(feature = "__compile")))]
pub mod typed;

with_parsers! {
    pub use error::{Error, ErrorKind, action_error, depth_error, with_lexer_cause};
    pub use parser::Source;
    pub use recovery::{Build, MAX_ERRORS, Recovery, Remedy, Stuck};
    pub use run::Run;
    pub use table::{Kind, Prediction, Table};
    pub use trace::{Move, Trace};
    pub use tree::{Children, Node, NodeKind, Preorder, Tree};
}
