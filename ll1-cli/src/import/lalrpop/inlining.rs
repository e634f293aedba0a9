//! The order in which lalrpop inlines. `@L` and `@R` do not see the empty symbols that were inlined before them.

use super::plain::{Rule, Symbol};
use crate::import::expr::Count;
use std::collections::BTreeMap;

pub struct Order<'a> {
    rules: &'a [Rule<'a>],
    ranks: BTreeMap<String, usize>,
}

impl<'a> Order<'a> {
    /// lalrpop goes by the alphabet, and takes first what a symbol holds, from its end.
    pub fn new(rules: &'a [Rule<'a>]) -> Self {
        let mut holds: BTreeMap<String, Vec<&Symbol>> = BTreeMap::new();
        for rule in rules {
            if rule.written.is_inline {
                let items = rule.alternatives.iter().flat_map(|alternative| &alternative.items);
                holds.insert(rule.spelling.clone(), items.map(|item| &item.symbol).collect());
            }
            for symbol in rule.alternatives.iter().flat_map(|alternative| alternative.symbols()) {
                let inside = match symbol {
                    Symbol::Group(items) => items.iter().map(|item| &item.symbol).collect(),
                    Symbol::Repeat(element, Count::Optional) => vec![&**element],
                    Symbol::Repeat(_, Count::Star) | Symbol::Location(_) => Vec::new(),
                    _ => continue,
                };
                holds.insert(symbol.spelling(rules), inside);
            }
        }
        let (mut pending, mut ranks) =
            (Vec::from_iter(holds.keys().rev().cloned().map(|it| (it, false))), BTreeMap::new());
        while let Some((name, is_done)) = pending.pop() {
            if is_done {
                ranks.insert(name, ranks.len());
            } else if let Some(inside) = holds.remove(&name) {
                pending.push((name, true));
                pending.extend(inside.into_iter().map(|symbol| (symbol.spelling(rules), false)));
            }
        }
        Self { rules, ranks }
    }

    /// None if it is not inlined.
    pub fn rank(&self, symbol: &Symbol) -> Option<usize> {
        self.ranks.get(&symbol.spelling(self.rules)).copied()
    }
}
