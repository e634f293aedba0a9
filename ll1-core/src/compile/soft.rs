//! `#[soft]` keywords. Each use of the token is lowered to one helper, `NAME' -> NAME | "type" {AsName}`, so a
//! keyword that may be a name is a matter for the parser's decisions like any other.

use super::{ActionKind, Role, RoleKind, Scheme, Spec};
use crate::lookahead::LookaheadTable;
use crate::{Production, ProductionId, RuleId, Sets, Symbol, TerminalId, TerminalSet};
use std::collections::HashMap;

/// Tells the readings that take a keyword as a name from those that take it as itself.
pub(super) struct NameReadings<'a> {
    scheme: &'a Scheme,
    /// The sets that the grammar would have if no keyword were soft. None if that is so.
    reserved: Option<Sets>,
}

impl<'a> NameReadings<'a> {
    pub(super) fn new(spec: &Spec, scheme: &'a Scheme) -> Self {
        let has_soft_keywords = spec.terminals.iter().any(|terminal| !terminal.soft_keywords.is_empty());
        // Where tokens do not compete, a tie goes by the alternatives alone.
        let reserved = (has_soft_keywords && !spec.is_scannerless()).then(|| {
            let mut grammar = scheme.grammar.clone();
            for rule in scheme.grammar.rules() {
                grammar.alternatives_mut(rule).retain(|production| !renamed_keywords(scheme, production).own);
            }
            Sets::new(&grammar)
        });
        Self { scheme, reserved }
    }

    /// Sorts a production before another if it takes a keyword as itself where the other takes it as a name: a
    /// keyword that factoring has already matched, or else the `next` token.
    pub(super) fn rank(&self, id: ProductionId, next: TerminalId) -> (usize, bool) {
        let Some(reserved) = &self.reserved else { return (0, false) };
        let production = self.scheme.grammar.production(id);
        let Renamed { earlier, own } = renamed_keywords(self.scheme, production);
        (earlier, own || !reserved.predict_set(id.rule, &production.body).contains(next))
    }
}

/// The keywords that a production turns into names.
#[derive(Default)]
struct Renamed {
    /// How many of them were matched before it.
    earlier: usize,
    /// Whether its own first token is one.
    own: bool,
}

fn renamed_keywords(scheme: &Scheme, production: &Production) -> Renamed {
    let (mut renamed, mut symbols) = (Renamed::default(), 0);
    for &symbol in &production.body {
        let Symbol::Action(id) = symbol else {
            symbols += 1;
            continue;
        };
        match scheme.action(id) {
            action if !matches!(action.kind, ActionKind::AsName(_)) => {}
            action if action.delay >= symbols => renamed.earlier += 1,
            action => renamed.own |= action.delay + 1 == symbols,
        }
    }
    renamed
}

/// Copies the helper of a name for each set of contextual tokens that can follow a use of it. The lexer's valid-token set
/// after a name is then that of its own place, as it is without `#[soft]`. Tells whether it made a copy.
pub(super) fn separate_valid_sets(
    spec: &Spec,
    scheme: &mut Scheme,
    sets: &Sets,
    table: &mut LookaheadTable,
) -> bool {
    let contextual: TerminalSet = scheme.grammar.terminals().filter(|&it| spec.is_contextual(it)).collect();
    if contextual.is_empty() {
        return false;
    }
    let (reachable, mut uses) = (scheme.grammar.reachable(), Vec::new());
    for (id, production) in scheme.grammar.productions().filter(|(id, _)| reachable[id.rule.index()]) {
        for (position, &symbol) in production.body.iter().enumerate() {
            if let Symbol::Rule(helper) = symbol
                && let RoleKind::Name(_) = scheme.role(helper).kind
            {
                let valid_set =
                    sets.predict_set(id.rule, &production.body[position + 1..]).intersection(&contextual);
                uses.push((id, position, helper, valid_set));
            }
        }
    }
    let (count, mut copies) = (scheme.roles.len(), HashMap::<RuleId, HashMap<TerminalSet, RuleId>>::new());
    for (id, position, helper, valid_set) in uses {
        let copies = copies.entry(helper).or_default();
        let is_first = copies.is_empty();
        let copy = *copies.entry(valid_set).or_insert_with(|| {
            if is_first {
                return helper;
            }
            let copy = scheme.grammar.add_primed_rule(helper);
            *scheme.grammar.alternatives_mut(copy) = scheme.grammar.alternatives(helper).to_vec();
            scheme.roles.push(Role { owner: scheme.role(id.rule).owner, ..scheme.role(helper) });
            table.copy_row(helper);
            copy
        });
        scheme.grammar.alternatives_mut(id.rule)[id.alternative].body[position] = Symbol::Rule(copy);
    }
    scheme.roles.len() > count
}
