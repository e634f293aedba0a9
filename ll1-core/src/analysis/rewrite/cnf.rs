//! Chomsky normal form.

use super::limit::RewriteError;
use super::units::remove_units;
use super::useless::remove_useless;
use crate::{Grammar, Production, Symbol, TerminalId};
use std::collections::BTreeMap;

/// Makes every production `A -> B C` or `A -> a`. The language loses the empty sentence, and nothing else.
///
/// A new rule that stands for the terminal `a` is called `T_a`.
///
/// ```
/// use ll1_core::{Grammar, rewrite};
///
/// let grammar: Grammar = "S → aSb | λ".parse()?;
/// let normal = "S -> T_a S'; T_a -> a; T_b -> b; S' -> S T_b | b";
/// assert_eq!(rewrite::chomsky_normal_form(&grammar)?, normal.parse()?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// As for [`remove_units`].
pub fn chomsky_normal_form(grammar: &Grammar) -> Result<Grammar, RewriteError> {
    let mut grammar = remove_useless(grammar)?;
    wrap_terminals(&mut grammar);
    // Cutting the bodies first leaves each with at most three variants when ε goes.
    remove_useless(&remove_units(&binarize(&grammar))?)
}

/// Puts a rule in the place of each terminal that does not stand alone.
fn wrap_terminals(grammar: &mut Grammar) {
    let mut wrappers = BTreeMap::new();
    for rule in grammar.rules() {
        let mut productions = std::mem::take(grammar.alternatives_mut(rule));
        for production in productions.iter_mut().filter(|production| production.symbols().count() > 1) {
            for symbol in &mut production.body {
                if let Symbol::Terminal(terminal) = *symbol {
                    *symbol = *wrappers.entry(terminal).or_insert_with(|| add_wrapper(grammar, terminal));
                }
            }
        }
        *grammar.alternatives_mut(rule) = productions;
    }
}

fn add_wrapper(grammar: &mut Grammar, terminal: TerminalId) -> Symbol {
    let text = grammar.terminal_name(terminal);
    let named = text.chars().all(char::is_alphanumeric).then(|| format!("T_{text}"));
    let numbered = (terminal.index()..).map(|number| format!("T_{number}"));
    let is_free = |name: &String| grammar.rule(name).is_none() && grammar.terminal(name).is_none();
    let name = named.into_iter().chain(numbered).find(is_free).expect("the numbers never run out");
    let wrapper = grammar.add_rule(&name);
    grammar.add_production(wrapper, Production::new(vec![Symbol::Terminal(terminal)]));
    Symbol::Rule(wrapper)
}

/// Cuts each body to two symbols, with a new rule for the rest: `A -> x A'`, `A' -> y z`. Actions go.
///
/// The old rules and productions keep their ids.
pub(crate) fn binarize(original: &Grammar) -> Grammar {
    let mut grammar = original.clone();
    original.rules().for_each(|rule| grammar.alternatives_mut(rule).clear());
    for (id, production) in original.productions() {
        let symbols: Vec<Symbol> = production.symbols().collect();
        let (leading, last_two) = symbols.split_at(symbols.len().saturating_sub(2));
        let mut head = id.rule;
        for &symbol in leading {
            let rest = grammar.add_primed_rule(id.rule);
            grammar.add_production(head, Production::new(vec![symbol, Symbol::Rule(rest)]));
            head = rest;
        }
        grammar.add_production(head, Production::new(last_two.to_vec()));
    }
    grammar
}
