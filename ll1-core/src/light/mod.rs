//! Collections that are quick to compile.
//!
//! Every user builds this crate and the macro, and most of that time goes on instances of generic code.
//! With the standard library's B-trees, sorts, `collect` and `extend`, those made up over half of this crate's
//! LLVM IR. Here the algorithms work on indices and are compiled once, under a thin generic layer.

mod gather;
mod map;
mod order;
mod set;
mod sort;
#[cfg(test)]
mod tests;

pub use gather::{Collection, Gather};
pub use map::Map;
pub use set::Set;
pub use sort::Sort;
