//! What is wrong with a grammar's tokens, in the user's words.

mod errors;
mod names;

pub use errors::{errors, summary};
