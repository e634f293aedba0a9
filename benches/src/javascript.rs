//! The JavaScript example against tree-sitter-javascript and oxc, each to its tree.

#[path = "../../examples/javascript/grammar.rs"]
mod grammar;

use crate::options::{Input, Options};
use crate::race::{Entry, race};
use ll1::NodeKind;

const SAMPLE: &str = include_str!("../../examples/javascript/tests/sample.mjs");

/// Every file is read as a module, which most scripts can be.
pub fn run(options: &Options) {
    let inputs = options.inputs("js", || vec![Input::new("sample", SAMPLE.repeat(100))]);
    // The trees have little in common, so the parsers only have to find no error and as many outermost statements.
    let entries = [
        Entry::with_digest(
            "ll1 parse_module",
            |text| grammar::parse_module(text).ok(),
            |tree| tree.root().children().filter(|node| matches!(node.kind(), NodeKind::Rule(_))).count(),
        ),
        Entry::with_digest("tree-sitter-javascript", with_tree_sitter, |tree| {
            let statements = tree.root_node().named_children(&mut tree.walk()).collect::<Vec<_>>();
            statements.iter().filter(|node| !matches!(node.kind(), "comment" | "hash_bang_line")).count()
        }),
        #[cfg(feature = "oxc")]
        Entry::with_digest("oxc_parser", with_oxc, |(_, statements)| statements),
    ];
    race(options, "JavaScript to a tree", &inputs, &entries);
}

fn with_tree_sitter(text: &'static str) -> Option<tree_sitter::Tree> {
    let mut parser = tree_sitter::Parser::new();
    parser.set_language(&tree_sitter_javascript::LANGUAGE.into()).ok()?;
    parser.parse(text, None).filter(|tree| !tree.root_node().has_error())
}

/// The arena that holds the tree, and the count of statements.
#[cfg(feature = "oxc")]
fn with_oxc(text: &'static str) -> Option<(oxc_allocator::Allocator, usize)> {
    let arena = oxc_allocator::Allocator::default();
    let statements = {
        let parsed = oxc_parser::Parser::new(&arena, text, oxc_span::SourceType::mjs()).parse();
        parsed.diagnostics.is_empty().then(|| parsed.program.directives.len() + parsed.program.body.len())?
    };
    Some((arena, statements))
}
