//! The items that a grammar expands to.

pub mod lexer;
