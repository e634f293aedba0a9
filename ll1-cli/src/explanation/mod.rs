//! What `ll1 explain` finds out about a grammar and an input, and the report as text.

pub mod analysis;
pub mod input;
pub mod subject;
pub mod text;
mod verdict;
