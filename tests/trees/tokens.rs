//! Trees and recovery with comments, hand-overs and contextual tokens.

use ll1::{ErrorKind, NodeKind};

fn comment_end(text: &str) -> Option<usize> {
    text[2..].find("*/").map(|offset| offset + 4)
}

ll1::grammar! {
    token NAME = r"[a-z]+";
    #[contextual] token TEXT = r#"[^"{]+"#;
    skip r"\s+";
    skip r"//[^\n]*";
    skip r"/\*" until comment_end;

    Items -> Item ** ",";
    Item -> NAME | "\"" (TEXT | "{" Items "}")* "\"";
}

fn skipped(input: &str) -> Vec<&str> {
    let tree = parse_tree(input);
    assert_eq!(tree.leaves().map(ll1::Node::text).collect::<String>(), input);
    tree.leaves().filter(|leaf| leaf.kind() == NodeKind::Skip).map(ll1::Node::text).collect()
}

#[test]
fn each_comment_is_a_leaf_with_or_without_errors() {
    let leaves = [" ", "// one", "\n", "/* two */"];
    assert_eq!(skipped("a, // one\n/* two */\" // text\""), leaves);
    assert_eq!(skipped("a // one\n/* two */\" // text\""), leaves);
}

#[test]
fn a_comment_that_never_ends_is_one_error() {
    let tree = parse_tree("a, b /* c, d");
    assert_eq!(
        tree.errors().iter().map(ll1::Error::kind).collect::<Vec<_>>(),
        [ErrorKind::UnterminatedToken]
    );
    assert!(tree.errors()[0].message().contains("found `/* c, d`, which never ends"));
}

#[test]
fn recovery_reads_on_in_the_right_valid_set() {
    let tree = parse_tree(r#""x {a b} y {c ?} z", d"#);
    assert_eq!(tree.errors().len(), 2, "{:?}", tree.errors());
    let texts = tree.leaves().filter(|leaf| leaf.kind() == NodeKind::Token(Terminal::Text));
    assert_eq!(texts.map(ll1::Node::text).collect::<Vec<_>>(), ["x ", " y ", " z"]);
}
