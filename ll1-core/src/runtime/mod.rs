//! What generated code calls. It may change in any release.

pub(crate) mod error;
mod lexer;
pub mod own_lexer;
mod parser;
mod recovery;
mod run;
pub(crate) mod table;
mod trace;
mod tree;
pub mod typed;

pub use error::{Error, ErrorKind, action_error, depth_error, with_lexer_cause};
pub use lexer::*;
pub use parser::Source;
pub use recovery::{Build, MAX_ERRORS, Recovery, Remedy, Stuck};
pub use run::Run;
pub use table::{Kind, Prediction, RawTable, SECTIONS, Table};
pub use trace::{Move, Trace};
pub use tree::{Children, Node, NodeKind, Preorder, Tree};
