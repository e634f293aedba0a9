//! The table-driven parser, on tables that are built at run time.

mod ebnf;
mod errors;
mod families;
mod open_cells;
mod random;
mod recovery;
mod reference;
mod released;
#[path = "../support/seeded.rs"]
mod seeded;
#[path = "../support/mod.rs"]
mod support;
mod table;
mod textbook;
mod ties;
mod trees;
mod values;

use ll1_core::{Grammar, Node, NodeKind, RuleId, TableParser, TerminalId};

type Tree<'a> = ll1_core::Tree<'a, TerminalId, RuleId>;

const JSON: &str = r#"
    token NUM = "0123456789"; token KEY = "abcdefgh";
    Value -> NUM | "true" | "[" Value ** "," "]" | "{" Member ** "," "}";
    Member -> KEY ":" Value;"#;

const OPERATORS: &str = r#"
    token N = "0123456789";
    E -> #[nonassoc(1)] E "<" E | #[left(2)] E "+" E | #[left(3)] E "*" E | #[prefix(4)] "-" E
       | #[right(5)] E "^" E | #[postfix(6)] E "!" | "(" E ")" | N;"#;

/// The parser of a grammar in the token notation.
fn parser(grammar: &str) -> TableParser {
    TableParser::from_spec(&support::spec(grammar)).unwrap()
}

/// A grammar in the textbook notation, and its parser.
fn textbook(grammar: &str, k: usize) -> (Grammar, TableParser) {
    let grammar: Grammar = grammar.parse().unwrap();
    let parser = TableParser::new(&grammar, k).unwrap();
    (grammar, parser)
}

fn messages(errors: &[ll1_core::Error]) -> Vec<String> {
    errors.iter().map(ToString::to_string).collect()
}

/// A tree on one line: brackets for each rule with more than one part, `<…>` for errors, `?` for what is missing.
fn shape(node: Node<'_, '_, TerminalId, RuleId>) -> String {
    let parts: Vec<String> =
        node.children().filter(|child| child.kind() != NodeKind::Skip).map(shape).collect();
    match node.kind() {
        NodeKind::Error => format!("<{}>", node.text()),
        NodeKind::Missing(_) => "?".into(),
        NodeKind::Rule(_) if parts.is_empty() && node.alternative().is_none() => "?".into(),
        NodeKind::Rule(_) if parts.len() == 1 => parts.concat(),
        NodeKind::Rule(_) => format!("({})", parts.join(" ")),
        _ => node.text().into(),
    }
}

/// What holds for every tree, whatever the input.
fn check_tree(tree: &Tree<'_>) {
    assert_eq!(tree.leaves().map(Node::text).collect::<String>(), tree.input());
    for node in tree.preorder() {
        let children: Vec<_> = node.children().collect();
        let mut offset = node.span().start;
        for child in &children {
            assert_eq!(child.span().start, offset, "{child:?} in {tree:?}");
            offset = child.span().end;
        }
        assert!(children.is_empty() || offset == node.span().end, "{node:?} in {tree:?}");
        if node != tree.root() && tree.errors().is_empty() {
            let mut solid = children.iter().filter(|child| !child.text().is_empty());
            let ends = [solid.next(), solid.next_back()];
            assert!(ends.iter().flatten().all(|end| end.kind() != NodeKind::Skip), "{node:?} in {tree:?}");
        }
    }
    assert!(tree.errors().is_sorted_by_key(|error| error.span().start));
}
