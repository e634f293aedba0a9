//! What a grammar expands to for a program that only reads it: an editor, or rustdoc.
//!
//! None of this reaches the compiler, so it costs a build nothing, and need not keep clear of the user's lints.

pub mod navigation;
pub mod signatures;

use std::path::Path;

/// The program that expands the macro.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Host {
    Compiler,
    /// Rustdoc gets plain signatures.
    Rustdoc,
    /// An editor also gets an item for each name in the grammar, and each action once, with no parser around it.
    Editor,
}

impl Host {
    /// By the program's file. `#[cfg(rust_analyzer)]` cannot tell: the compiler warns of that option.
    pub fn of(program: &Path) -> Self {
        match program.file_stem().and_then(|name| name.to_str()) {
            Some("rustdoc") => Self::Rustdoc,
            Some(name) if name.starts_with("rust-analyzer") => Self::Editor,
            _ => Self::Compiler,
        }
    }
}
