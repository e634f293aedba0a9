//! What is odd about a grammar that compiles, as data.

mod ambiguity;
mod unreachable;

pub use ambiguity::{MAX_AMBIGUITY_STEPS, UnsettledAmbiguity, ambiguities};
pub use unreachable::{Unreachable, unreachable_parts};
