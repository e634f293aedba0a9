//! Gives one use of a rule its own copy, so that what follows the other uses does not compete after it.
//!
//! In `Type -> Name ("<" Type ">")?; Expr -> Name (">>" Name)?;`, a contextual `>>` competes after every `Name`.
//! With a copy of `Name` for `Type`, it competes only in expressions.

use super::loss::LexerFix;
use crate::RuleId;
use crate::compile::{Alternative, AlternativeId, Item, ItemId, ItemKind, RuleSpec, Spec};

/// How many rules one fix copies.
const MAX_COPIES: usize = 3;

/// `callers` are the rules around the token before the loss, the innermost first.
pub(super) fn candidates(spec: &Spec, callers: &[RuleId]) -> Vec<LexerFix> {
    let mut chain: Vec<RuleId> = Vec::new();
    let mut fixes = Vec::new();
    for &caller in callers.iter().take_while(|rule| spec.rules[rule.index()].instance.is_none()) {
        if chain.contains(&caller) {
            continue;
        }
        if let Some(&callee) = chain.last().filter(|_| chain.len() <= MAX_COPIES) {
            let uses = uses(&spec.rules[caller.index()], callee).into_iter();
            fixes.extend(uses.map(|item| LexerFix::Copy { rules: chain.clone(), caller, item }));
        }
        chain.push(caller);
    }
    fixes
}

/// The items of `caller` that are `callee`, in the order written.
pub(super) fn uses(caller: &RuleSpec, callee: RuleId) -> Vec<ItemId> {
    let mut uses = Vec::new();
    for alternative in &caller.alternatives {
        alternative
            .visit_items(&mut |item| uses.extend((item.kind == ItemKind::Rule(callee)).then_some(item.id)));
    }
    uses
}

/// Adds copies of `rules` that use each other, and lets `item` of `caller` use its copy.
pub(super) fn apply(spec: &mut Spec, rules: &[RuleId], caller: RuleId, item: ItemId) {
    let first = spec.rules.len();
    let redirect = |item: &mut Item| {
        if let Some(index) = rules.iter().position(|&rule| item.kind == ItemKind::Rule(rule)) {
            item.kind = ItemKind::Rule(RuleId::new(first + index));
        }
    };
    // No written grammar has ids this high.
    let mut ids = (0..u32::MAX as usize).rev();
    let mut fresh_id = || ids.next().unwrap_or_default();
    for rule in rules {
        let original = spec.rules[rule.index()].clone();
        let mut copy = RuleSpec {
            name: format!("{} (copy)", original.name),
            is_entry: false,
            is_public: false,
            ..original
        };
        copy.alternatives.iter_mut().for_each(|alternative| alternative.id = AlternativeId::new(fresh_id()));
        visit(&mut copy.alternatives, &mut |item| {
            item.id = ItemId::new(fresh_id());
            redirect(item);
            if let ItemKind::Group(inner) = &mut item.kind {
                inner.iter_mut().for_each(|alternative| alternative.id = AlternativeId::new(fresh_id()));
            }
        });
        spec.rules.push(copy);
    }
    visit(&mut spec.rules[caller.index()].alternatives, &mut |each| {
        if each.id == item {
            redirect(each);
        }
    });
}

fn visit(alternatives: &mut [Alternative], visit: &mut dyn FnMut(&mut Item)) {
    for item in alternatives.iter_mut().flat_map(|alternative| &mut alternative.items) {
        item.visit_mut(visit);
    }
}
