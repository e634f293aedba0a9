//! From a `Spec` to `Compiled`: lowering, operators, refusals and rewrites.

#[path = "../support/mod.rs"]
mod support;

mod refusals;
