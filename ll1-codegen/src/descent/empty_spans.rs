//! Which rules the span of an empty alternative depends on.
//!
//! It stands after the last token, unless that would put it outside its parent. With `A -> B "x" B; B -> ε;`,
//! the first `B` stands at the start of `x`, and the second at its end. So `A` notes the token at which it starts.

use super::generator::{ActionSite, Generator};
use ll1_core::Sets;
use ll1_core::compile::{Alternative, Item, ItemKind, RuleSpec};

/// Whether any action that can match nothing needs its span.
pub fn are_needed(generator: &Generator, sets: &Sets) -> bool {
    generator.values.alternatives().any(|(id, alternative)| {
        generator.needs_span(ActionSite::Alternative(id)) && is_nullable(alternative, sets)
    })
}

/// Whether an empty rule, or an empty group with an action, can come first in `rule`.
pub fn can_lead(rule: &RuleSpec, sets: &Sets) -> bool {
    // A rewrite may put the bodies of other rules into it.
    rule.rewrite || rule.alternatives.iter().any(|alternative| leads_alternative(alternative, sets))
}

fn leads_alternative(alternative: &Alternative, sets: &Sets) -> bool {
    let required = alternative.items.iter().position(|item| !item.can_be_empty(sets));
    alternative
        .items
        .iter()
        .take(required.map_or(usize::MAX, |index| index + 1))
        .any(|item| leads_item(item, sets))
}

fn leads_item(item: &Item, sets: &Sets) -> bool {
    match &item.kind {
        ItemKind::Terminal(_) | ItemKind::Test(_) => false,
        ItemKind::Rule(rule) => sets.nullable(*rule),
        ItemKind::Group(alternatives) => alternatives.iter().any(|alternative| {
            alternative.has_action && is_nullable(alternative, sets) || leads_alternative(alternative, sets)
        }),
        ItemKind::Optional(inner) => leads_item(inner, sets),
        ItemKind::List(list) => leads_item(&list.element, sets),
    }
}

fn is_nullable(alternative: &Alternative, sets: &Sets) -> bool {
    alternative.items.iter().all(|item| item.can_be_empty(sets))
}
