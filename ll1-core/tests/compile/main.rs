//! From a `Spec` to `Compiled`: lowering, operators, refusals and rewrites.

#[path = "../support/seeded.rs"]
mod seeded;
#[path = "../support/mod.rs"]
mod support;

mod blame;
mod derivations;
mod invariants;
mod operators;
mod passes;
mod promise;
mod random;
mod refusals;
mod rewrites;
mod shapes;
