//! Parses Java 17. For one file it counts what the file declares. For a broken file it reports every syntax error.
//!
//! ```sh
//! cargo run --example java -- [--brief] FILE...
//! ```
//!
//! What is not syntax goes unchecked: which modifiers a declaration may have, whether a number is in range, and
//! so on. A Unicode escape may stand in a name, a literal or a comment, but not for a keyword or punctuation.

mod grammar;
#[cfg(test)]
mod tests;

use grammar::{Nonterminal, Terminal};
use ll1::{NodeKind, Tree};
use std::process::ExitCode;

fn main() -> ExitCode {
    support::run(|file| {
        let tree = grammar::parse_tree(&file.text);
        match tree.errors() {
            [] => Ok(if file.is_alone { summary(&tree) } else { String::new() }),
            errors => Err(errors.to_vec()),
        }
    })
}

fn summary(tree: &Tree<'_, Terminal, Nonterminal>) -> String {
    let counted = [
        ("types", Nonterminal::TypeDeclaration),
        ("constructors", Nonterminal::ConstructorBody),
        ("methods", Nonterminal::MethodDeclaration),
        ("statements", Nonterminal::Statement),
    ];
    let count = |rule| tree.preorder().filter(|node| node.kind() == NodeKind::Rule(rule)).count();
    counted.map(|(name, rule)| format!("{name}: {}", count(rule))).join("\n")
}
