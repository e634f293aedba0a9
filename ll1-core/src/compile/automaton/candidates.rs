//! The tokens and skips that the lexer chooses among, and which wins when several match the same text.

use super::{Lexeme, LexerProblem, Limit, MAX_PATTERN_SIZE};
use crate::TerminalId;
use crate::compile::{Pattern, Spec, StandsFor, TerminalKind};
use std::cmp::Reverse;

/// How many levels of a recursive pattern are written out for the DFA. The simulator reads deeper ones.
pub(super) const UNROLLED_DEPTH: usize = 2;

/// The tokens and skips that have a usable pattern, in the order of `Lexeme`. The other files of this
/// module refer to a candidate by its index here.
pub(super) struct Candidates<'a> {
    pub all: Vec<Candidate<'a>>,
}

pub(super) struct Candidate<'a> {
    pub lexeme: Lexeme,
    pub pattern: &'a Pattern,
    pub not_before: Option<&'a [(char, char)]>,
    pub rank: Rank,
    pub is_lazy: bool,
    /// Whether it competes only in the valid-token sets that list it.
    pub needs_valid_set: bool,
    has_until: bool,
    /// Whether it is a hidden terminal that stands for a skip.
    is_hidden_skip: bool,
}

/// The greater rank wins. The fields are in order of weight.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Rank {
    pub contextual: bool,
    literal: bool,
    preferred: bool,
    /// Whether it starts with `^`.
    pub anchored: bool,
    /// False only for the default white space, and for `NEWLINE` under `#![indentation]`.
    pub declared: bool,
    /// Under `#![first_wins]`, its place among the declarations. A literal that has none comes first.
    place: Reverse<Option<usize>>,
}

impl Candidate<'_> {
    pub fn is_skip(&self) -> bool {
        matches!(self.lexeme, Lexeme::Skip(_)) || self.is_hidden_skip
    }

    /// Such skips all do the same, so it does not matter which of them wins.
    pub fn is_plain_skip(&self) -> bool {
        self.is_skip() && !self.has_until && !self.is_hidden_skip
    }
}

impl<'a> Candidates<'a> {
    /// A pattern that is wrong by itself is reported and left out, so that it causes no second report.
    pub fn new(spec: &'a Spec) -> (Self, Vec<LexerProblem>) {
        let place =
            |lexeme| Reverse(spec.lexer.places.get(&lexeme).copied().filter(|_| spec.lexer.first_wins));
        let terminals = spec.terminals.iter().enumerate().filter_map(|(index, terminal)| {
            let (id, pattern) = (TerminalId::new(index), terminal.pattern.as_ref()?);
            Some(Candidate {
                lexeme: Lexeme::Terminal(id),
                pattern,
                not_before: terminal.not_before.as_deref(),
                rank: Rank {
                    contextual: terminal.contextual,
                    literal: (terminal.kind == TerminalKind::Literal || pattern.is_anchored_text())
                        && !spec.lexer.first_wins,
                    anchored: pattern.is_anchored() == Some(true),
                    preferred: terminal.preferred,
                    declared: !spec.is_layout(id),
                    place: place(Lexeme::Terminal(id)),
                },
                is_lazy: pattern.is_lazy(),
                needs_valid_set: spec.is_contextual(id),
                has_until: terminal.has_until,
                is_hidden_skip: terminal.lexing.stands_for == Some(StandsFor::Skip),
            })
        });
        let skips = spec.skips.iter().enumerate().map(|(index, skip)| Candidate {
            lexeme: Lexeme::Skip(index),
            pattern: &skip.pattern,
            not_before: None,
            rank: Rank {
                literal: skip.pattern.is_anchored_text() && !spec.lexer.first_wins,
                anchored: skip.pattern.is_anchored() == Some(true),
                declared: !skip.is_default,
                place: place(Lexeme::Skip(index)),
                ..Rank::default()
            },
            is_lazy: skip.pattern.is_lazy(),
            needs_valid_set: false,
            has_until: skip.has_until,
            is_hidden_skip: false,
        });
        let (mut candidates, mut problems, mut total) = (Vec::new(), Vec::new(), 0_usize);
        for candidate in terminals.chain(skips) {
            let Candidate { lexeme, pattern, .. } = candidate;
            if pattern.size(UNROLLED_DEPTH) > MAX_PATTERN_SIZE {
                problems.push(LexerProblem::TooLarge { lexeme, limit: Limit::PatternSize });
            } else if pattern.is_left_recursive() {
                problems.push(LexerProblem::LeftRecursive(lexeme));
            } else if pattern.matches_empty() {
                problems.push(LexerProblem::MatchesEmpty(lexeme));
            } else if !pattern.matches_something() {
                problems.push(LexerProblem::MatchesNothing(lexeme));
            } else {
                total = total.saturating_add(pattern.size(UNROLLED_DEPTH));
                candidates.push(candidate);
            }
        }
        if total > MAX_PATTERN_SIZE {
            let largest = candidates.drain(..).max_by_key(|candidate| candidate.pattern.size(UNROLLED_DEPTH));
            let limit = Limit::PatternSize;
            problems.extend(largest.map(|largest| LexerProblem::TooLarge { lexeme: largest.lexeme, limit }));
        }
        (Self { all: candidates }, problems)
    }

    pub fn index_of(&self, lexeme: Lexeme) -> usize {
        self.all.partition_point(|candidate| candidate.lexeme < lexeme)
    }

    /// The same, unless the lexeme has no usable pattern.
    pub fn find(&self, lexeme: Lexeme) -> Option<usize> {
        self.all.binary_search_by_key(&lexeme, |candidate| candidate.lexeme).ok()
    }

    /// The first of the best among candidates that match the same text.
    pub fn winner(&self, matching: &[usize]) -> Option<usize> {
        matching.iter().rev().copied().max_by_key(|&index| self.all[index].rank)
    }
}
