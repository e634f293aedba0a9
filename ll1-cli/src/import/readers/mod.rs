//! A reader for each format. Each gives a `model::Grammar`.

pub mod antlr;
pub mod ebnf;
mod escapes;
mod scanner;
pub mod textbook;
pub mod yacc;
