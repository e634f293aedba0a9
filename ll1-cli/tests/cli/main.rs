//! The `ll1` command, run as a user runs it.

mod ambiguity;
mod antlr;
mod builds;
mod commands;
mod corpus;
mod ebnf;
mod explain;
mod html;
mod limits;
mod messages;
mod parts;
mod random;
mod support;
mod yacc;
