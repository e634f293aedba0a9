//! Removes the rules that take part in no sentence.

use super::limit::RewriteError;
use crate::{Grammar, RuleId, Symbol};

/// Removes the [useless rules](Grammar::useless_rules), and every production that mentions one.
///
/// ```
/// use ll1_core::{Grammar, rewrite};
///
/// let grammar: Grammar = "S → aSb | BC | λ; A → Sb; B → a; C → C".parse()?;
/// assert_eq!(rewrite::remove_useless(&grammar)?.to_string(), "S -> a S b | ε\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If the start rule derives nothing.
pub fn remove_useless(grammar: &Grammar) -> Result<Grammar, RewriteError> {
    without(grammar, &grammar.useless_rules())
}

/// The grammar without some rules and the productions that mention them. The other rules are renumbered.
pub(super) fn without(grammar: &Grammar, removed: &[RuleId]) -> Result<Grammar, RewriteError> {
    let mut is_kept = vec![true; grammar.rules().len()];
    for rule in removed {
        is_kept[rule.index()] = false;
    }
    if !is_kept[grammar.start().index()] {
        return Err(RewriteError::EmptyLanguage);
    }
    Ok(select(grammar, &grammar.rules().filter(|rule| is_kept[rule.index()]).collect::<Vec<_>>()))
}

/// The grammar with these rules in this order, the start first, less the productions that mention others.
pub(crate) fn select(grammar: &Grammar, order: &[RuleId]) -> Grammar {
    let mut result = Grammar::new(grammar.rule_name(grammar.start()));
    for terminal in grammar.terminals().skip(1) {
        result.add_terminal(grammar.terminal_name(terminal));
    }
    result.tests.clone_from(&grammar.tests);
    let mut new_ids = vec![None; grammar.rules().len()];
    new_ids[grammar.start().index()] = Some(result.start());
    for &rule in &order[1..] {
        new_ids[rule.index()] = Some(result.add_rule(grammar.rule_name(rule)));
    }
    grammar
        .entries()
        .iter()
        .filter_map(|entry| new_ids[entry.index()])
        .for_each(|entry| result.add_entry(entry));

    let renumber = |&symbol: &Symbol| match symbol {
        Symbol::Rule(rule) => new_ids[rule.index()].map(Symbol::Rule),
        _ => Some(symbol),
    };
    for (id, production) in grammar.productions() {
        let body: Option<Vec<Symbol>> = production.body.iter().map(renumber).collect();
        if let (Some(head), Some(body)) = (new_ids[id.rule.index()], body) {
            let mut production = production.clone();
            production.body = body;
            result.add_production(head, production);
        }
    }
    result
}
