//! Strong LL(k): decisions that look past the next token, only in the cells that need it.
//!
//! *Strong* means that a decision sees the rule and the next k tokens, but not who called the rule. So
//! `S -> a A a a | b A b a; A -> b | ε` needs k = 3 here, though it is LL(2): `b a` can start either
//! alternative of `A`, and only the caller could tell which. For k = 1 there is no difference.

mod decision;
mod explorer;
mod limits;
#[cfg(feature = "toolbox")]
mod strings;
mod table;
mod trie;

pub use decision::{Choices, Decision};
pub use limits::{LookaheadError, MAX_K, PEEK_LIMIT, TableError, WORK_LIMIT};
#[cfg(feature = "toolbox")]
pub use strings::{first_k, follow_k};
pub(crate) use table::depth_of;
pub use table::{LookaheadTable, least_k};
