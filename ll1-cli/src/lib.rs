//! The `ll1` command, as a library for the `explain` example, the tests and the fuzzer. It may change in any release.
//!
//! Every grammar takes one road: `grammar_file` turns it into the tokens of a `grammar!`, through `import` if it is
//! in another format, and `ll1-codegen` does with them what the macro does.
#![allow(missing_docs, reason = "only this workspace calls the crate")]

mod alternatives;
mod commands;
mod console;
mod diagnostic;
mod encoding;
mod explanation;
mod grammar_file;
pub mod import;
mod invocation;
mod lsp;
mod page;
mod parts;
mod reading;
mod runnable;
mod rust_file;
mod source;
mod terminal;

pub use commands::{Arguments, explain};
pub use console::{Console, Status};
pub use diagnostic::{Diagnostic, Draw, Failure};
pub use grammar_file::Format;
pub use invocation::Invocation;
pub use source::SourceFile;
