//! The `ll1` command, run as a user runs it.

mod abnf;
mod ambiguity;
mod antlr;
mod bison;
mod builds;
mod commands;
mod corpus;
mod ebnf;
mod explain;
mod html;
mod lalrpop;
mod lalrpop_builds;
mod limits;
mod lsp;
mod messages;
mod parts;
mod pest;
mod pest_crates;
mod random;
mod samples;
#[path = "../../../ll1-core/tests/support/seeded.rs"]
mod seeded;
mod support;
mod yacc;
