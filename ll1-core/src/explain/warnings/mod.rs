//! What is odd about a grammar that compiles, as data.

mod ambiguity;
mod tie_breaks;
mod unreachable;

pub use ambiguity::{Ambiguities, MAX_AMBIGUITY_STEPS, UnsettledAmbiguity, ambiguities};
pub use tie_breaks::TieBreak;
pub use unreachable::{Unreachable, unreachable_parts};
