mod documents;
#[path = "../../support/editing.rs"]
mod editing;
mod npm;
#[path = "../../support/recovery.rs"]
mod recovery;
mod syntax;

use crate::grammar::{Nonterminal, Terminal};
use crate::written_name;
use ll1::NodeKind;

type Node<'tree> = ll1::Node<'tree, 'tree, Terminal, Nonterminal>;

/// The tokens of a node, with brackets around each node of several parts. It leaves out what does not change a program:
/// semicolons, commas and parentheses that only group. Each node that `is_hidden` is a `_`.
fn outline(node: Node<'_>, is_hidden: fn(Node<'_>) -> bool) -> Option<String> {
    let parts = || node.children().filter_map(|child| outline(child, is_hidden));
    match (node.kind(), node.parent().map_or("", rule_of), node.text()) {
        (NodeKind::Skip | NodeKind::Token(Terminal::FirstLine), ..) | (_, _, ";" | ",") => None,
        _ if is_hidden(node) => Some("_".into()),
        (NodeKind::Token(_), "Group" | "GroupedTarget" | "Parameters", "(" | ")") => None,
        (NodeKind::Token(_), _, text) => Some(text.into()),
        (_, "New", _) if rule_of(node) == "Arguments" && parts().count() == 2 => None,
        _ if rule_of(node) == "Expression" => parts().reduce(|left, right| format!("‹{left} {right}›")),
        _ => match &parts().collect::<Vec<_>>()[..] {
            [] => None,
            [only] => Some(only.clone()),
            parts => Some(format!("‹{}›", parts.join(" "))),
        },
    }
}

fn rule_of(node: Node<'_>) -> &'static str {
    match node.kind() {
        NodeKind::Rule(rule) => written_name(rule),
        _ => "",
    }
}
