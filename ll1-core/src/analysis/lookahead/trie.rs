//! Settles a conflicting cell with a trie of the next k tokens.

use super::decision::{Choices, Decision};
use super::explorer::{Explorer, Path};
use super::limits::{LookaheadError, PEEK_LIMIT, TableError, WORK_LIMIT};
use crate::analysis::token_test::{Gap, stand_in};
use crate::{Grammar, RuleId, Sets, TerminalId, TerminalSet};

pub(super) struct TrieBuilder<'a> {
    explorer: Explorer<'a>,
    sets: &'a Sets,
    /// The entries of the `Decision::Peek`s of the row in hand.
    entries: usize,
    all_work: Tally,
    all_entries: Tally,
}

/// What the rows so far have used of a limit, and the row that has used most.
#[derive(Default)]
struct Tally {
    sum: usize,
    largest: Option<(usize, RuleId)>,
}

impl Tally {
    /// Past the limit, the fault is with the largest row, not with the one that happens to come last.
    fn add(
        &mut self,
        rule: RuleId,
        used: usize,
        limit: usize,
        cause: LookaheadError,
    ) -> Result<(), TableError> {
        self.sum += used;
        self.largest = self.largest.max(Some((used, rule)));
        self.largest.filter(|_| self.sum > limit).map_or(Ok(()), |(_, rule)| Err(TableError { rule, cause }))
    }
}

/// An alternative that fits the tokens so far.
struct Candidate {
    alternative: usize,
    path: Path,
}

impl<'a> TrieBuilder<'a> {
    pub fn new(grammar: &'a Grammar, sets: &'a Sets) -> Self {
        Self {
            explorer: Explorer::new(grammar, sets),
            sets,
            entries: 0,
            all_work: Tally::default(),
            all_entries: Tally::default(),
        }
    }

    /// Decides every conflicting cell of a row anew, with up to `depth` tokens.
    pub fn decide_row(&mut self, rule: RuleId, row: &mut Choices, depth: usize) -> Result<(), TableError> {
        self.decide_cells(rule, row, depth).map_err(|cause| TableError { rule, cause })?;
        self.all_work.add(rule, self.explorer.take_work(), WORK_LIMIT, LookaheadError::TooMuchWork)?;
        self.all_entries.add(rule, std::mem::take(&mut self.entries), PEEK_LIMIT, LookaheadError::TooLarge)
    }

    fn decide_cells(&mut self, rule: RuleId, row: &mut Choices, depth: usize) -> Result<(), LookaheadError> {
        for (&terminal, decision) in row {
            if let Decision::Predict(_) = decision {
                continue;
            }
            let (before, mut decisions) = (self.entries, Vec::new());
            for (&gap, shallow) in
                self.sets.gaps().iter().zip(decision.by_gap().unwrap_or([Some(decision); 4]))
            {
                let Some(Decision::Conflict(alternatives)) = shallow else {
                    decisions.extend(shallow.map(|settled| (gap, settled.clone())));
                    continue;
                };
                let mut candidates = Vec::new();
                for &alternative in alternatives {
                    let path = self.explorer.before_alternative(rule, alternative)?;
                    candidates.push(Candidate { alternative, path });
                }
                let (candidates, own) =
                    (&mut Vec::from_iter(&mut candidates), self.sets.stand_in(gap, rule, terminal));
                decisions
                    .extend(self.decide_after(own, candidates, terminal, depth)?.map(|deep| (gap, deep)));
            }
            if let Some(merged) = Decision::merging(decisions) {
                *decision = merged;
            }
            if let Decision::Conflict(_) = decision {
                self.entries = before;
            }
        }
        Ok(())
    }

    /// The decision on `terminal` past the first token, unless the tests of all `candidates` refuse it.
    fn decide_by_gap(
        &mut self,
        candidates: &mut [&mut Candidate],
        terminal: TerminalId,
        depth: usize,
    ) -> Result<Option<Decision>, LookaheadError> {
        let (outer, mut decisions) = (std::mem::take(&mut self.explorer.depends_on_gap), Vec::new());
        for gap in Gap::ALL {
            match self.decide_after(stand_in(gap, terminal, false), candidates, terminal, depth)? {
                conflict @ Some(Decision::Conflict(_)) => return Ok(conflict),
                decision => decisions.extend(decision.map(|decision| (gap, decision))),
            }
            if !self.explorer.depends_on_gap {
                break;
            }
        }
        self.explorer.depends_on_gap = outer;
        Ok(Decision::merging(decisions))
    }

    /// The decision on `terminal` after one gap.
    fn decide_after(
        &mut self,
        gap: Gap,
        candidates: &mut [&mut Candidate],
        terminal: TerminalId,
        depth: usize,
    ) -> Result<Option<Decision>, LookaheadError> {
        let mut remaining = Vec::new();
        for candidate in candidates {
            if self.sets.by_gap().is_empty() || self.explorer.narrow(&mut candidate.path, terminal, gap)? {
                remaining.push(&mut **candidate);
            }
        }
        (!remaining.is_empty()).then(|| self.decide(remaining, terminal, depth)).transpose()
    }

    /// The decision on `terminal`, which each of `candidates` allows. It recurses once for each token.
    fn decide(
        &mut self,
        mut candidates: Vec<&mut Candidate>,
        terminal: TerminalId,
        depth: usize,
    ) -> Result<Decision, LookaheadError> {
        if let [only] = &candidates[..] {
            return Ok(Decision::Predict(only.alternative));
        }
        if depth == 1 || terminal == TerminalId::END {
            return Ok(Decision::Conflict(
                candidates.iter().map(|candidate| candidate.alternative).collect(),
            ));
        }
        let mut allowed = TerminalSet::new();
        for candidate in &mut candidates {
            self.explorer.advance(&mut candidate.path, terminal)?;
            allowed.insert_all(candidate.next());
        }
        let mut choices = Choices::new();
        for next in allowed.iter() {
            self.explorer.spend(candidates.len())?;
            let remaining = candidates.iter_mut().filter(|candidate| candidate.next().contains(next));
            match self.decide_by_gap(&mut Vec::from_iter(remaining.map(|it| &mut **it)), next, depth - 1)? {
                // One string that fits two candidates spoils the cell, so the others need not be tried.
                Some(conflict @ Decision::Conflict(_)) => return Ok(conflict),
                decision => choices.extend(decision.map(|decision| (next, decision))),
            }
        }
        self.entries += choices.len();
        if self.entries > PEEK_LIMIT {
            return Err(LookaheadError::TooLarge);
        }
        for candidate in &mut candidates {
            candidate.path.pop();
        }
        Ok(Decision::Peek(choices))
    }
}

impl Candidate {
    fn next(&self) -> &TerminalSet {
        &self.path[self.path.len() - 1].next
    }
}
