//! Parse trees, kept as leftmost derivations.

use crate::{Grammar, ProductionId, Symbol};
use ll1_runtime::__private::pretty::indent;

/// A parse tree. It is flat, so no depth can overflow the stack.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseTree {
    pub(super) derivation: Vec<ProductionId>,
}

impl ParseTree {
    /// The productions of the leftmost derivation, which are the inner nodes in preorder.
    pub fn derivation(&self) -> &[ProductionId] {
        &self.derivation
    }

    /// Every rule and terminal in preorder, with its depth from 0. `grammar` is the one that was parsed with.
    pub fn nodes<'a>(&'a self, grammar: &'a Grammar) -> impl Iterator<Item = (usize, Symbol)> + 'a {
        let mut productions = self.derivation.iter();
        let mut pending = vec![(0, Symbol::Rule(grammar.start()))];
        std::iter::from_fn(move || {
            let (depth, symbol) = pending.pop()?;
            if let Symbol::Rule(_) = symbol {
                let children = grammar.production(*productions.next()?).symbols();
                pending.extend(children.rev().map(|child| (depth + 1, child)));
            }
            Some((depth, symbol))
        })
    }

    /// The tree with one node a line, each indented under its parent. Terminals are quoted, as in a
    /// [`Tree`](crate::Tree).
    pub fn display(&self, grammar: &Grammar) -> String {
        let line = |(depth, symbol)| match symbol {
            Symbol::Terminal(terminal) => format!("{}{:?}\n", indent(depth), grammar.terminal_name(terminal)),
            _ => format!("{}{}\n", indent(depth), grammar.spell(symbol)),
        };
        self.nodes(grammar).map(line).collect()
    }
}
