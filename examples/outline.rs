//! Prints the types and methods of Java files, with their doc comments, through the typed views of the tree.
//! A broken file gets its outline too, and then its errors.
//!
//! ```sh
//! cargo run --example outline -- FILE...
//! ```

#[path = "java/grammar.rs"]
mod grammar;

use grammar::views::{Any, Parameters};
use grammar::{Nonterminal, Terminal};
use std::fmt::Write;
use std::process::ExitCode;

type Node<'t, 'a> = ll1::Node<'t, 'a, Terminal, Nonterminal>;

fn main() -> ExitCode {
    support::run(|file| {
        let tree = grammar::parse_tree(&file.text);
        if tree.errors().is_empty() {
            return Ok(outline(tree.root()));
        }
        support::print(outline(tree.root()).trim_end());
        Err(tree.errors().to_vec())
    })
}

fn outline(root: Node<'_, '_>) -> String {
    let mut text = String::new();
    // Where each declaration around the current node ends.
    let mut ends: Vec<usize> = Vec::new();
    for (node, heading) in root.preorder().filter_map(|node| Some((node, heading(node)?))) {
        ends.retain(|&end| node.span().start < end);
        let indent = "    ".repeat(ends.len());
        for line in doc_comment(node) {
            _ = writeln!(text, "{indent}{}", format!("/// {line}").trim_end());
        }
        _ = writeln!(text, "{indent}{heading}");
        ends.push(node.span().end);
    }
    text
}

/// The line for a declaration of a type or a method.
fn heading(node: Node<'_, '_>) -> Option<String> {
    let (kind, name, parameters) = match node.view()? {
        Any::ClassDeclaration(class) => ("class", class.name(), None),
        Any::InterfaceDeclaration(interface) => ("interface", interface.name(), None),
        Any::EnumDeclaration(enumeration) => ("enum", enumeration.name(), None),
        Any::AnnotationDeclaration(annotation) => ("@interface", annotation.name(), None),
        Any::RecordDeclaration(record) => ("record", record.name(), record.parameters()),
        Any::ConstructorDeclaration(constructor) => ("new", constructor.name(), constructor.parameters()),
        Any::MethodDeclaration(method) => {
            (method.r#type().map_or("void", |returned| returned.text()), method.name(), method.parameters())
        }
        _ => return None,
    };
    // In a broken file, any part may be missing.
    let name = name.map_or("?", Node::text);
    Some(on_one_line(&format!("{kind} {name}{}", parameters.map(parameter_types).unwrap_or_default())))
}

fn parameter_types(parameters: Parameters<'_, '_>) -> String {
    let types = parameters.parameter().map(|parameter| {
        let name = parameter.r#type().map_or("?", |its_type| its_type.text());
        format!("{name}{}", parameter.dots().map_or("", Node::text))
    });
    format!("({})", types.collect::<Vec<_>>().join(", "))
}

fn on_one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The lines of the `/** … */` right before a declaration, without their stars.
fn doc_comment<'a>(node: Node<'_, 'a>) -> Vec<&'a str> {
    let inside =
        node.comments_before().rev().find_map(|it| it.text().strip_prefix("/**")?.strip_suffix("*/"));
    let lines = inside.unwrap_or_default().trim_matches(['*', ' ', '\t', '\r', '\n']).lines();
    lines.map(|line| line.trim().trim_start_matches('*').trim()).collect()
}

#[cfg(test)]
mod tests {
    const SOURCE: &str = "
        /** A stack.
         *
         * It grows. */
        public class Stack<T> {
            /** Not shown: this is a field. */ int size;
            Stack(int capacity) {}
            // Not a doc comment.
            /** Adds some. */ @SafeVarargs final void push(T first, T... others) { size = size + 1; }
            record Pair(T top, Map<T,
                                   T> rest) { T first() { return top; } }
        }
        enum Kind {}";

    const OUTLINE: &str = "\
/// A stack.
///
/// It grows.
class Stack
    new Stack(int)
    /// Adds some.
    void push(T, T...)
    record Pair(T, Map<T, T>)
        T first()
enum Kind
";

    #[test]
    fn types_and_methods_are_listed_with_their_docs() {
        assert_eq!(super::outline(super::grammar::parse_tree(SOURCE).root()), OUTLINE);
    }

    #[test]
    fn a_broken_file_keeps_its_outline() {
        let broken = SOURCE
            .replace("size + 1;", "size + ")
            .replace("return top;", "return ) top;")
            .replace("int size;", "int size");
        let tree = super::grammar::parse_tree(&broken);
        assert!(tree.errors().len() >= 3);
        assert_eq!(super::outline(tree.root()), OUTLINE);
    }
}
