//! `#[rewrite]`, operators and `#[lookahead]` in the typed parser: values, spans and the order of actions
//! are those of the grammar as written.

mod left_recursion;
mod lookahead;
mod operators;
mod prefixes;
mod promise;
