//! What can match no text.

use super::plain::{Rule, Symbol};
use super::syntax::{Alternative, Item};
use crate::import::expr::{Count, Expr};
use crate::import::model::passable;
use ll1_core::graph::reachable;

/// The symbols that one mark may stand for. A larger one stays a rule.
const MAX_MARK_SIZE: usize = 16;

pub struct Empties<'a> {
    rules: &'a [Rule<'a>],
    is_nullable: Vec<bool>,
    /// Whether it can be empty with a rule in it that is not inlined.
    holds_empty_rule: Vec<bool>,
    /// Whether such a rule can come after its last token.
    can_end_with_empty_rule: Vec<bool>,
}

impl<'a> Empties<'a> {
    pub fn new(rules: &'a [Rule<'a>]) -> Self {
        let alternatives = || {
            rules
                .iter()
                .enumerate()
                .flat_map(|(index, rule)| rule.alternatives.iter().map(move |it| (index, it)))
        };
        let bodies = Vec::from_iter(alternatives().map(|(rule, it)| (rule.to_string(), shape(&it.items))));
        let nullable = passable(bodies.iter().map(|(name, body)| (&**name, body)), &|_| false);
        let is_nullable = (0..rules.len()).map(|rule| nullable.contains(&rule.to_string())).collect();
        let mut empties =
            Self { rules, is_nullable, holds_empty_rule: Vec::new(), can_end_with_empty_rule: Vec::new() };
        let (mut ended, mut emptied, mut tails) =
            (vec![Vec::new(); rules.len()], vec![Vec::new(); rules.len()], Vec::new());
        for (rule, alternative) in alternatives() {
            let symbols = Vec::from_iter(alternative.items.iter().map(|item| &item.symbol));
            let is_nullable = symbols.iter().all(|symbol| empties.is_nullable(symbol));
            let is_long =
                alternative.symbols().filter(|it| !matches!(it, Symbol::Location(_))).nth(1).is_some();
            for last in empties.last_rules(&symbols) {
                ended[last].push(rule);
                emptied[last].extend(is_nullable.then_some(rule));
                tails.extend(is_long.then_some((last, rule)));
            }
        }
        let kept =
            (0..rules.len()).filter(|&rule| empties.is_nullable[rule] && !rules[rule].written.is_inline);
        empties.holds_empty_rule = reachable(&emptied, kept);
        let ends =
            tails.into_iter().filter(|&(last, _)| empties.holds_empty_rule[last]).map(|(_, rule)| rule);
        empties.can_end_with_empty_rule = reachable(&ended, ends);
        empties
    }

    pub fn is_nullable(&self, symbol: &Symbol) -> bool {
        match symbol {
            Symbol::Terminal(_) | Symbol::Error => false,
            Symbol::Rule(rule) => self.is_nullable[rule.index()],
            Symbol::Group(items) => items.iter().all(|item| self.is_nullable(&item.symbol)),
            Symbol::Repeat(element, count) => *count != Count::Plus || self.is_nullable(element),
            Symbol::Location(_) => true,
        }
    }

    pub fn holds_empty_rule(&self, symbol: &Symbol) -> bool {
        self.last_rules(&[symbol]).into_iter().any(|rule| self.holds_empty_rule[rule])
    }

    pub fn can_end_with_empty_rule(&self, symbol: &Symbol) -> bool {
        !matches!(symbol, Symbol::Rule(_)) && self.holds_empty_rule(symbol)
            || self.last_rules(&[symbol]).into_iter().any(|rule| self.can_end_with_empty_rule[rule])
    }

    fn last_rules(&self, symbols: &[&Symbol]) -> Vec<usize> {
        let from = symbols.iter().rposition(|symbol| !self.is_nullable(symbol)).unwrap_or(0);
        let inside = |symbol: &&Symbol| match symbol {
            Symbol::Rule(rule) => vec![rule.index()],
            Symbol::Group(items) => self.last_rules(&Vec::from_iter(items.iter().map(|item| &item.symbol))),
            Symbol::Repeat(element, _) => self.last_rules(&[element]),
            _ => Vec::new(),
        };
        symbols[from..].iter().flat_map(inside).collect()
    }

    /// A *mark* takes no text and is inlined, as `@L` is. It is left out of its alternative, whose action works out
    /// its value, since left recursion cannot pass it.
    pub fn is_mark(&self, symbol: &Symbol) -> bool {
        let (mut parts, mut next) = (vec![symbol], 0);
        while let Some(&part) = parts.get(next) {
            let items: &[Item<Symbol>] = match part {
                Symbol::Location(_) => &[],
                Symbol::Group(items) => items,
                Symbol::Rule(rule) => match only_alternative(&self.rules[rule.index()]) {
                    Some(only) => &only.items,
                    None => return false,
                },
                _ => return false,
            };
            if parts.len() + items.len() > MAX_MARK_SIZE {
                return false;
            }
            parts.extend(items.iter().map(|item| &item.symbol));
            next += 1;
        }
        true
    }
}

fn only_alternative<'a>(rule: &'a Rule<'_>) -> Option<&'a Alternative<Symbol>> {
    let [only] = &rule.alternatives[..] else { return None };
    let is_plain = only.conditions.is_empty() && rule.written.conditions.is_empty();
    (is_plain && rule.written.is_inline).then_some(only)
}

/// The items as an expression whose names are the indices of rules.
fn shape(items: &[Item<Symbol>]) -> Expr {
    fn of_symbol(symbol: &Symbol) -> Expr {
        match symbol {
            Symbol::Terminal(_) | Symbol::Error => Expr::NEVER,
            Symbol::Rule(rule) => Expr::Name(rule.index().to_string()),
            Symbol::Group(items) => shape(items),
            Symbol::Repeat(element, Count::Plus) => of_symbol(element),
            Symbol::Repeat(..) | Symbol::Location(_) => Expr::EMPTY,
        }
    }
    Expr::sequence(items.iter().map(|item| of_symbol(&item.symbol)))
}
