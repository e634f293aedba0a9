//! The Java example against `tree-sitter-java`, and at ten times the input.

#[path = "../../examples/java/grammar.rs"]
pub mod grammar;
#[path = "../../examples/java/tests/shapes.rs"]
mod shapes;

use crate::options::{FILE_SEPARATOR, Input, Options};
use crate::race::{Entry, race};
use crate::{memory, scale};
use grammar::{Nonterminal, Terminal};
use ll1::NodeKind;

pub const SAMPLE: &str = include_str!("../../examples/java/tests/Sample.java");

const DEPTH: usize = 2_000;

type Tree = ll1::Tree<'static, Terminal, Nonterminal>;

pub fn run(options: &Options) {
    let files = options.texts_below("java");
    let input =
        if files.is_empty() { Input::new("sample", SAMPLE.repeat(100)) } else { Input::joined(&files) };
    // The trees have little in common, so the two only have to count the same `return` statements.
    let entries = [
        Entry::with_digest("ll1 parse_tree", with_ll1, returns_in_ll1),
        Entry::with_digest(
            "ll1, interpreted",
            |files| each_file(files, |text| grammar::TABLE.run(text).tree()),
            returns_in_ll1,
        ),
        Entry::with_digest("tree-sitter-java", with_tree_sitter, |trees| {
            trees.iter().map(returns_in_tree_sitter).sum()
        }),
    ];
    let text = input.text;
    race(options, "Java to a tree", &[input], &entries);
    let kept = memory::usage(|| with_ll1(text)).1.kept;
    println!("\nThe trees of ll1 take {:.2} bytes for each byte of input.", kept as f64 / text.len() as f64);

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

fn with_ll1(files: &'static str) -> Option<Vec<Tree>> {
    each_file(files, grammar::parse_tree)
}

fn each_file(files: &'static str, parse: fn(&'static str) -> Tree) -> Option<Vec<Tree>> {
    files
        .split(FILE_SEPARATOR)
        .map(|text| Some(parse(text)).filter(|tree| tree.errors().is_empty()))
        .collect()
}

fn with_tree_sitter(files: &'static str) -> Option<Vec<tree_sitter::Tree>> {
    let mut parser = tree_sitter::Parser::new();
    parser.set_language(&tree_sitter_java::LANGUAGE.into()).ok()?;
    files.split(FILE_SEPARATOR).map(|text| parser.parse(text, None)).collect()
}

fn returns_in_ll1(trees: Vec<Tree>) -> usize {
    trees
        .iter()
        .flat_map(Tree::leaves)
        .filter(|leaf| leaf.kind() == NodeKind::Token(Terminal::Return))
        .count()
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
