//! Errors and warnings: where they point, and how they reach the compiler.

mod diagnostics;
mod excerpt;
mod places;
mod suggestions;

pub use diagnostics::{Anchor, Diagnostic, Diagnostics, EmitError, compile_error};
pub use excerpt::{Locate, Position, underline};
pub use places::{Location, Places};
pub use suggestions::nearest;
