//! The open decisions of readings, in the order of the leftmost derivation.
//!
//! Logs are ropes that share their parts, so a rule that many readings call is logged once. Of two readings, the one
//! with the lesser log wins a tie: at the first decision where they differ, its alternative has the lower rank.

use alloc::vec::Vec;

/// Comparisons are remembered for parts with more decisions than this.
const SHORT: u32 = 8;

/// How many comparisons are remembered, as a power of two.
const CACHE_BITS: u32 = 14;

/// No decision, one decision, or a `Part`.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Log(u32);

impl Log {
    pub const EMPTY: Self = Self(0);
    const DECISION: u32 = 1 << 31;
    /// Stands for decisions that are not made yet, but are known to win against any other at their place.
    pub const WINNING: Self = Self(Self::DECISION);
    /// The opposite.
    pub const LOSING: Self = Self(u32::MAX);

    /// As numbers, decisions are ordered by rank.
    pub fn decision(rank: usize, alternative: u16) -> Self {
        Self(Self::DECISION | (rank.min(0x7FFD) as u32 + 1) << 16 | u32::from(alternative))
    }

    #[inline]
    fn index(self) -> Option<usize> {
        (self.0 & Self::DECISION == 0).then(|| (self.0 as usize).checked_sub(1))?
    }
}

/// One log, then the other. Neither is empty.
#[derive(Clone, Copy)]
struct Part {
    halves: [Log; 2],
    length: u32,
}

/// Where two parts first differ.
#[derive(Clone, Copy, Default)]
struct Difference {
    parts: [Log; 2],
    offset: u32,
    is_first_less: bool,
}

#[derive(Default)]
pub(super) struct Logs {
    parts: Vec<Part>,
    /// Readings that parted long ago may meet at every token, and their logs grow only at the end.
    differences: Vec<Difference>,
    /// What is left of the two logs in a comparison, with the front last.
    rests: [Vec<Log>; 2],
    /// The pairs of long parts that a comparison has entered, each with its offset.
    entered: Vec<([Log; 2], u32)>,
    /// The work of all comparisons so far.
    pub steps: usize,
}

impl Logs {
    pub fn clear(&mut self) {
        self.parts.clear();
        self.differences.clear();
    }

    pub fn len(&self) -> usize {
        self.parts.len()
    }

    #[inline]
    fn length(&self, log: Log) -> u32 {
        log.index().map_or(u32::from(log != Log::EMPTY), |index| self.parts[index].length)
    }

    #[inline]
    pub fn concat(&mut self, first: Log, second: Log) -> Log {
        match (first, second) {
            (Log::EMPTY, only) | (only, Log::EMPTY) => only,
            _ => {
                let length = self.length(first).saturating_add(self.length(second));
                self.parts.push(Part { halves: [first, second], length });
                Log(self.parts.len() as u32)
            }
        }
    }

    #[inline]
    pub fn join(&mut self, logs: &[Log]) -> Log {
        logs.iter().fold(Log::EMPTY, |joined, &log| self.concat(joined, log))
    }

    /// Whether the logs of `first`, one after the other, win a tie against those of `second`.
    pub fn wins(&mut self, first: &[Log], second: &[Log]) -> bool {
        self.wins_backwards(first.iter().rev(), second.iter().rev())
    }

    /// The same for logs that are given from the last to the first.
    pub fn wins_backwards<'a, I: Iterator<Item = &'a Log>>(&mut self, first: I, second: I) -> bool {
        for (rest, logs) in self.rests.iter_mut().zip([first, second]) {
            rest.clear();
            rest.extend(logs.filter(|&&log| log != Log::EMPTY));
        }
        self.entered.clear();
        let Some((at, is_first_less)) = self.first_difference() else { return false };
        while let Some((parts, start)) = self.entered.pop() {
            if at - start < self.length(parts[0]).min(self.length(parts[1])) {
                self.differences.resize(1 << CACHE_BITS, Difference::default());
                self.differences[cache_index(parts)] =
                    Difference { parts, offset: at - start, is_first_less };
            }
        }
        is_first_less
    }

    /// Splitting the longer front first finds the parts that the two share, which are then passed over whole.
    fn first_difference(&mut self) -> Option<(u32, bool)> {
        let mut offset = 0_u32;
        loop {
            self.steps += 1;
            let fronts = [*self.rests[0].last()?, *self.rests[1].last()?];
            let lengths = fronts.map(|front| self.length(front));
            if fronts[0] == fronts[1] {
                self.rests.iter_mut().for_each(|rest| _ = rest.pop());
                offset = offset.saturating_add(lengths[0]);
                continue;
            }
            if lengths[0].min(lengths[1]) > SHORT {
                match self.differences.get(cache_index(fronts)).filter(|known| known.parts == fronts) {
                    Some(known) => return Some((offset.saturating_add(known.offset), known.is_first_less)),
                    None => self.entered.push((fronts, offset)),
                }
            }
            let side = usize::from(lengths[1] > lengths[0]);
            let Some(index) = fronts[side].index() else { return Some((offset, fronts[0].0 < fronts[1].0)) };
            let [head, tail] = self.parts[index].halves;
            self.rests[side].pop();
            self.rests[side].extend([tail, head]);
        }
    }

    /// Appends the alternatives of a log, from the last to the first.
    pub fn write_backwards(&mut self, log: Log, alternatives: &mut Vec<u16>) {
        let [pending, _] = &mut self.rests;
        pending.clear();
        pending.push(log);
        while let Some(log) = pending.pop() {
            match log.index() {
                Some(index) => pending.extend(self.parts[index].halves),
                None if log != Log::EMPTY => alternatives.push(log.0 as u16),
                None => {}
            }
        }
    }
}

fn cache_index([first, second]: [Log; 2]) -> usize {
    ((u64::from(first.0) << 32 | u64::from(second.0)).wrapping_mul(0x9E37_79B9_7F4A_7C15)
        >> (64 - CACHE_BITS)) as usize
}
