//! Whether a parser knows the end of a sentence without looking past it.
//!
//! A rule is *self-delimiting* if no decision in it depends on the end of the input: `"[" Item* "]"` is, and
//! `Item*` is not. For such a rule `parse_partial` is as fast as `parse`.

use super::Parser;
use ll1_core::compile::automaton::{Automaton, Lexeme, StateId};
use ll1_core::compile::{Compiled, Spec};
use ll1_core::lookahead::{Choices, Decision};
use ll1_core::{RuleId, Symbol, TerminalId};
use std::collections::{BTreeSet, HashSet};

/// For a self-delimiting rule: 1 for each byte after which a token that ends there cannot go on.
pub fn closing_bytes(spec: &Spec, parser: &Parser, rule: RuleId) -> Option<Box<[u8; 256]>> {
    let automaton = parser.automaton.as_ref()?;
    if spec.lexer.layout.is_some() || !is_self_delimiting(&parser.compiled, rule) {
        return None;
    }
    // The DFA does not know what `#[not_before]` and its kin make of the next character.
    if automaton.encode(spec).simulator.is_some() {
        return Some(Box::new([0; 256]));
    }
    let edges = automaton.states.iter().flat_map(|state| state.edges());
    let open: BTreeSet<_> =
        edges.filter(|&(_, next)| can_go_on(automaton, next)).map(|(class, _)| class).collect();
    Some(Box::new(std::array::from_fn(|byte| {
        let character = char::from(byte as u8);
        u8::from(
            (spec.lexer.is_bytes || character.is_ascii()) && !open.contains(&automaton.class_of(character)),
        )
    })))
}

/// Whether a token can end in this state, and also go on.
fn can_go_on(automaton: &Automaton, state: StateId) -> bool {
    let state = &automaton.states[state.index()];
    matches!(state.accepts, Some(Lexeme::Terminal(_))) && state.edges().next().is_some()
}

fn is_self_delimiting(compiled: &Compiled, entry: RuleId) -> bool {
    let (mut seen, mut pending) = (HashSet::from([entry]), vec![entry]);
    while let Some(rule) = pending.pop() {
        if sees_end(compiled.table.row(rule)) {
            return false;
        }
        for &symbol in
            compiled.scheme.grammar.alternatives(rule).iter().flat_map(|production| &production.body)
        {
            if let Symbol::Rule(called) = symbol
                && seen.insert(called)
            {
                pending.push(called);
            }
        }
    }
    compiled.open.is_empty()
}

fn sees_end(choices: &Choices) -> bool {
    choices.contains_key(&TerminalId::END)
        || choices.values().any(|decision| matches!(decision, Decision::Peek(further) if sees_end(further)))
}
