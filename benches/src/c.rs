//! The C example against tree-sitter-c, each to its tree.

#[path = "../../examples/c/grammar.rs"]
mod grammar;
#[path = "../../examples/c/scopes.rs"]
mod scopes;

use crate::options::{Input, Options};
use crate::race::{Entry, race};
use crate::scale;

pub fn run(options: &Options) {
    let inputs = options.inputs("i", || vec![Input::new("typedefs", typedefs(2_000))]);
    // tree-sitter guesses which names are types, and lacks some of GNU's C. So the trees need only end alike.
    let entries = [
        Entry::with_digest("ll1 parse", parse, |tree| tree.input().trim_end().len()),
        Entry::with_digest("tree-sitter-c", with_tree_sitter, |tree| {
            tree.root_node().children(&mut tree.walk()).last().map_or(0, |last| last.end_byte())
        }),
    ];
    race(options, "C to a tree", &inputs, &entries);
    scale::heading("Ten times the typedefs");
    scale::row(
        options,
        "ll1 parse",
        &Input::new("10,000", typedefs(10_000)),
        typedefs(100_000).leak(),
        parse,
    );
}

fn parse(text: &'static str) -> Option<ll1::Tree<'static, grammar::Terminal, grammar::Nonterminal>> {
    grammar::parse(text, scopes::Scopes::default()).ok()
}

/// Each comes with a function that uses it and an earlier one.
fn typedefs(count: usize) -> String {
    (0..count)
        .map(|it| format!("typedef int t{it}; void f{it}(t{it} a) {{ t{} b = a; }}\n", it / 2))
        .collect()
}

fn with_tree_sitter(text: &'static str) -> Option<tree_sitter::Tree> {
    let mut parser = tree_sitter::Parser::new();
    parser.set_language(&tree_sitter_c::LANGUAGE.into()).ok()?;
    parser.parse(text, None)
}
