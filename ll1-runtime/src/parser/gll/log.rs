//! The open decisions of readings, in the order of the leftmost derivation.
//!
//! Logs are ropes that share their parts, so a rule that many readings call is logged once. Of two readings, the one
//! with the lesser log wins a tie: at the first decision where they differ, its alternative has the lower rank.
//!
//! A part's decisions never change, but a slow comparison may divide them anew.

use crate::Token;
use crate::format::NONE;
use crate::gap::Gap;
use alloc::vec::Vec;
use core::ops::Range;

/// A comparison that takes more steps than this makes the next one like it cheaper.
const QUICK_STEPS: usize = 16;

/// How many comparisons are remembered.
const MAX_DIFFERENCES: usize = 1 << 18;

/// No decision, one decision, one token, or a `Part`.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Log(u32);

impl Log {
    pub const EMPTY: Self = Self(0);
    const DECISION: u32 = 1 << 31;
    /// Stands for decisions that are not made yet, but are known to win against any other at their place.
    pub const WINNING: Self = Self(Self::DECISION);
    /// The opposite.
    pub const LOSING: Self = Self(u32::MAX);

    /// A token that is taken where text could also be skipped wins the tie with that.
    pub const BEFORE_SKIP: Self = Self::decision(0, NONE);
    pub const AFTER_SKIP: Self = Self::decision(1, NONE);
    /// With an index into `Logs::tokens`. Equal decisions lead to equal tokens, so those settle no tie.
    const TOKEN: u32 = 3 << 30;

    /// As numbers, decisions are ordered by rank.
    pub const fn decision(rank: u16, alternative: u16) -> Self {
        let rank = if rank < 0x3FFE { rank + 1 } else { 0x3FFF };
        Self(Self::DECISION | (rank as u32) << 16 | alternative as u32)
    }

    #[inline]
    fn index(self) -> Option<usize> {
        (self.0 & Self::DECISION == 0).then(|| (self.0 as usize).checked_sub(1))?
    }
}

/// A token that readings have taken under `#![scannerless]`.
#[derive(Clone, Copy)]
pub(super) struct Taken {
    pub token: Token,
    /// The offset after it, which for an inserted token is not its own end.
    pub end: usize,
    pub gap: Gap,
    /// The `count` of the cursor before it.
    pub count: usize,
}

pub(super) enum Entry {
    Decision(u16),
    Token(Taken),
}

/// One log, then the other. Neither is empty.
#[derive(Clone, Copy)]
struct Part {
    halves: [Log; 2],
    length: u32,
}

#[derive(Default)]
struct Comparison {
    /// How many decisions the two logs have in common, and in how many pieces those were compared.
    common: u32,
    equal_parts: usize,
    /// The most pieces that a log was in at one time.
    deepest: usize,
    is_first_less: bool,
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
    tokens: Vec<Taken>,
    /// What is left of the two logs in a comparison, with the front last.
    rests: [Vec<Log>; 2],
    /// The pairs of long parts that it has entered, each with its offset.
    entered: Vec<([Log; 2], u32)>,
    /// A cache, by a hash of the parts.
    differences: Vec<Difference>,
    /// While this is set, any log wins against any other.
    pub ignores_ties: bool,
    /// The work of all comparisons so far.
    pub steps: usize,
}

impl Logs {
    pub fn clear(&mut self) {
        self.parts.clear();
        self.tokens.clear();
        self.differences.clear();
    }

    pub fn len(&self) -> usize {
        self.parts.len() + 3 * self.tokens.len()
    }

    pub fn token(&mut self, taken: Taken) -> Log {
        self.tokens.push(taken);
        Log(Log::TOKEN + self.tokens.len() as u32 - 1)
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
    pub fn wins_backwards<'a, I: Iterator<Item = &'a Log> + Clone>(&mut self, first: I, second: I) -> bool {
        if self.ignores_ties {
            return true;
        }
        let both = [first, second];
        for (rest, logs) in self.rests.iter_mut().zip(both.clone()) {
            rest.clear();
            rest.extend(logs.filter(|&&log| log != Log::EMPTY));
        }
        let Some(Comparison { common, equal_parts, deepest, is_first_less }) = self.compare() else {
            return false;
        };
        self.remember(common, is_first_less);
        if equal_parts.max(deepest) > QUICK_STEPS {
            let both: [Vec<Log>; 2] = both.map(|logs| logs.copied().collect());
            if equal_parts > QUICK_STEPS {
                self.share_prefix(&both, common);
            }
            both.iter().for_each(|logs| self.compress_path(logs, common));
        }
        is_first_less
    }

    /// Splitting the longer front first finds the parts that the two share, which are then passed over whole.
    fn compare(&mut self) -> Option<Comparison> {
        let mut result = Comparison::default();
        self.entered.clear();
        loop {
            self.steps += 1;
            let fronts = [*self.rests[0].last()?, *self.rests[1].last()?];
            let lengths = fronts.map(|front| self.length(front));
            if fronts[0] == fronts[1] {
                self.rests.iter_mut().for_each(|rest| _ = rest.pop());
                result.common = result.common.saturating_add(lengths[0]);
                result.equal_parts += 1;
                continue;
            }
            if lengths[0].min(lengths[1]) as usize > QUICK_STEPS {
                let known =
                    self.differences.get(self.cache_index(fronts)).filter(|known| known.parts == fronts);
                if let Some(&Difference { offset, is_first_less, .. }) = known {
                    return Some(Comparison {
                        common: result.common.saturating_add(offset),
                        is_first_less,
                        ..result
                    });
                }
                self.entered.push((fronts, result.common));
            }
            let side = usize::from(lengths[1] > lengths[0]);
            let Some(index) = fronts[side].index() else {
                return Some(Comparison { is_first_less: fronts[0].0 < fronts[1].0, ..result });
            };
            let [head, tail] = self.parts[index].halves;
            self.rests[side].pop();
            self.rests[side].extend([tail, head]);
            result.deepest = result.deepest.max(self.rests[side].len());
        }
    }

    /// Notes the result for each pair of parts that held the first difference. Where rules nest, the comparison of
    /// the outer ones then stops at that of the inner ones.
    fn remember(&mut self, common: u32, is_first_less: bool) {
        while let Some((parts, start)) = self.entered.pop() {
            let offset = common - start;
            if offset < self.length(parts[0]).min(self.length(parts[1])) {
                let size = self.parts.len().next_power_of_two().min(MAX_DIFFERENCES);
                self.differences.resize(size, Difference::default());
                let index = self.cache_index(parts);
                self.differences[index] = Difference { parts, offset, is_first_less };
            }
        }
    }

    fn cache_index(&self, [first, second]: [Log; 2]) -> usize {
        let hash = (u64::from(first.0) << 32 | u64::from(second.0)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        (hash >> 40) as usize & self.differences.len().saturating_sub(1)
    }

    /// Equal decisions may have been joined twice, in different ways. This makes the longest part among the first
    /// `length` decisions of two logs consist of the other log's parts, so that the next comparison passes over them.
    fn share_prefix(&mut self, logs: &[Vec<Log>; 2], length: u32) {
        let parts = |side: usize| {
            self.parts_within(&logs[side], 0..length).map(move |(start, part)| (side, start, part))
        };
        let longest = parts(0).chain(parts(1)).max_by_key(|&(.., part)| self.length(part));
        let Some((side, start, part)) = longest else { return };
        let Some(index) = part.index() else { return };
        let others = self.parts_within(&logs[1 - side], start..start + self.length(part));
        let others: Vec<Log> = others.map(|(_, part)| part).collect();
        if let Some(equal) = self.join(&others).index() {
            self.parts[index] = self.parts[equal];
        }
    }

    /// Readings that parted long ago may meet at every token, and the early decisions of a log that grows at its end
    /// lie deepest. So each long run of first halves on the way to the decision at `offset` is cut short, for every
    /// part on it, as a path is compressed in a union-find forest.
    fn compress_path(&mut self, logs: &[Log], offset: u32) {
        let mut ends = logs.iter().rev().scan(0_u32, |end, &log| {
            *end = end.saturating_add(self.length(log));
            Some((log, *end))
        });
        let Some((mut log, end)) = ends.find(|&(_, end)| offset < end) else { return };
        let (mut offset, mut run) = (offset - (end - self.length(log)), Vec::new());
        loop {
            let halves = log.index().map(|index| self.parts[index].halves);
            if let Some([first, _]) = halves.filter(|&[first, _]| offset < self.length(first)) {
                run.extend(core::mem::replace(&mut log, first).index());
                continue;
            }
            if run.len() > QUICK_STEPS {
                let mut rest = Log::EMPTY;
                for &index in run.iter().rev() {
                    rest = self.concat(rest, self.parts[index].halves[1]);
                    self.parts[index].halves = [log, rest];
                }
            }
            run.clear();
            let Some([first, second]) = halves else { return };
            (log, offset) = (second, offset - self.length(first));
        }
    }

    /// The largest parts that lie in this range of decisions, each with its start. `logs` go from last to first.
    fn parts_within(&self, logs: &[Log], range: Range<u32>) -> impl Iterator<Item = (u32, Log)> + use<'_> {
        let (mut pending, mut end) = (logs.to_vec(), 0_u32);
        core::iter::from_fn(move || {
            while end < range.end {
                let (log, start) = (pending.pop()?, end);
                end = start.saturating_add(self.length(log));
                if range.start <= start && end <= range.end {
                    return Some((start, log));
                } else if let Some(index) = log.index().filter(|_| range.start < end) {
                    pending.extend(self.parts[index].halves.iter().rev());
                    end = start;
                }
            }
            None
        })
    }

    /// Visits the decisions and tokens of a log, from the last to the first.
    pub fn visit_backwards(&mut self, log: Log, mut visit: impl FnMut(Entry)) {
        let [pending, _] = &mut self.rests;
        pending.clear();
        pending.push(log);
        while let Some(log) = pending.pop() {
            match log.index() {
                Some(index) => pending.extend(self.parts[index].halves),
                None if matches!(log, Log::EMPTY | Log::BEFORE_SKIP | Log::AFTER_SKIP) => {}
                None if log.0 >= Log::TOKEN => {
                    visit(Entry::Token(self.tokens[(log.0 - Log::TOKEN) as usize]))
                }
                None => visit(Entry::Decision(log.0 as u16)),
            }
        }
    }
}
