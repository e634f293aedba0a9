//! Tests of the next token, `#[no_skip]`, ranges of characters, counts, `^`, and `#![scannerless]`.

#[path = "../../ll1-core/tests/support/seeded.rs"]
pub mod random;

mod characters;
mod combined;
mod forms;
mod no_skip;
mod properties;
mod ranges_and_counts;
mod reference;
mod scannerless;
mod uri;
