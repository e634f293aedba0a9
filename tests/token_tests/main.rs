//! `GLUED`, `LINE_BREAK`, `&X` and `!X`, and `#![scannerless]`.

#[path = "../../ll1-core/tests/compile/random.rs"]
pub mod random;

mod characters;
mod forms;
mod properties;
mod reference;
mod scannerless;
