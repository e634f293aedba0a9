//! `GLUED`, `LINE_BREAK`, `&X` and `!X`.

#[path = "../../ll1-core/tests/compile/random.rs"]
pub mod random;

mod forms;
mod properties;
mod reference;
