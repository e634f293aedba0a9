//! The Java example against `tree-sitter-java`, and at ten times the input.

#[path = "../../examples/java/grammar.rs"]
pub mod grammar;
#[path = "../../examples/java/tests/shapes.rs"]
mod shapes;

use crate::options::{Input, Options};
use crate::race::{Entry, race};
use crate::scale;
use grammar::{Nonterminal, Terminal};
use ll1::NodeKind;
use std::fs;
use std::path::{Path, PathBuf};

pub const SAMPLE: &str = include_str!("../../examples/java/tests/Sample.java");

/// All files are one input, with this between them.
const FILE_SEPARATOR: &str = "\0";

const DEPTH: usize = 2_000;

type Tree = ll1::Tree<'static, Terminal, Nonterminal>;

pub fn run(options: &Options) {
    let files = sources(options.files.clone());
    let input = match files.len() {
        0 => Input::new("sample", SAMPLE.repeat(100)),
        count => Input::new(&format!("{count} files"), files.join(FILE_SEPARATOR)),
    };
    // The trees have little in common, so the two only have to count the same `return` statements.
    let entries = [
        Entry::with_digest("ll1 parse_tree", with_ll1, |trees| {
            trees.iter().map(returns_in_ll1).sum::<usize>()
        }),
        Entry::with_digest("tree-sitter-java", with_tree_sitter, |trees| {
            trees.iter().map(returns_in_tree_sitter).sum()
        }),
    ];
    race(options, "Java to a tree", &[input], &entries);

    scale::heading("Java at ten times the input");
    let sized = |factor: usize| {
        [("sample", SAMPLE.repeat(20 * factor))].into_iter().chain(shapes::classes(DEPTH * factor))
    };
    for ((name, text), (_, tenfold)) in sized(1).zip(sized(10)) {
        let parse =
            |text| with_ll1(text).unwrap_or_else(|| crate::output::fail("ll1 rejects a nested input"));
        scale::row(options, "ll1 parse_tree", &Input::new(name, text), tenfold.leak(), parse);
    }
}

/// The texts of the `.java` files among these paths, and under them.
pub fn sources(mut pending: Vec<PathBuf>) -> Vec<String> {
    let fail = |path: &Path, error: std::io::Error| -> ! {
        crate::output::fail(&format!("{}: {error}", path.display()))
    };
    let mut texts = Vec::new();
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            let entries = fs::read_dir(&path).unwrap_or_else(|error| fail(&path, error));
            pending.extend(entries.flatten().map(|entry| entry.path()));
        } else if path.extension().is_some_and(|extension| extension == "java") {
            texts.push(fs::read_to_string(&path).unwrap_or_else(|error| fail(&path, error)));
        }
    }
    texts
}

fn with_ll1(files: &'static str) -> Option<Vec<Tree>> {
    let parse = |text| Some(grammar::parse_tree(text)).filter(|tree| tree.errors().is_empty());
    files.split(FILE_SEPARATOR).map(parse).collect()
}

fn with_tree_sitter(files: &'static str) -> Option<Vec<tree_sitter::Tree>> {
    let mut parser = tree_sitter::Parser::new();
    parser.set_language(&tree_sitter_java::LANGUAGE.into()).ok()?;
    files.split(FILE_SEPARATOR).map(|text| parser.parse(text, None)).collect()
}

fn returns_in_ll1(tree: &Tree) -> usize {
    tree.leaves().filter(|leaf| leaf.kind() == NodeKind::Token(Terminal::Return)).count()
}

fn returns_in_tree_sitter(tree: &tree_sitter::Tree) -> usize {
    let (mut cursor, mut count) = (tree.walk(), 0);
    loop {
        count += usize::from(cursor.node().kind() == "return");
        if cursor.goto_first_child() {
            continue;
        }
        while !cursor.goto_next_sibling() {
            if !cursor.goto_parent() {
                return count;
            }
        }
    }
}
