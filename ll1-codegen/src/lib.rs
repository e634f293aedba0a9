//! The code generator behind `ll1::grammar!`: it reads the token notation, resolves it, and writes Rust.
//!
//! Depend on `ll1`, not on this crate. It serves the macro and the `ll1` command, and may change in any release.
#![allow(missing_docs, reason = "only this workspace calls the crate")]

mod ast;
mod descent;
mod editor;
mod emit;
mod lints;
mod model;
mod naming;
mod parse;
pub mod parts;
pub mod pattern;
mod pipeline;
#[cfg(feature = "railroad")]
pub mod railroad;
mod report;
mod resolve;
mod rust;
mod text;
mod unknown;

pub use editor::Host;
pub use emit::Parser;
pub use model::Extent;
pub use parse::{Part, Use, decide_condition};
pub use pipeline::{Expansion, Interpretation, check, expand, expand_for, expand_step, interpret};
pub use report::{Anchor, Diagnostic, Diagnostics, Locate, Location, Position, compile_error};
pub use resolve::parse_function;
