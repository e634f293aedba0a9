//! Sets of terminals, one bit each.

use super::TerminalId;
use std::{fmt, iter};

const BITS: usize = u64::BITS as usize;

/// A set of terminals. It never holds ε: whether something can be empty is a separate question.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TerminalSet {
    /// The last word is never zero, so that equal sets compare equal.
    words: Vec<u64>,
}

impl TerminalSet {
    /// The empty set.
    pub const fn new() -> Self {
        Self { words: Vec::new() }
    }

    /// Adds a terminal, and tells whether it is new.
    pub fn insert(&mut self, terminal: TerminalId) -> bool {
        let is_new = !self.contains(terminal);
        self.reach(terminal.index() / BITS + 1);
        self.words[terminal.index() / BITS] |= 1 << (terminal.index() % BITS);
        is_new
    }

    /// Adds every terminal of `other`.
    pub fn insert_all(&mut self, other: &Self) {
        self.reach(other.words.len());
        for (word, other) in iter::zip(&mut self.words, &other.words) {
            *word |= other;
        }
    }

    /// Whether it holds this terminal.
    pub fn contains(&self, terminal: TerminalId) -> bool {
        self.words.get(terminal.index() / BITS).is_some_and(|word| word >> (terminal.index() % BITS) & 1 == 1)
    }

    /// The terminals that both sets hold.
    pub fn intersection(&self, other: &Self) -> Self {
        Self { words: iter::zip(&self.words, &other.words).map(|(left, right)| left & right).collect() }
            .trimmed()
    }

    /// What is left of it once the terminals of `other` are taken out.
    #[doc(hidden)]
    #[must_use]
    pub fn without(mut self, other: &Self) -> Self {
        for (word, other) in iter::zip(&mut self.words, &other.words) {
            *word &= !other;
        }
        self.trimmed()
    }

    /// How many terminals it holds.
    pub fn len(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// How many ids there are from its first terminal to its last.
    pub(crate) fn width(&self) -> usize {
        let (Some(first), Some(last)) = (self.iter().next(), self.words.last()) else { return 0 };
        self.words.len() * BITS - last.leading_zeros() as usize - first.index()
    }

    /// Whether it holds none.
    pub fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    /// Its terminals, in the order of their ids.
    pub fn iter(&self) -> impl Iterator<Item = TerminalId> + Clone + '_ {
        let (mut taken, mut rest) = (0, 0_u64);
        iter::from_fn(move || {
            while rest == 0 {
                rest = *self.words.get(taken)?;
                taken += 1;
            }
            let bit = rest.trailing_zeros() as usize;
            rest &= rest - 1;
            Some(TerminalId::new((taken - 1) * BITS + bit))
        })
    }

    fn trimmed(mut self) -> Self {
        while self.words.last() == Some(&0) {
            self.words.pop();
        }
        self
    }

    fn reach(&mut self, length: usize) {
        if self.words.len() < length {
            self.words.resize(length, 0);
        }
    }
}

impl FromIterator<TerminalId> for TerminalSet {
    fn from_iter<I: IntoIterator<Item = TerminalId>>(terminals: I) -> Self {
        let mut set = Self::new();
        for terminal in terminals {
            set.insert(terminal);
        }
        set
    }
}

impl fmt::Debug for TerminalSet {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_set().entries(self.iter().map(TerminalId::index)).finish()
    }
}
