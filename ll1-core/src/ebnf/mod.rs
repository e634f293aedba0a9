//! Rewrites of a `Spec`'s rules that keep their language, for suggested fixes and for imports.
//!
//! They keep groups, options and lists, so that people can read the result. [`crate::rewrite`] has the textbook's
//! versions for plain BNF. Only this workspace uses the module, and it may change in any release.

mod choice;
mod emptiness;
mod epsilon_free;
pub mod items;
mod normalise;
mod unit_cycles;

pub use choice::without_separators;
pub use epsilon_free::{Rewritten, TooLarge, remove_empty};
pub use normalise::Normaliser;

/// Whether a cycle of left-recursive rules needs the [`Normaliser`].
pub fn needs_normalising(grammar: &crate::Grammar, sets: &crate::Sets, cycle: &[crate::RuleId]) -> bool {
    crate::rewrite::recursion_obstacle(grammar, sets, cycle).is_some()
}
