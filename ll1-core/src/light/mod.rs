//! Collections that are quick to compile.
//!
//! Every user builds this crate and the macro, and most of that time goes on instances of generic code.
//! With the standard library's B-trees, sorts, `collect` and `extend`, those made up over half of this crate's
//! LLVM IR. Here the algorithms work on indices and are compiled once, under a thin generic layer.
#![cfg_attr(not(feature = "__compile"), allow(dead_code))]

mod gather;
#[cfg(feature = "__compile")]
mod map;
mod order;
#[cfg(feature = "__compile")]
mod set;
mod sort;
#[cfg(all(test, feature = "__compile"))]
mod tests;

pub use gather::{Collection, Gather};
#[cfg(feature = "__compile")]
pub use map::Map;
#[cfg(feature = "__compile")]
pub use set::Set;
pub use sort::Sort;
