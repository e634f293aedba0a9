//! The form of a grammar that the chart parsers work on: no body has more than two symbols.
//!
//! Chomsky normal form would lose the empty sentence and the shape of the tree. This form keeps ε and unit
//! productions, so a derivation in it is one in the original, once the new rules are left out.

use crate::rewrite::binarize;
use crate::{Grammar, ProductionId, Symbol};

#[derive(Clone, Debug)]
pub(super) struct Binary {
    pub grammar: Grammar,
    /// By `index`: each place where the symbol stands.
    pub uses: Vec<Vec<Use>>,
}

/// A symbol's place in a body.
#[derive(Clone, Copy, Debug)]
pub(super) struct Use {
    pub production: ProductionId,
    pub is_first: bool,
    /// The other symbol of the body.
    pub sibling: Option<Symbol>,
}

impl Binary {
    pub fn new(original: &Grammar) -> Self {
        let grammar = binarize(original);
        let mut uses = vec![Vec::new(); grammar.rules().len() + grammar.terminals().len()];
        for (id, production) in grammar.productions() {
            for (position, &symbol) in production.body.iter().enumerate() {
                let sibling = production.body.get(1 - position).copied();
                uses[index(&grammar, symbol)].push(Use { production: id, is_first: position == 0, sibling });
            }
        }
        Self { grammar, uses }
    }

    /// Numbers the rules and then the terminals.
    pub fn index(&self, symbol: Symbol) -> usize {
        index(&self.grammar, symbol)
    }

    /// The symbols of a production with their stretches of input, the last first, as a stack wants them.
    pub fn children(
        &self,
        id: ProductionId,
        [start, split, end]: [usize; 3],
    ) -> impl Iterator<Item = (Symbol, usize, usize)> {
        let body = self.grammar.production(id).body.iter();
        body.zip([(start, split), (split, end)]).map(|(&symbol, (from, to))| (symbol, from, to)).rev()
    }
}

fn index(grammar: &Grammar, symbol: Symbol) -> usize {
    match symbol {
        Symbol::Rule(rule) => rule.index(),
        Symbol::Terminal(terminal) => grammar.rules().len() + terminal.index(),
        Symbol::Action(_) => unreachable!("the binary form has no actions"),
    }
}
