//! What generated code calls. It may change in any release.

mod lexer;

pub use lexer::*;
