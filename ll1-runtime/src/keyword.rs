//! An entry of the table of keywords, which the macro writes and the typed parser reads.

/// A keyword of at most 16 ASCII bytes.
#[derive(Clone, Copy, Debug, Default)]
pub struct Keyword {
    /// Its bytes, the first in the lowest place, eight to a word. Lower case, if case is ignored.
    pub words: [u64; 2],
    /// Its length in bytes.
    pub length: u8,
    /// Its terminal.
    pub kind: u16,
}

impl Keyword {
    /// The length of the longest.
    pub const MAX_LENGTH: usize = 16;

    /// The slot of a text that starts with `word`, which is the top `bits` of a product, and its tag, which is the next eight.
    #[inline(always)]
    pub const fn hash(word: u64, length: usize, multiplier: u64, bits: u32) -> (usize, u8) {
        let product = word.wrapping_add(length as u64).wrapping_mul(multiplier);
        ((product >> (u64::BITS - bits)) as usize, (product >> (u64::BITS - u8::BITS - bits)) as u8)
    }
}
