//! Factors each marked rule as far as that succeeds.
//!
//! An attempt on a rule either settles all that it sets out to, or names the decision that it failed on.
//! The next attempt asks less of that decision, so one hopeless conflict does not hold up the others.

use super::actions::Actions;
use super::attempt::{Cause, Factored, Plan, factor_rule};
use super::base::{Base, heights};
use super::overhang::overhangs;
use super::{Rewritten, tidy};
use crate::compile::{RewriteFailure, Role, RoleKind, Scheme};
use crate::{RuleId, Sets, Symbol};
use std::collections::BTreeSet;

/// How many symbols one attempt on one rule may write. All attempts together may write twice as many, and
/// `STEPS_PER_SYMBOL` more for each symbol of the grammar.
pub const MAX_FACTORING_STEPS: usize = 100_000;

const STEPS_PER_SYMBOL: usize = 32;

/// How often the grammar is gone over: factoring a rule can give it an overhang that its users must take in.
pub const MAX_ROUNDS: usize = 4;

pub(super) fn factor(result: &mut Rewritten) {
    let mut actions = Actions::new(&result.scheme.actions);
    let symbols: usize =
        result.scheme.grammar.productions().map(|(_, production)| production.body.len()).sum();
    let mut steps_left = 2 * MAX_FACTORING_STEPS + STEPS_PER_SYMBOL * symbols;
    for round in 0..MAX_ROUNDS {
        let scheme = result.scheme.clone();
        let sets = Sets::new(&scheme.grammar);
        let marked = result.marked.clone();
        let is_marked = |rule: RuleId| marked[scheme.role(rule).owner.index()];
        // A conflict is mended if either the rule that has it or the rule that causes it is marked.
        let (all, of_marked) = (overhangs(&scheme, &sets, &|_| true), overhangs(&scheme, &sets, &is_marked));
        let heights = heights(&scheme, &sets);
        let reachable = scheme.grammar.reachable();
        let mut has_changed = false;
        for rule in scheme.grammar.rules().filter(|rule| reachable[rule.index()]) {
            let overhangs = if is_marked(rule) { &all } else { &of_marked };
            let base = Base { scheme: &scheme, sets: &sets, overhangs, heights: &heights };
            let takes_rivals = round == 0 && is_marked(rule);
            if (takes_rivals && !base.contested(rule).is_empty()) || base.has_clash(rule) {
                let mut plan = Plan::default();
                if !takes_rivals {
                    plan.left_alone = base.contested(rule);
                }
                has_changed |= settle(result, &base, rule, plan, &mut actions, &mut steps_left);
            }
        }
        if !has_changed {
            break;
        }
    }
}

/// Tells whether the rule has changed.
fn settle(
    result: &mut Rewritten,
    base: &Base<'_>,
    rule: RuleId,
    mut plan: Plan,
    actions: &mut Actions,
    steps_left: &mut usize,
) -> bool {
    let owners = |opened: &BTreeSet<RuleId>| -> BTreeSet<RuleId> {
        opened.iter().chain([&rule]).map(|&rule| base.scheme.role(rule).owner).collect()
    };
    let own = owners(&BTreeSet::new());
    loop {
        let mut steps = MAX_FACTORING_STEPS.min(*steps_left);
        *steps_left -= steps;
        let known_actions = actions.list.len();
        let outcome = factor_rule(base, rule, &plan, actions, &mut steps);
        *steps_left += steps;
        let setback = match outcome {
            Ok(None) => return false,
            Ok(Some(factored)) => {
                result.scheme.actions.extend_from_slice(&actions.list[result.scheme.actions.len()..]);
                let (tokens, opened) = (factored.tokens.clone(), owners(&factored.opened));
                let is_installed = install(&mut result.scheme, rule, base.scheme.roles.len(), factored);
                if !is_installed {
                    result.give_up(
                        if base.has_clash(rule) { &opened } else { &own },
                        &tokens,
                        RewriteFailure::InsideItself,
                    );
                }
                return is_installed;
            }
            Err(setback) => setback,
        };
        actions.truncate(known_actions);
        let opened = owners(&setback.opened);
        result.involved.extend(opened.iter().copied());
        match setback.cause {
            // The conflict shows in the rule that overhangs.
            Cause::Clash(tokens) => {
                plan.clashes_left.insert_all(&tokens);
                result.give_up(&opened, &tokens, setback.reason);
            }
            Cause::Rivals(token) => {
                let tokens =
                    if *steps_left == 0 { base.contested(rule) } else { base.tokens_like(rule, token) };
                let may_defer = setback.has_preference && !plan.deferring.contains(token);
                if may_defer { &mut plan.deferring } else { &mut plan.left_alone }.insert_all(&tokens);
                result.give_up(&own, &tokens, setback.reason);
            }
        }
    }
}

/// Puts the new productions and rules in place, unless the parsers could not run them.
fn install(scheme: &mut Scheme, rule: RuleId, first_state: usize, factored: Factored) -> bool {
    let owner = scheme.role(rule).owner;
    let mut ids = vec![rule; factored.states.last().map_or(0, |state| state.index + 1)];
    for state in &factored.states {
        ids[state.index] = scheme.grammar.add_primed_rule(owner);
        scheme.roles.push(Role { owner, kind: RoleKind::Suffix, inputs: state.inputs });
    }
    let before = scheme.grammar.alternatives(rule).to_vec();
    let states = factored.states.into_iter().map(|state| (ids[state.index], state.productions));
    for (head, mut productions) in states.chain([(rule, factored.productions)]) {
        for symbol in productions.iter_mut().flat_map(|production| &mut production.body) {
            match symbol {
                Symbol::Rule(state) if state.index() >= first_state => {
                    *state = ids[state.index() - first_state]
                }
                _ => {}
            }
        }
        *scheme.grammar.alternatives_mut(head) = productions;
    }
    let is_sound = !tidy::has_nested_helpers(scheme, &[rule]);
    if !is_sound {
        *scheme.grammar.alternatives_mut(rule) = before;
    }
    is_sound
}
