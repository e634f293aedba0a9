//! Parses preprocessed C17, with the GNU extensions that glibc's headers use. For one file it counts what the file
//! declares. For a broken file it reports every syntax error.
//!
//! ```sh
//! gcc -E hello.c > hello.i
//! cargo run --example c -- [--brief] hello.i...
//! ```
//!
//! As GCC does, it takes `int` where a type is left out. It has no digraphs and no nested functions.

mod declarations;
mod grammar;
mod scopes;
#[cfg(test)]
mod tests;

use declarations::{Kind, declarations};
use scopes::Scopes;
use std::process::ExitCode;

fn main() -> ExitCode {
    support::run(|file| {
        let tree = grammar::parse_tree(&file.text, Scopes::default());
        if !tree.errors().is_empty() {
            return Err(tree.errors().to_vec());
        } else if !file.is_alone {
            return Ok(String::new());
        }
        let declared = declarations(&tree);
        let count = |kind| declared.iter().filter(|(own, _)| *own == kind).count();
        let kinds = [
            ("typedefs", Kind::Typedef),
            ("functions and variables", Kind::Object),
            ("parameters", Kind::Parameter),
            ("members", Kind::Member),
            ("enumerators", Kind::Enumerator),
        ];
        Ok(kinds.map(|(name, kind)| format!("{name}: {}", count(kind))).join("\n"))
    })
}
