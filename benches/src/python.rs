//! The Python example against tree-sitter-python, each to its tree.

#[path = "../../examples/python/checks.rs"]
mod checks;
#[path = "../../examples/python/grammar.rs"]
mod grammar;

use crate::options::{Input, Options};
use crate::race::{Entry, race};
use grammar::Nonterminal;
use ll1::NodeKind;
use std::cell::RefCell;
use std::path::Path;
use std::process::Command;

/// Large modules of the standard library.
const MODULES: [&str; 4] = ["argparse", "_pydecimal", "typing", "tarfile"];

thread_local!(static TREE_SITTER: RefCell<tree_sitter::Parser> = {
    let mut parser = tree_sitter::Parser::new();
    parser.set_language(&tree_sitter_python::LANGUAGE.into()).expect("the two crates have versions that fit");
    RefCell::new(parser)
});

pub fn run(options: &Options) {
    let inputs = options.inputs("py", standard_library);
    // The trees have little in common, so the two only have to count the same functions.
    let entries = [
        Entry::with_digest(
            "ll1 parse_tree",
            |text| Some(grammar::parse_tree(text)).filter(|tree| tree.errors().is_empty()),
            |tree| {
                tree.preorder().filter(|node| node.kind() == NodeKind::Rule(Nonterminal::Function)).count()
            },
        ),
        Entry::with_digest(
            "tree-sitter-python",
            |text| {
                TREE_SITTER
                    .with_borrow_mut(|parser| parser.parse(text, None))
                    .filter(|tree| !tree.root_node().has_error())
            },
            |tree| count_functions(&tree),
        ),
    ];
    race(options, "Python to a tree", &inputs, &entries);
    race(
        options,
        "Python, checked with no tree",
        &inputs,
        &[Entry::new("ll1 parse", |text| grammar::parse(text).ok())],
    );
}

fn count_functions(tree: &tree_sitter::Tree) -> usize {
    let (mut pending, mut count) = (vec![tree.root_node()], 0);
    while let Some(node) = pending.pop() {
        count += usize::from(node.kind() == "function_definition");
        pending.extend(node.children(&mut node.walk()));
    }
    count
}

fn standard_library() -> Vec<Input> {
    let output = Command::new("python3")
        .args(["-c", "import sysconfig; print(sysconfig.get_path('stdlib'))"])
        .output();
    let output = output
        .unwrap_or_else(|error| crate::output::fail(&format!("give .py files, or install python3: {error}")));
    let directory = String::from_utf8_lossy(&output.stdout);
    let read = |module: &str| {
        let path = Path::new(directory.trim()).join(module).with_extension("py");
        let text = std::fs::read_to_string(&path);
        Input::new(
            module,
            text.unwrap_or_else(|error| crate::output::fail(&format!("{}: {error}", path.display()))),
        )
    };
    MODULES.map(read).into()
}
