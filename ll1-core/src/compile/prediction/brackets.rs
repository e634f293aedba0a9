//! Brackets that a lookahead DFA can pass by counting them. No finite automaton can follow what nests inside.

use crate::compile::{Compiled, Spec};
use crate::{Grammar, RuleId, Symbol, TerminalId, graph};

/// The openers and the closers to try, in turn.
const CANDIDATES: [(&str, &str); 2] = [("([{", ")]}"), ("(", ")")];

/// The most passes over the grammar. With callees first, a few are enough unless the depth can fall without bound.
const MAX_PASSES: usize = 32;

/// What every sentence of a rule does to the count of open brackets.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Effect {
    pub net: i64,
    /// No prefix of a sentence gets below this.
    pub lowest: i64,
}

pub(super) struct Brackets {
    /// By `TerminalId`: 1 if it opens a bracket, -1 if it closes one, or else 0.
    changes: Vec<i64>,
    /// By `RuleId`.
    effects: Vec<Option<Effect>>,
}

impl Brackets {
    /// None unless each rule has one net effect. That may be other than 0, since a rewrite can part a pair.
    pub fn find(spec: &Spec, compiled: &Compiled) -> Option<Self> {
        let grammar = &compiled.scheme.grammar;
        let character = |terminal: TerminalId| {
            let terminal = &spec.terminals[terminal.index()];
            match &terminal.pattern {
                Some(pattern) => pattern.spellings().filter(|all| all.len() == 1).map(|all| all[0][0]),
                None => terminal.name.parse().ok(),
            }
        };
        CANDIDATES.iter().find_map(|(openers, closers)| {
            let change = |it| i64::from(openers.contains(it)) - i64::from(closers.contains(it));
            let changes: Vec<i64> = grammar.terminals().map(|it| character(it).map_or(0, change)).collect();
            let effects = changes.contains(&1).then(|| effects(grammar, &changes))??;
            Some(Self { changes, effects })
        })
    }

    pub fn change(&self, terminal: TerminalId) -> i64 {
        self.changes[terminal.index()]
    }

    pub fn effect(&self, rule: RuleId) -> Option<Effect> {
        self.effects[rule.index()]
    }
}

fn effects(grammar: &Grammar, changes: &[i64]) -> Option<Vec<Option<Effect>>> {
    let mut calls = vec![Vec::new(); grammar.rules().len()];
    for (id, production) in grammar.productions() {
        for symbol in &production.body {
            if let Symbol::Rule(callee) = symbol {
                calls[id.rule.index()].push(callee.index());
            }
        }
    }
    let (reachable, mut order) = (grammar.reachable(), graph::components(&calls).concat());
    order.retain(|&rule| reachable[rule]);
    let mut effects: Vec<Option<Effect>> = vec![None; calls.len()];
    for _ in 0..MAX_PASSES {
        let before = effects.clone();
        for &rule in &order {
            for production in grammar.alternatives(RuleId::new(rule)) {
                let Some(found) = effect_of_word(&production.body, changes, &effects) else { continue };
                let known = effects[rule].get_or_insert(found);
                if known.net != found.net {
                    return None;
                }
                known.lowest = known.lowest.min(found.lowest);
            }
        }
        if effects == before {
            return Some(effects);
        }
    }
    None
}

/// None while the effect of one of its rules is unknown.
fn effect_of_word(word: &[Symbol], changes: &[i64], effects: &[Option<Effect>]) -> Option<Effect> {
    word.iter().try_fold(Effect { net: 0, lowest: 0 }, |so_far, symbol| {
        let Effect { net, lowest } = match symbol {
            Symbol::Terminal(it) => Effect { net: changes[it.index()], lowest: changes[it.index()] },
            Symbol::Rule(rule) => effects[rule.index()]?,
            Symbol::Action(_) => return Some(so_far),
        };
        let lowest = so_far.lowest.min(so_far.net.saturating_add(lowest));
        Some(Effect { net: so_far.net.saturating_add(net), lowest })
    })
}
