//! Telling keywords from the names that they look like.
//!
//! A DFA spells keywords out a byte at a time, with a branch that the processor cannot predict on each.
//! Scanning a whole name and then looking it up in a perfect hash table has one, on a tag that tells nearly all names
//! from the keyword in their slot before that is loaded.

use super::Keyword;
use crate::input::rarely;

/// A perfect hash table.
pub struct Keywords {
    /// Chosen so that no two keywords share a slot.
    pub multiplier: u64,
    /// Whether ASCII letters match in either case.
    pub ignore_case: bool,
    /// For each of a power of two of slots: an index into `keywords`, and the tag of that one. A free slot may name any.
    pub slots: &'static [u8],
    /// The keywords.
    pub keywords: &'static [Keyword],
}

impl Keywords {
    /// The keyword that the text from `start` to `end` is, or else `name`.
    #[inline(always)]
    pub fn kind(&self, bytes: &[u8], start: usize, end: usize, name: u16) -> u16 {
        let length = end - start;
        let first = self.word(bytes, start, length);
        let slots = self.slots.as_chunks().0;
        let (slot, own_tag) = Keyword::hash(first, length, self.multiplier, slots.len().trailing_zeros());
        let [index, tag] = slots[slot];
        if tag != own_tag {
            return name;
        }
        let keyword = &self.keywords[usize::from(index)];
        let matches = keyword.words[0] == first
            && usize::from(keyword.length) == length
            && (length <= 8 || keyword.words[1] == self.word(bytes, start + 8, length - 8));
        if matches { keyword.kind } else { rarely(name) }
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
