//! The lexer of `#![scannerless]`, in which tokens do not compete.
//!
//! A token *overlaps* if it shares a first character with another token or a skip. Only those are tried where they
//! can follow and nowhere else, so a grammar that has none gets the ordinary lexer.

use super::candidates::Candidates;
use super::dfa::{Automaton, State, StateId};
use super::nfa::{Nfa, NodeId};
use crate::TerminalSet;
use crate::compile::Spec;
use std::cmp::Reverse;

/// Puts a grammar under `#![scannerless]`, in place of the attributes that settle which token wins.
pub fn make_scannerless(spec: &mut Spec) {
    spec.make_general();
    spec.lexer.contextual = false;
    spec.terminals.iter_mut().for_each(|terminal| terminal.contextual = false);
    spec.lexer.overlapping = Some(overlapping(spec));
}

fn overlapping(spec: &Spec) -> TerminalSet {
    let candidates = Candidates::new(spec).0;
    let nfa = Nfa::new(&candidates, &[]);
    let firsts: Vec<_> = nfa.roots.iter().map(|&root| nfa.first_classes(root)).collect();
    let mut counts = vec![0; nfa.alphabet.class_count];
    firsts.iter().flatten().for_each(|&class| counts[class] += 1);
    let shared =
        candidates.all.iter().zip(firsts).filter(|(_, first)| first.iter().any(|&it| counts[it] > 1));
    shared.filter_map(|(candidate, _)| candidate.lexeme.terminal()).collect()
}

/// The candidates that get a start of their own, with the highest rank first.
pub(super) fn lone_candidates(spec: &Spec, candidates: &Candidates<'_>) -> Vec<usize> {
    let all = &candidates.all;
    let mut lone: Vec<usize> =
        (0..all.len()).filter(|&index| spec.is_scannerless() && all[index].needs_valid_set).collect();
    lone.sort_by_key(|&index| Reverse(all[index].rank));
    lone
}

/// For each start, a row of bits that tells which of `lone` it has.
pub(super) fn members(nfa: &Nfa, starts: &[Vec<NodeId>], lone: &[usize]) -> Vec<u8> {
    let row = |roots: &Vec<NodeId>| {
        let mut is_member = vec![false; nfa.roots.len()];
        roots.iter().for_each(|&root| is_member[nfa.owners[root as usize]] = true);
        let byte =
            |eight: &[usize]| eight.iter().rfold(0, |bits, &index| bits << 1 | u8::from(is_member[index]));
        lone.chunks(8).map(byte).collect::<Vec<_>>()
    };
    starts.iter().flat_map(row).collect()
}

/// Gives these valid-token sets a start that leads nowhere, so that every lexeme there counts as an overlap.
pub(super) fn leave_to_gll(automaton: &mut Automaton, valid_sets: &[usize]) {
    if !valid_sets.is_empty() {
        valid_sets.iter().for_each(|&set| automaton.starts[set] = StateId::new(automaton.states.len()));
        let next = vec![None; automaton.class_count()];
        automaton.states.push(State { next, accepts: None, is_undecided: true });
    }
}

/// Which lexemes a walk has matched before its state. All skips count as one.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum History {
    /// It does not matter, since the longest match wins.
    Competing,
    Nothing,
    /// This candidate, or none for a skip.
    One(Option<usize>),
    Several,
}

impl History {
    /// The history once these candidates have matched too.
    pub fn with(self, candidates: &Candidates<'_>, matches: impl IntoIterator<Item = usize>) -> Self {
        matches.into_iter().fold(self, |history, index| {
            let own = Self::One((!candidates.all[index].is_skip()).then_some(index));
            match history {
                Self::Competing => history,
                _ if history == Self::Nothing || history == own => own,
                _ => Self::Several,
            }
        })
    }
}
