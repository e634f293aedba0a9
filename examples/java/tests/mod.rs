mod documents;
#[path = "../../support/editing.rs"]
mod editing;
mod jdk;
mod mistakes;
mod nesting;
#[path = "../../support/recovery.rs"]
mod recovery;
mod shapes;
mod syntax;

use crate::grammar::{TABLE, parse_tree};
use ll1::NodeKind;

/// The compiled tree builder and the table must agree on them, and on the tree.
fn errors(source: &str) -> Vec<String> {
    let (tree, interpreted) = (parse_tree(source), TABLE.run(source).tree());
    assert!(tree == interpreted && tree.errors() == interpreted.errors(), "on {source:.200}");
    tree.errors().iter().map(ToString::to_string).collect()
}

/// A class with one method of this body.
fn method(body: &str) -> String {
    format!("class A {{ void f() {{ {body} }} }}")
}

/// The source without one of its tokens, for each token.
fn deletions(source: &str) -> Vec<impl Fn() -> String> {
    let tree = parse_tree(source);
    let tokens = tree.leaves().filter(|leaf| matches!(leaf.kind(), NodeKind::Token(_)));
    let without = |span: ll1::Span| move || format!("{} {}", &source[..span.start], &source[span.end..]);
    tokens.map(|token| without(token.span())).collect()
}

/// Asserts that at least 85% of the sources that are broken give exactly one error.
fn assert_mostly_one_error(sources: impl Iterator<Item = String>, least_broken: usize) {
    let counts: Vec<usize> = sources.map(|source| errors(&source).len()).filter(|&count| count > 0).collect();
    let single = counts.iter().filter(|&&count| count == 1).count();
    println!("{single} of {} broken files give exactly one error", counts.len());
    assert!(counts.len() >= least_broken && single * 100 >= counts.len() * 85);
}
