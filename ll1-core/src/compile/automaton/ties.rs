//! Finds the candidates that tie, and those that never win.

use super::candidates::Candidates;
use super::nfa::Nfa;
use super::sample::Paths;
use super::subsets::Subsets;
use super::{Lexeme, LexerProblem, StateId};
use std::collections::{BTreeMap, BTreeSet};

pub(super) fn find_ties(candidates: &Candidates<'_>, nfa: &Nfa, subsets: &Subsets) -> Vec<LexerProblem> {
    let mut ties: BTreeMap<(usize, usize), Vec<StateId>> = BTreeMap::new();
    let mut can_win = vec![false; candidates.all.len()];
    let mut losses = vec![Vec::new(); candidates.all.len()];
    for (state, matching) in subsets.matching.iter().enumerate() {
        let Some(winner) = candidates.winner(matching) else { continue };
        let best = &candidates.all[winner];
        for &index in matching {
            let candidate = &candidates.all[index];
            if candidate.rank < best.rank {
                losses[index].push(StateId::new(state));
                continue;
            }
            can_win[index] = true;
            if index != winner && !(best.is_plain_skip() && candidate.is_plain_skip()) {
                ties.entry((winner, index)).or_default().push(StateId::new(state));
            }
        }
    }
    let hidden: Vec<usize> = (0..candidates.all.len())
        .filter(|&index| nfa.competes[index] && !can_win[index] && !candidates.all[index].is_plain_skip())
        .collect();
    if ties.is_empty() && hidden.is_empty() {
        return Vec::new();
    }

    let automaton = &subsets.automaton;
    let paths = Paths::new(automaton);
    let sample = |states: &[StateId]| paths.best_text(states).unwrap_or_default();
    let lexeme = |index: usize| candidates.all[index].lexeme;
    let ties = ties.iter().map(|(&(first, second), states)| LexerProblem::Tie {
        first: lexeme(first),
        second: lexeme(second),
        sample: sample(states),
    });
    let hidden = hidden.into_iter().map(|index| {
        let by: BTreeSet<Lexeme> =
            losses[index].iter().filter_map(|state| automaton.states[state.index()].accepts).collect();
        LexerProblem::Hidden {
            lexeme: lexeme(index),
            by: by.into_iter().collect(),
            sample: sample(&losses[index]),
        }
    });
    ties.chain(hidden).collect()
}
