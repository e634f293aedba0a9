//! `F -> ( E )` copied from a book, where the parentheses were meant as text.

use crate::parse::{Item, ItemKind, Symbol, Syntax, unraw};
use crate::report::Diagnostics;
use ll1_core::RuleId;
use ll1_core::compile::Spec;
use ll1_core::graph;
use std::collections::{BTreeSet, HashMap};

const HELP: &str =
    "help: to match a parenthesis as text, quote it (\"(\" … \")\"), or use the textbook string";

/// Parentheses that change nothing are an error where they leave a rule left-recursive, which is
/// then not reported as such. Around a single rule they get a warning.
pub fn check(syntax: &Syntax, spec: &Spec, diagnostics: &mut Diagnostics) -> BTreeSet<RuleId> {
    let ids: HashMap<_, _> =
        spec.rules.iter().enumerate().map(|(index, rule)| (&rule.name, RuleId::new(index))).collect();
    let rule_named = |name| ids.get(&unraw(name)).copied();
    let rule_of = |item: &Item| match &item.kind {
        ItemKind::Symbol(Symbol::Name(name)) => ids.get(&unraw(name)).copied(),
        _ => None,
    };
    let mut damaged = BTreeSet::new();
    let mut left_corners = vec![Vec::new(); spec.rules.len()];
    let mut suspects = Vec::new();
    for rule in &syntax.rules {
        let Some(head) = rule_named(&rule.name) else { continue };
        for alternative in &rule.alternatives {
            for (position, item) in alternative.items.iter().enumerate() {
                let inside =
                    needlessly_grouped(item).filter(|_| !alternative.span_bindings.contains_key(&position));
                let Some(first) = rule_of(inside.map_or(item, |items| &items[0])) else { continue };
                if position == 0 {
                    left_corners[head.index()].push(first.index());
                }
                suspects
                    .extend(inside.map(|inside| (rule, head, first, position, item.extent, inside.len())));
            }
        }
    }
    if suspects.is_empty() {
        return damaged;
    }
    let mut component_of = vec![0; left_corners.len()];
    for (index, component) in graph::components(&left_corners).into_iter().enumerate() {
        for rule in component {
            component_of[rule] = index;
        }
    }
    for (rule, head, first, position, extent, length) in suspects {
        let recurses = position == 0 && component_of[head.index()] == component_of[first.index()];
        let written = &spec.rules[head.index()];
        // `(E)` most likely stands for `"(" E ")"`, but a rule that takes any grammar has to take this too.
        let is_taken = written.rewrite && (length > 1 || written.any_lookahead);
        if recurses && !is_taken {
            let message = format!(
                "bare parentheses only group and match nothing, which makes `{}` left-recursive\n{HELP}",
                rule.name
            );
            diagnostics.error(extent, message);
            damaged.insert(head);
        } else if length == 1 && !rule.attributes.allow_unused && !syntax.attributes.allow_unused {
            let message =
                format!("bare parentheses only group and match nothing\n{HELP}\nhelp: or remove them");
            diagnostics.warning("needless_parentheses", extent, message);
        }
    }
    damaged
}

/// The items of a group that has no choice, no action, no operator and no binding.
fn needlessly_grouped(item: &Item) -> Option<&[Item]> {
    let ItemKind::Group(alternatives) = &item.kind else { return None };
    let [only] = alternatives.as_slice() else { return None };
    let is_plain = item.binding.is_none() && only.action.is_none() && only.is_valid();
    (is_plain && !only.items.is_empty()).then_some(&only.items)
}
