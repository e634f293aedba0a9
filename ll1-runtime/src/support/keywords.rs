//! Telling keywords from the names that they look like.
//!
//! A DFA spells keywords out a byte at a time, with a branch that the processor cannot predict on each.
//! Scanning a whole name and then looking it up in a perfect hash table has no such branch.

use super::Keyword;

/// A perfect hash table with `SLOTS` slots, a power of two.
pub struct Keywords<const SLOTS: usize> {
    /// Chosen so that no two keywords share a slot.
    pub multiplier: u64,
    /// Whether ASCII letters match in either case.
    pub ignore_case: bool,
    /// For each slot, an index into `keywords`. A free slot may name any.
    pub slots: &'static [u8; SLOTS],
    /// The keywords.
    pub keywords: &'static [Keyword],
}

impl<const SLOTS: usize> Keywords<SLOTS> {
    /// The keyword that the text from `start` to `end` is, or else `name`.
    #[inline(always)]
    pub fn kind(&self, bytes: &[u8], start: usize, end: usize, name: u16) -> u16 {
        let length = end - start;
        let first = self.word(bytes, start, length);
        let slot = Keyword::slot(first, length, self.multiplier, SLOTS.trailing_zeros());
        let keyword = &self.keywords[usize::from(self.slots[slot])];
        let mut matches = (keyword.words[0] == first) & (usize::from(keyword.length) == length);
        if matches & (length > 8) {
            matches = keyword.words[1] == self.word(bytes, start + 8, length - 8);
        }
        core::hint::select_unpredictable(matches, keyword.kind, name)
    }

    /// The first eight of `length` bytes, which is at least 1, padded with zeros.
    #[inline(always)]
    fn word(&self, bytes: &[u8], start: usize, length: usize) -> u64 {
        let rest = &bytes[start..];
        let loaded = match rest.first_chunk() {
            Some(chunk) => u64::from_le_bytes(*chunk),
            None => last_word(rest),
        };
        let word = loaded & (u64::MAX >> (64 - 8 * length.min(8)));
        if self.ignore_case { word | super::scan::bytes_within(word, b'A', b'Z') >> 2 } else { word }
    }
}

#[cold]
fn last_word(rest: &[u8]) -> u64 {
    rest.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte))
}
