//! Removes ε-productions.

use super::limit::{Budget, RewriteError};
use super::useless::without;
use crate::{Grammar, Production, Symbol};
use std::collections::BTreeSet;

/// A body with n nullable symbols has 2ⁿ variants, so one with more than this is cut into pieces first.
const MAX_NULLABLE: usize = 4;

/// Removes every ε-production. The language loses the empty sentence, and nothing else.
///
/// Each body is written again with every choice of its nullable symbols left out. Rules that then derive
/// nothing are dropped, and so are actions and `#[prefer]`. The result is linear in the size of the grammar.
///
/// ```
/// use ll1_core::{Grammar, rewrite};
///
/// let grammar: Grammar = "S → aSb | λ".parse()?;
/// assert_eq!(rewrite::remove_epsilon(&grammar)?.to_string(), "S -> a S b | a b\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If the empty sentence was the only one, or there was none; or if the result is too large.
pub fn remove_epsilon(grammar: &Grammar) -> Result<Grammar, RewriteError> {
    let mut grammar = cut_long_bodies(grammar);
    let nullable = grammar.nullable();
    let mut budget = Budget::default();
    for rule in grammar.rules() {
        // `A -> A` adds no sentence.
        let mut seen = BTreeSet::from([Vec::new(), vec![Symbol::Rule(rule)]]);
        for production in std::mem::take(grammar.alternatives_mut(rule)) {
            for body in variants(&production, &nullable) {
                if seen.insert(body.clone()) {
                    budget.spend(&body)?;
                    grammar.add_production(rule, Production::new(body));
                }
            }
        }
    }
    without(&grammar, &grammar.unproductive_rules())
}

fn is_nullable(symbol: Symbol, nullable: &[bool]) -> bool {
    matches!(symbol, Symbol::Rule(rule) if nullable[rule.index()])
}

/// The body with each choice of nullable symbols left out, the whole body first.
fn variants(production: &Production, nullable: &[bool]) -> Vec<Vec<Symbol>> {
    let mut variants = vec![Vec::new()];
    for symbol in production.symbols() {
        let shorter = if is_nullable(symbol, nullable) { variants.clone() } else { Vec::new() };
        variants.iter_mut().for_each(|variant| variant.push(symbol));
        variants.extend(shorter);
    }
    variants
}

/// Moves the tails of bodies into new rules, until no body has more than `MAX_NULLABLE` nullable symbols.
fn cut_long_bodies(original: &Grammar) -> Grammar {
    let nullable = original.nullable();
    let mut grammar = original.clone();
    original.rules().for_each(|rule| grammar.alternatives_mut(rule).clear());
    for (id, production) in original.productions() {
        let mut remaining = production.symbols().filter(|&symbol| is_nullable(symbol, &nullable)).count();
        let (mut head, mut body, mut held) = (id.rule, Vec::new(), 0);
        for symbol in production.symbols() {
            if is_nullable(symbol, &nullable) {
                // The new rule may be nullable too, so it takes the last place.
                if held + 1 == MAX_NULLABLE && remaining > 1 {
                    let tail = grammar.add_primed_rule(id.rule);
                    body.push(Symbol::Rule(tail));
                    grammar.add_production(head, Production::new(std::mem::take(&mut body)));
                    (head, held) = (tail, 0);
                }
                (held, remaining) = (held + 1, remaining - 1);
            }
            body.push(symbol);
        }
        grammar.add_production(head, Production::new(body));
    }
    grammar
}
