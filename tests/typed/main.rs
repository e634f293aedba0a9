//! The typed parser, through the macro.

mod allocations;
mod ast;
mod bytes;
mod context;
mod depth;
mod drops;
mod general;
mod item_spans;
mod lexing;
mod open_cells;
mod own_errors;
mod own_lexer;
mod recovery;
mod soft;
mod unicode;
mod values;
