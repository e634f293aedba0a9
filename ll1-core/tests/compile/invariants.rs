//! What `scheme` promises to the parsers, checked on any compiled grammar.

use ll1_core::compile::{Action, ActionKind, Compiled, RoleKind, Scheme};
use ll1_core::graph;
use ll1_core::lookahead::Decision;
use ll1_core::{RuleId, Symbol};

pub fn check(compiled: &Compiled) {
    let (scheme, grammar) = (&compiled.scheme, &compiled.scheme.grammar);
    assert_eq!(scheme.roles.len(), grammar.rules().len());
    for (id, production) in grammar.productions() {
        check_slots(scheme, id.rule, &production.body);
        check_operators(scheme, id.rule, &production.body);
    }
    check_helper_cycles(scheme);
    let unreachable = grammar.unreachable_rules();
    for cycle in compiled.sets.left_recursive_rules(grammar) {
        assert!(unreachable.contains(&cycle[0]), "left recursion in\n{grammar}");
    }
    for decision in grammar.rules().flat_map(|rule| compiled.table.row(rule).values()) {
        assert!(!matches!(decision, Decision::Conflict(_)), "a conflict in\n{grammar}");
    }
    let mut actions = scheme.actions.clone();
    actions.sort_unstable();
    actions.dedup();
    assert_eq!(actions.len(), scheme.actions.len(), "equal actions share an id");
}

fn action(scheme: &Scheme, symbol: Option<&Symbol>) -> Option<Action> {
    match symbol? {
        Symbol::Action(id) => Some(scheme.action(*id)),
        _ => None,
    }
}

/// A production takes its rule's inputs, touches nothing below them, and leaves one slot.
fn check_slots(scheme: &Scheme, rule: RuleId, body: &[Symbol]) {
    let role = scheme.role(rule);
    assert!(role.kind != RoleKind::Written || role.inputs == 0);
    let mut height = role.inputs;
    for &symbol in body {
        let (inputs, delay) = match symbol {
            Symbol::Terminal(_) => (0, 0),
            Symbol::Rule(inner) => (scheme.role(inner).inputs, 0),
            Symbol::Action(id) => match scheme.action(id).kind.inputs() {
                Some(inputs) => (inputs, scheme.action(id).delay),
                None => continue,
            },
        };
        assert!(height >= inputs + delay, "{rule:?} reaches too deep in\n{}", scheme.grammar);
        height = height - inputs + 1;
    }
    assert_eq!(height, 1, "{rule:?} in\n{}", scheme.grammar);
}

fn check_operators(scheme: &Scheme, rule: RuleId, body: &[Symbol]) {
    let is_tail = scheme.role(rule).kind == RoleKind::Tail;
    if is_tail && !body.is_empty() {
        assert!(matches!(
            action(scheme, body.first()),
            Some(Action { kind: ActionKind::MinPrecedence(_), delay: 0 })
        ));
        assert_eq!(body.last(), Some(&Symbol::Rule(rule)));
    }
    for (position, symbol) in body.iter().enumerate() {
        match action(scheme, Some(symbol)).map(|action| action.kind) {
            Some(ActionKind::MinPrecedence(_)) => assert!(is_tail && position == 0),
            Some(ActionKind::CheckNonAssoc { tail, .. }) => {
                assert_eq!(scheme.role(tail).kind, RoleKind::Tail)
            }
            Some(ActionKind::Level { rule, .. }) => {
                let [operation] = scheme.grammar.alternatives(rule) else {
                    panic!("an operator rule has changed")
                };
                let kinds: Vec<RoleKind> = operation.rules().map(|rule| scheme.role(rule).kind).collect();
                assert_eq!((kinds, operation.body.len()), (vec![RoleKind::Operand, RoleKind::Tail], 2));
                assert_eq!(body[position + 1], operation.body[0]);
            }
            _ => {}
        }
    }
}

fn check_helper_cycles(scheme: &Scheme) {
    let is_helper = |rule| scheme.role(rule).kind != RoleKind::Written;
    let (mut calls, mut inner_calls) = (vec![Vec::new(); scheme.roles.len()], Vec::new());
    for (id, production) in scheme.grammar.productions().filter(|(id, _)| is_helper(id.rule)) {
        for (position, symbol) in production.body.iter().enumerate() {
            let before = action(scheme, production.body[..position].last());
            match (symbol, before.map(|action| action.kind)) {
                (_, Some(ActionKind::Level { .. })) => {}
                (&Symbol::Rule(callee), _) if is_helper(callee) => {
                    calls[id.rule.index()].push(callee.index());
                    inner_calls.extend((position + 1 < production.body.len()).then_some((id.rule, callee)));
                }
                _ => {}
            }
        }
    }
    for (caller, callee) in inner_calls {
        let is_nested = graph::reachable(&calls, [callee.index()])[caller.index()];
        assert!(!is_nested, "{caller:?} is inside itself in\n{}", scheme.grammar);
    }
}
