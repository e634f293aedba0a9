//! Parses Python 3.11. For one file it lists the classes and functions that the file defines. For a broken file it
//! reports every syntax error.
//!
//! ```sh
//! cargo run --example python -- [--brief] FILE...
//! ```
//!
//! It checks what CPython's `ast.parse` does, except inside strings: escapes and the fields of f-strings go unread.

mod checks;
mod grammar;
mod source;
#[cfg(test)]
mod tests;

use grammar::{Nonterminal, Terminal};
use ll1::NodeKind;
use std::process::ExitCode;

fn main() -> ExitCode {
    support::run_decoding(source::decode, |file| {
        check(&file.text)?;
        Ok(if file.is_alone { outline(&file.text) } else { String::new() })
    })
}

/// `parse` runs the actions and stops at the first error. The tree then has every syntax error.
fn check(source: &str) -> Result<(), Vec<ll1::Error>> {
    grammar::parse(source).map_err(|first| {
        let mut errors = grammar::parse_tree(source).errors().to_vec();
        if errors.first().is_none_or(|error| error.span() != first.span()) {
            errors.insert(0, first);
        }
        errors
    })
}

/// One line for each definition, indented by those around it.
fn outline(source: &str) -> String {
    let tree = grammar::parse_tree(source);
    let (mut lines, mut outer_ends) = (Vec::new(), Vec::new());
    for node in tree.preorder() {
        let keyword = match node.kind() {
            NodeKind::Rule(Nonterminal::Class) => "class",
            NodeKind::Rule(Nonterminal::Function) => "def",
            _ => continue,
        };
        let name = node.children().find(|child| child.kind() == NodeKind::Token(Terminal::Name));
        outer_ends.retain(|&end| end > node.span().start);
        lines.push(format!(
            "{}{keyword} {}",
            "  ".repeat(outer_ends.len()),
            name.map_or("", ll1::Node::text)
        ));
        outer_ends.push(node.span().end);
    }
    let count =
        tree.root().children().filter(|child| child.kind() == NodeKind::Rule(Nonterminal::Statement)).count();
    lines.push(format!("{count} statement{} at the top level", if count == 1 { "" } else { "s" }));
    lines.join("\n")
}
