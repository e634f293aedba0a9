//! Grammars as data, and the classic algorithms on them.

#[cfg(feature = "toolbox")]
pub mod diagram;
#[cfg(feature = "toolbox")]
mod display;
mod gap_sets;
#[cfg(feature = "toolbox")]
pub mod general;
mod grammar;
#[doc(hidden)]
pub mod graph;
pub(crate) mod ids;
pub mod lookahead;
pub(crate) mod predictive;
pub mod rewrite;
pub mod sentences;
pub(crate) mod sets;
mod terminal_set;
#[doc(hidden)]
pub mod textbook;
pub(crate) mod token_test;
mod useful;

pub use grammar::{Grammar, Production, Symbol};
pub use ids::{ActionId, ProductionId, RuleId, TerminalId};
pub use predictive::{Conflict, PredictiveTable};
pub use sets::Sets;
pub use terminal_set::TerminalSet;
pub use textbook::{NotationError, NotationErrorKind, NotationErrors};
