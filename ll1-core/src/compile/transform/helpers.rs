//! The helper rules of a rewritten scheme: which are in use, and whether the parsers can run them.

use crate::compile::{ActionKind, RoleKind, Scheme};
use crate::graph;
use crate::rewrite::select;
use crate::{ProductionId, RuleId, Symbol};
use std::collections::HashMap;

/// Whether `roots` lead, through helpers alone, to a helper that holds itself other than at its very end.
/// That would need a stack, and only the user's rules get one.
pub(super) fn has_nested_helpers(scheme: &Scheme, roots: &[RuleId]) -> bool {
    let is_helper = |rule: &RuleId| scheme.role(*rule).kind != RoleKind::Written;
    let is_level = |symbol| matches!(symbol, Symbol::Action(id) if matches!(scheme.action(id).kind, ActionKind::Level { .. }));
    let mut helpers: Vec<RuleId> = roots.iter().copied().filter(is_helper).collect();
    let mut nodes: HashMap<RuleId, usize> = helpers.iter().copied().zip(0..).collect();
    let (mut successors, mut inner_calls) = (Vec::new(), Vec::new());
    while let Some(&helper) = helpers.get(successors.len()) {
        let mut called = Vec::new();
        for body in scheme.grammar.alternatives(helper).iter().map(|production| &production.body) {
            for (position, symbol) in body.iter().enumerate() {
                let Symbol::Rule(rule) = *symbol else { continue };
                if is_helper(&rule) && !(position > 0 && is_level(body[position - 1])) {
                    let node = *nodes.entry(rule).or_insert(helpers.len());
                    helpers.extend((node == helpers.len()).then_some(rule));
                    called.push(node);
                    inner_calls.extend((position + 1 < body.len()).then_some((successors.len(), node)));
                }
            }
        }
        successors.push(called);
    }
    let component_of = graph::component_indices(&successors);
    inner_calls.iter().any(|&(caller, callee)| component_of[caller] == component_of[callee])
}

/// Drops the helpers that no rule of the user's leads to, and renumbers the others.
pub(super) fn drop_unused_helpers(scheme: &mut Scheme) {
    let grammar = &scheme.grammar;
    let mut uses = vec![Vec::new(); scheme.roles.len()];
    for (id, production) in grammar.productions() {
        uses[id.rule.index()].extend(production.rules().map(RuleId::index));
    }
    let written = (0..uses.len()).filter(|&rule| scheme.roles[rule].kind == RoleKind::Written);
    let is_used = graph::reachable(&uses, written);
    if !is_used.contains(&false) {
        return;
    }
    let kept: Vec<RuleId> = grammar.rules().filter(|rule| is_used[rule.index()]).collect();
    scheme.grammar = select(grammar, &kept);
    scheme.roles = kept.iter().map(|&rule| scheme.role(rule)).collect();
    let renumber = |(id, tokens): (ProductionId, _)| {
        Some((ProductionId { rule: RuleId::new(kept.binary_search(&id.rule).ok()?), ..id }, tokens))
    };
    scheme.excluded_first =
        std::mem::take(&mut scheme.excluded_first).into_iter().filter_map(renumber).collect();
    for action in &mut scheme.actions {
        if let ActionKind::CheckNonAssoc { tail, .. } = &mut action.kind {
            *tail = RuleId::new(kept.binary_search(tail).expect("an operator rule keeps its tail"));
        }
    }
}
