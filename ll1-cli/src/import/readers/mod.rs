//! A reader for each format. Each gives a `model::Grammar`.

pub mod abnf;
pub mod antlr;
pub mod ebnf;
mod escapes;
pub mod pest;
pub mod scanner;
mod terminals;
pub mod textbook;
pub mod yacc;
