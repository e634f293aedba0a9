//! The Python example against ruff's parser and tree-sitter-python, each to its tree.

#[path = "../../examples/python/checks.rs"]
mod checks;
#[path = "../../examples/python/grammar.rs"]
pub mod grammar;

use crate::options::{FILE_SEPARATOR, Input, Options};
use crate::output::fail;
use crate::race::{Entry, race};
use grammar::{Nonterminal, Terminal};
use ll1::NodeKind;
use ruff_python_parser::parse_module;
use std::path::PathBuf;
use std::process::Command;

type Tree<'a> = ll1::Tree<'a, Terminal, Nonterminal>;

pub fn run(options: &Options) {
    let mut files = options.texts_below("py");
    if files.is_empty() {
        files = Options { files: standard_library(), ..Options::default() }.texts_below("py");
    }
    // The library's own tests hold files that are not Python 3.
    files.retain(|text| {
        !text.contains(FILE_SEPARATOR) && grammar::parse(text).is_ok() && parse_module(text).is_ok()
    });
    let mut tree_sitter = tree_sitter();
    files.retain(|text| tree_sitter.parse(text, None).is_some_and(|tree| !tree.root_node().has_error()));
    let inputs = [Input::joined(&files)];
    // The trees have little in common, so they only have to have the same number of classes at the top.
    let entries = [
        Entry::with_digest(
            "ll1 parse_tree",
            |files| each_file(files, with_ll1),
            |trees| trees.iter().map(classes_in_ll1).sum::<usize>(),
        ),
        Entry::with_digest(
            "ruff_python_parser",
            |files| each_file(files, |text| parse_module(text).ok()),
            |modules| {
                modules
                    .iter()
                    .flat_map(|module| module.suite())
                    .filter(|statement| statement.is_class_def_stmt())
                    .count()
            },
        ),
        Entry::with_digest("tree-sitter-python", with_tree_sitter, |trees| {
            trees.iter().map(classes_in_tree_sitter).sum()
        }),
    ];
    race(options, "Python to a tree", &inputs, &entries);
    let checked = Entry::new("ll1 parse", |files| each_file(files, |text| grammar::parse(text).ok()));
    race(options, "Python, checked with no tree", &inputs, &[checked]);
}

fn each_file<T>(files: &'static str, parse: impl FnMut(&'static str) -> Option<T>) -> Option<Vec<T>> {
    files.split(FILE_SEPARATOR).map(parse).collect()
}

fn with_ll1(text: &str) -> Option<Tree<'_>> {
    Some(grammar::parse_tree(text)).filter(|tree| tree.errors().is_empty())
}

fn tree_sitter() -> tree_sitter::Parser {
    let mut parser = tree_sitter::Parser::new();
    parser.set_language(&tree_sitter_python::LANGUAGE.into()).expect("the two crates have versions that fit");
    parser
}

fn with_tree_sitter(files: &'static str) -> Option<Vec<tree_sitter::Tree>> {
    let mut parser = tree_sitter();
    each_file(files, |text| parser.parse(text, None))
}

/// A class is the only child of a statement, or else the last of a decorated one.
fn classes_in_ll1(tree: &Tree<'_>) -> usize {
    let statements = tree.root().children().filter_map(|statement| statement.children().next());
    let definitions = statements.filter_map(|node| match node.kind() {
        NodeKind::Rule(Nonterminal::Decorated) => node.children().next_back(),
        _ => Some(node),
    });
    definitions.filter(|node| node.kind() == NodeKind::Rule(Nonterminal::Class)).count()
}

fn classes_in_tree_sitter(tree: &tree_sitter::Tree) -> usize {
    let mut cursor = tree.walk();
    let definitions = tree
        .root_node()
        .children(&mut cursor)
        .map(|node| node.child_by_field_name("definition").unwrap_or(node));
    definitions.filter(|node| node.kind() == "class_definition").count()
}

/// The modules and packages of `python3`, without those that were installed later.
pub fn standard_library() -> Vec<PathBuf> {
    let output = Command::new("python3")
        .args(["-c", "import sysconfig; print(sysconfig.get_path('stdlib'))"])
        .output();
    let entries = output.and_then(|output| std::fs::read_dir(String::from_utf8_lossy(&output.stdout).trim()));
    let entries =
        entries.unwrap_or_else(|error| fail(&format!("give .py files, or install python3: {error}")));
    entries.flatten().map(|entry| entry.path()).filter(|path| !path.ends_with("site-packages")).collect()
}
