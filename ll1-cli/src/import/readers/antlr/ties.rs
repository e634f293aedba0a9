//! ANTLR tries a rule's infix operators before its postfix ones, whatever their order.

use crate::import::expr::Expr;
use crate::import::model::{Alternative, Grammar};
use ll1_core::compile::Fixity;
use std::collections::{BTreeMap, BTreeSet};

/// Only a rule in which a tie can arise is changed, so that the others keep the numbers of their alternatives.
pub fn put_infix_first(grammar: &mut Grammar) {
    let rules = grammar.rule_indices();
    let fixity = |alternative: &Alternative| alternative.operator.map(|it| it.fixity);
    for rule in &mut grammar.rules {
        // The tokens that start the postfix operators so far. A none stands for any.
        let (mut earlier, mut can_tie) = (BTreeSet::new(), false);
        for alternative in &rule.alternatives {
            let starts = alternative.body.items().get(1).map(|it| starts(it, &rules)).unwrap_or_default();
            match fixity(alternative) {
                Some(Fixity::Postfix) => earlier.extend(starts),
                Some(Fixity::Left | Fixity::Right) if !earlier.is_empty() => {
                    can_tie |= starts.iter().any(|it| it.is_none() || earlier.contains(it))
                        || earlier.contains(&None);
                }
                _ => {}
            }
        }
        if can_tie {
            rule.alternatives.sort_by_key(|it| fixity(it) == Some(Fixity::Postfix));
        }
    }
}

fn starts<'a>(item: &'a Expr, rules: &BTreeMap<String, usize>) -> Vec<Option<&'a Expr>> {
    match item.unlabelled() {
        Expr::Choice(parts) => parts.iter().flat_map(|part| starts(part, rules)).collect(),
        Expr::Sequence(items) if !items.is_empty() => starts(&items[0], rules),
        token @ Expr::Literal(_) => vec![Some(token)],
        token @ Expr::Name(name) if !rules.contains_key(name) => vec![Some(token)],
        _ => vec![None],
    }
}
