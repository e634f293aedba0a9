//! The two intermediate representations: a [`Spec`] is EBNF as the user wrote it, and a [`Scheme`] is BNF with actions.

mod endings;
mod from_grammar;
mod items;
mod layout;
mod lexer;
mod lexing;
mod modes;
mod pattern;
mod print;
mod scheme;
mod spec;

pub use crate::analysis::token_test::{Condition, Gap, Test};
pub use lexer::*;
pub use modes::*;
pub use pattern::*;
pub use scheme::*;
pub use spec::*;
