//! Parsers for grammars that are not LL(k).
//!
//! Their input is a row of terminals, such as [`Grammar::read_sentence`](crate::Grammar::read_sentence)
//! gives. No production holds [`TerminalId::END`](crate::TerminalId::END), so it can stand for a token that
//! the grammar does not know. `#[prefer]` plays no part.

mod backtrack;
mod binary;
mod column;
mod cyk;
mod error;
mod repair;
mod tree;

pub use backtrack::{Backtracking, Move, backtrack};
pub use cyk::Cyk;
pub use error::{ParseError, SIZE_LIMIT, STEP_LIMIT};
pub use repair::{Edit, Repair, repair};
pub use tree::ParseTree;
