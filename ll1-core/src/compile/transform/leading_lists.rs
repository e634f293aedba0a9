//! Left recursion through a list, as in `A -> A+ "x" | "y"`.
//!
//! A list is opened before its first element, so an action stands between `A` and the `A` that it starts with.
//! `{OpenList} L` becomes a copy of `L` that opens the list under that element, once it is there.

use super::actions::Actions;
use crate::compile::{Action, ActionKind, ItemId, Role, RoleKind, Scheme};
use crate::{Production, RuleId, Symbol};
use std::collections::BTreeMap;

/// Changes each production of these rules that starts by opening a list of theirs. Tells whether there was one.
pub(super) fn open_late(scheme: &mut Scheme, rules: &[RuleId]) -> bool {
    let mut copies = BTreeMap::new();
    for &rule in rules {
        if let role @ Role { kind: RoleKind::Item(_), inputs: 1, .. } = scheme.role(rule) {
            copies.insert(rule, scheme.grammar.add_primed_rule(role.owner));
            scheme.roles.push(Role { inputs: 0, ..role });
        }
    }
    let mut actions = Actions::new(&scheme.actions);
    for &rule in rules {
        for production in scheme.grammar.alternatives_mut(rule) {
            call_copy(production, &copies, &actions);
        }
    }
    for (&helper, &copy) in &copies {
        let RoleKind::Item(item) = scheme.role(helper).kind else { continue };
        let list = scheme.representative(item);
        let mut productions = scheme.grammar.alternatives(helper).to_vec();
        for production in &mut productions {
            open_list(production, list, &mut actions);
            call_copy(production, &copies, &actions);
        }
        *scheme.grammar.alternatives_mut(copy) = productions;
    }
    scheme.actions = actions.list;
    !copies.is_empty()
}

fn call_copy(production: &mut Production, copies: &BTreeMap<RuleId, RuleId>, actions: &Actions) {
    if let [first, Symbol::Rule(helper), ..] = production.body[..]
        && let Some(Action { kind: ActionKind::OpenList(_), delay: 0 }) = actions.get(first)
        && let Some(&copy) = copies.get(&helper)
    {
        production.body.splice(..2, [Symbol::Rule(copy)]);
    }
}

/// Opens the list just before the element is appended, or first of all if the production has no element.
fn open_list(production: &mut Production, list: ItemId, actions: &mut Actions) {
    let appends =
        |&symbol: &Symbol| actions.get(symbol).is_some_and(|it| it.kind == ActionKind::Append(list));
    let append = production.body.iter().position(appends);
    let open = Action { kind: ActionKind::OpenList(list), delay: usize::from(append.is_some()) };
    production.body.insert(append.unwrap_or(0), actions.symbol(open));
}
