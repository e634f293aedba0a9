//! The open decisions of readings, in the order of the leftmost derivation.
//!
//! Logs are ropes that share their parts, so a rule that many readings call is logged once. Where two readings
//! reach one state, the log holds both, like a packed node of a parse forest. Only if that state survives is the
//! tie broken: at the first decision where the two differ, the alternative of the lower rank wins.

use super::FREE_STEPS;
use alloc::vec::Vec;

/// Breaking ties may take `FREE_STEPS`, and this many more for each part of the logs.
const STEPS_PER_PART: usize = 16;

/// No decision, one decision, or a `Part`.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Log(pub u32);

impl Log {
    pub const EMPTY: Self = Self(0);
    const DECISION: u32 = 1 << 31;

    /// As numbers, decisions are ordered by rank.
    pub fn decision(rank: usize, alternative: u16) -> Self {
        Self(Self::DECISION | (rank.min(0x7FFF) as u32) << 16 | u32::from(alternative))
    }

    fn index(self) -> Option<usize> {
        (self.0 & Self::DECISION == 0).then(|| (self.0 as usize).checked_sub(1))?
    }
}

#[derive(Clone, Copy)]
enum Part {
    /// A slot that nothing has been offered yet.
    Vacant,
    /// One log, then the other.
    Both(Log, Log),
    /// Whichever wins a tie.
    Either(Log, Log),
}

#[derive(Default)]
pub(super) struct Logs {
    parts: Vec<Part>,
    /// By part: how many decisions it has, once its ties are broken.
    lengths: Vec<Option<u32>>,
    has_ties: bool,
    /// What `break_ties` has spent.
    steps: usize,
    /// Scratch stacks.
    pending: Vec<Log>,
    compared: [Vec<Log>; 2],
}

impl Logs {
    pub fn clear(&mut self) {
        self.parts.clear();
        self.lengths.clear();
        (self.has_ties, self.steps) = (false, 0);
    }

    pub fn len(&self) -> usize {
        self.parts.len()
    }

    #[inline]
    fn push(&mut self, part: Part) -> Log {
        self.parts.push(part);
        Log(self.parts.len() as u32)
    }

    #[inline]
    pub fn concat(&mut self, first: Log, second: Log) -> Log {
        match (first, second) {
            (Log::EMPTY, only) | (only, Log::EMPTY) => only,
            _ => self.push(Part::Both(first, second)),
        }
    }

    /// The log that the next new slot will be.
    #[inline]
    pub fn next_slot(&self) -> Log {
        Log(self.parts.len() as u32 + 1)
    }

    /// A log that will be the best of those that it is offered.
    #[inline]
    pub fn new_slot(&mut self) -> Log {
        self.push(Part::Vacant)
    }

    /// A slot that has been offered `log`.
    #[inline]
    pub fn slot_with(&mut self, log: Log) -> Log {
        self.push(Part::Both(log, Log::EMPTY))
    }

    #[inline]
    pub fn offer(&mut self, slot: Log, log: Log) {
        let index = slot.0 as usize - 1;
        self.parts[index] = match self.parts[index] {
            Part::Vacant => Part::Both(log, Log::EMPTY),
            earlier => {
                self.has_ties = true;
                Part::Either(self.push(earlier), log)
            }
        };
    }

    fn length(&self, log: Log) -> Option<u32> {
        log.index().map_or(Some(u32::from(log != Log::EMPTY)), |index| self.lengths[index])
    }

    /// Replaces each tie in `log` by its winner, inner ones first. Tells whether that kept within the limit.
    pub fn break_ties(&mut self, log: Log) -> bool {
        if !self.has_ties {
            return true;
        }
        self.lengths.resize(self.parts.len(), None);
        let limit = self.parts.len().saturating_mul(STEPS_PER_PART).saturating_add(FREE_STEPS);
        self.pending.clear();
        self.pending.push(log);
        while let Some(&log) = self.pending.last() {
            self.steps += 1;
            if self.steps > limit {
                return false;
            }
            let Some(index) = log.index().filter(|&index| self.lengths[index].is_none()) else {
                self.pending.pop();
                continue;
            };
            match self.parts[index] {
                Part::Vacant => self.lengths[index] = Some(0),
                Part::Both(first, second) | Part::Either(first, second)
                    if self.length(first).is_none() || self.length(second).is_none() =>
                {
                    self.pending.extend([first, second]);
                }
                Part::Both(first, second) => {
                    let lengths = self.length(first).zip(self.length(second));
                    self.lengths[index] = lengths.map(|(first, second)| first.saturating_add(second));
                }
                Part::Either(first, second) => {
                    self.parts[index] = Part::Both(self.winner(first, second), Log::EMPTY);
                }
            }
        }
        true
    }

    /// The lesser of two logs that have no ties left. Splitting the longer front first finds the parts that
    /// they share, which are then passed over whole.
    fn winner(&mut self, first: Log, second: Log) -> Log {
        let mut rests = core::mem::take(&mut self.compared);
        for (rest, log) in rests.iter_mut().zip([first, second]) {
            rest.clear();
            rest.push(log);
        }
        let winner = loop {
            self.steps += 1;
            let [Some(&left), Some(&right)] = [rests[0].last(), rests[1].last()] else { break first };
            let size = |log: Log| match self.length(log) {
                Some(0) => (u32::MAX, true),
                length => (length.unwrap_or(0), log.index().is_some()),
            };
            let side = usize::from(size(right) > size(left));
            let front = [left, right][side];
            if left == right {
                rests.iter_mut().for_each(|rest| _ = rest.pop());
            } else if self.length(front) == Some(0) {
                rests[side].pop();
            } else if let Some(Part::Both(head, tail)) = front.index().map(|index| self.parts[index]) {
                rests[side].pop();
                rests[side].extend([tail, head]);
            } else {
                break if left.0 < right.0 { first } else { second };
            }
        };
        self.compared = rests;
        winner
    }

    /// Appends the alternatives of a log that has no ties left, from the last to the first.
    pub fn write_backwards(&mut self, log: Log, alternatives: &mut Vec<u16>) {
        self.pending.clear();
        self.pending.push(log);
        while let Some(log) = self.pending.pop() {
            match log.index().map(|index| self.parts[index]) {
                Some(Part::Both(first, second)) => self.pending.extend([first, second]),
                None if log != Log::EMPTY => alternatives.push(log.0 as u16),
                _ => {}
            }
        }
    }
}
