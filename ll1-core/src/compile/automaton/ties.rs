//! Finds the candidates that tie, and those that never win.

use super::candidates::Candidates;
use super::nfa::{Nfa, NodeId};
use super::sample::Paths;
use super::subsets::Subsets;
use super::{Lexeme, LexerProblem, StateId};
use crate::TerminalId;
use std::cell::LazyCell;
use std::collections::{BTreeMap, BTreeSet};

/// For each pair of patterns whose tie is settled: the token that loses, and a text that both match.
pub(super) fn lost_ties(candidates: &Candidates<'_>, subsets: &Subsets) -> Vec<(TerminalId, String)> {
    let (all, mut pairs) = (&candidates.all, BTreeMap::<_, Vec<StateId>>::new());
    for (state, matching) in subsets.matching.iter().enumerate().filter(|(_, it)| it.len() > 1) {
        let Some(winner) = candidates.winner(matching).filter(|&it| !all[it].is_skip()) else { continue };
        for &loser in matching.iter().filter(|&&it| it != winner && all[winner].pattern.spellings().is_none())
        {
            pairs.entry((loser, winner)).or_default().push(StateId::new(state));
        }
    }
    let paths = LazyCell::new(|| Paths::new(&subsets.automaton));
    let lost = |((loser, _), states): ((usize, usize), Vec<StateId>)| {
        Some((all[loser].lexeme.terminal()?, paths.best_text(&states)?))
    };
    pairs.into_iter().filter_map(lost).collect()
}

pub(super) fn find_ties(
    candidates: &Candidates<'_>,
    nfa: &Nfa,
    valid_sets: &[Vec<NodeId>],
    subsets: &Subsets,
) -> Vec<LexerProblem> {
    let all = &candidates.all;
    let mut ties: BTreeMap<(usize, usize), Vec<StateId>> = BTreeMap::new();
    let mut can_win = subsets.is_left_open.clone();
    let mut losses = subsets.losses_at_end.clone();
    for (state, matching) in subsets.matching.iter().enumerate() {
        // One with `#[not_before]` or `^` may drop out, so the best without one can win too.
        let unguarded =
            matching.iter().filter(|&&index| nfa.guards[index].is_none() && !all[index].rank.anchored);
        let least_rank = unguarded.map(|&index| all[index].rank).max();
        for &index in matching {
            if Some(all[index].rank) < least_rank {
                losses[index].push(StateId::new(state));
                continue;
            }
            can_win[index] = true;
            let first = *matching.iter().find(|&&other| all[other].rank == all[index].rank).unwrap_or(&index);
            if first != index && !(all[first].is_plain_skip() && all[index].is_plain_skip()) {
                ties.entry((first, index)).or_default().push(StateId::new(state));
            }
        }
    }
    let competing: BTreeSet<usize> =
        valid_sets.iter().flatten().map(|&root| nfa.owners[root as usize]).collect();
    let is_hidden = |&index: &usize| !can_win[index] && !all[index].is_plain_skip();
    let hidden: Vec<usize> = competing.into_iter().filter(is_hidden).collect();
    if ties.is_empty() && hidden.is_empty() {
        return Vec::new();
    }

    let paths = Paths::new(&subsets.automaton);
    let sample = |states: &[StateId]| paths.best_text(states).unwrap_or_default();
    let ties = ties.iter().map(|(&(first, second), states)| LexerProblem::Tie {
        first: all[first].lexeme,
        second: all[second].lexeme,
        sample: sample(states),
    });
    let hidden = hidden.into_iter().map(|index| {
        // It neither wins nor loses anywhere, as with `a\zb`.
        if losses[index].is_empty() {
            return LexerProblem::MatchesNothing(all[index].lexeme);
        }
        let winners =
            losses[index].iter().filter_map(|state| candidates.winner(&subsets.matching[state.index()]));
        let by: BTreeSet<Lexeme> = winners.map(|winner| all[winner].lexeme).collect();
        LexerProblem::Hidden {
            lexeme: all[index].lexeme,
            by: by.into_iter().collect(),
            sample: sample(&losses[index]),
        }
    });
    ties.chain(hidden).collect()
}
