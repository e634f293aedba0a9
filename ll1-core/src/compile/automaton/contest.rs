//! Who competes for a text, and who wins when several match the same length.

use super::nfa::Nfa;
use super::sample::Paths;
use super::subsets::Subsets;
use super::{Lexeme, LexerProblem, Limit, MAX_PATTERN_SIZE, StateId};
use crate::TerminalId;
use crate::compile::{Pattern, Spec, TerminalKind};
use std::collections::{BTreeMap, BTreeSet};

/// The tokens and skips that have a usable pattern, in the order of `Lexeme`. The other files of this
/// module refer to a candidate by its index here.
pub(super) struct Contest<'a> {
    pub candidates: Vec<Candidate<'a>>,
}

pub(super) struct Candidate<'a> {
    pub lexeme: Lexeme,
    pub pattern: &'a Pattern,
    pub rank: Rank,
    has_until: bool,
}

/// The greater rank wins. The fields are in order of weight.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Rank {
    pub contextual: bool,
    literal: bool,
    preferred: bool,
    /// Only the default white space is not.
    pub written: bool,
}

impl Candidate<'_> {
    pub fn is_skip(&self) -> bool {
        matches!(self.lexeme, Lexeme::Skip(_))
    }

    /// Such skips all do the same, so it does not matter which of them wins.
    fn is_plain_skip(&self) -> bool {
        self.is_skip() && !self.has_until
    }
}

impl<'a> Contest<'a> {
    /// A pattern that is wrong by itself is reported and left out, so that it causes no second report.
    pub fn new(spec: &'a Spec) -> (Self, Vec<LexerProblem>) {
        let terminals = spec.terminals.iter().enumerate().filter_map(|(index, terminal)| {
            Some(Candidate {
                lexeme: Lexeme::Terminal(TerminalId::new(index)),
                pattern: terminal.pattern.as_ref()?,
                rank: Rank {
                    contextual: terminal.contextual,
                    literal: terminal.kind == TerminalKind::Literal,
                    preferred: terminal.preferred,
                    written: true,
                },
                has_until: terminal.has_until,
            })
        });
        let skips = spec.skips.iter().enumerate().map(|(index, skip)| Candidate {
            lexeme: Lexeme::Skip(index),
            pattern: &skip.pattern,
            rank: Rank { written: !skip.is_default, ..Rank::default() },
            has_until: skip.has_until,
        });
        let (mut candidates, mut problems, mut total) = (Vec::new(), Vec::new(), 0_usize);
        for candidate in terminals.chain(skips) {
            let Candidate { lexeme, pattern, .. } = candidate;
            if pattern.size() > MAX_PATTERN_SIZE {
                problems.push(LexerProblem::TooLarge { lexeme, limit: Limit::PatternSize });
            } else if pattern.matches_empty() {
                problems.push(LexerProblem::MatchesEmpty(lexeme));
            } else if !pattern.matches_something() {
                problems.push(LexerProblem::MatchesNothing(lexeme));
            } else {
                total = total.saturating_add(pattern.size());
                candidates.push(candidate);
            }
        }
        if total > MAX_PATTERN_SIZE {
            let largest = candidates.drain(..).max_by_key(|candidate| candidate.pattern.size());
            let limit = Limit::PatternSize;
            problems.extend(largest.map(|largest| LexerProblem::TooLarge { lexeme: largest.lexeme, limit }));
        }
        (Self { candidates }, problems)
    }

    /// The first of the best among candidates that match the same text.
    pub fn winner(&self, matching: &[usize]) -> Option<usize> {
        matching.iter().rev().copied().max_by_key(|&index| self.candidates[index].rank)
    }

    /// Finds the ties, and the candidates that never win.
    pub fn judge(&self, nfa: &Nfa, subsets: &Subsets) -> Vec<LexerProblem> {
        let mut ties: BTreeMap<(usize, usize), Vec<StateId>> = BTreeMap::new();
        let mut can_win = vec![false; self.candidates.len()];
        let mut losses = vec![Vec::new(); self.candidates.len()];
        for (state, matching) in subsets.matching.iter().enumerate() {
            let Some(winner) = self.winner(matching) else { continue };
            let best = &self.candidates[winner];
            for &index in matching {
                let candidate = &self.candidates[index];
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
        let hidden: Vec<usize> = (0..self.candidates.len())
            .filter(|&index| {
                nfa.competes[index] && !can_win[index] && !self.candidates[index].is_plain_skip()
            })
            .collect();
        if ties.is_empty() && hidden.is_empty() {
            return Vec::new();
        }

        let automaton = &subsets.automaton;
        let paths = Paths::new(automaton);
        let sample = |states: &[StateId]| paths.best_text(states).unwrap_or_default();
        let lexeme = |index: usize| self.candidates[index].lexeme;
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
}
