//! The names that a file declares.

use super::grammar::{Nonterminal, Terminal};
use ll1::NodeKind;

pub type Tree<'input> = ll1::Tree<'input, Terminal, Nonterminal>;
type Node<'tree, 'input> = ll1::Node<'tree, 'input, Terminal, Nonterminal>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Typedef,
    /// A function or a variable.
    Object,
    Parameter,
    Member,
    Enumerator,
}

/// In the order of the file.
pub fn declarations<'input>(tree: &Tree<'input>) -> Vec<(Kind, &'input str)> {
    let names = tree.preorder().filter(|node| rule(*node) == Some(Nonterminal::Name));
    names.filter_map(|name| Some((kind(name)?, name.text()))).collect()
}

fn rule(node: Node<'_, '_>) -> Option<Nonterminal> {
    if let NodeKind::Rule(rule) = node.kind() { Some(rule) } else { None }
}

fn kind(name: Node<'_, '_>) -> Option<Kind> {
    match rule(name.parent()?)? {
        Nonterminal::Enumerator => return Some(Kind::Enumerator),
        Nonterminal::DeclaratorName => return Some(Kind::Member),
        Nonterminal::DeclaredName => {}
        _ => return None,
    }
    name.ancestors().find_map(|owner| match rule(owner)? {
        Nonterminal::Parameter => Some(Kind::Parameter),
        Nonterminal::Declaration | Nonterminal::Definition if is_typedef(owner) => Some(Kind::Typedef),
        Nonterminal::Declaration | Nonterminal::Definition => Some(Kind::Object),
        _ => None,
    })
}

fn is_typedef(declaration: Node<'_, '_>) -> bool {
    let is_inner =
        |node: &Node<'_, '_>| matches!(rule(*node), Some(Nonterminal::Specifiers | Nonterminal::Type));
    let mut pending = vec![declaration];
    while let Some(node) = pending.pop() {
        if node.children().any(|child| child.text() == "typedef") {
            return true;
        }
        pending.extend(node.children().filter(is_inner));
    }
    false
}
