//! Characters beyond ASCII, for the generated scanner.

use super::{Class, byte, run};

/// A large set of characters as a trie of bits, with a level for each six bits, as in UTF-8.
pub struct CharSet {
    /// The leaves of the characters that take two bytes, with no index in between.
    pub two_bytes: [u64; 32],
    /// For each 4,096 characters, a little-endian index into `blocks`.
    pub top: &'static [u8],
    /// Blocks of 64 little-endian indices into `leaves`.
    pub blocks: &'static [u8],
    /// Little-endian words with a bit for each of 64 characters.
    pub leaves: &'static [u8],
}

impl CharSet {
    /// Whether it holds the character with this code.
    #[inline(always)]
    pub fn contains(&self, code: u32) -> bool {
        let code = code as usize;
        let leaf = match self.two_bytes.get(code >> 6) {
            Some(&leaf) => leaf,
            None => {
                let entry =
                    |indices: &[u8], at: usize| usize::from(u16::from_le_bytes(indices.as_chunks().0[at]));
                let leaf = entry(self.blocks, entry(self.top, code >> 12) << 6 | code >> 6 & 63);
                u64::from_le_bytes(self.leaves.as_chunks().0[leaf])
            }
        };
        leaf >> (code & 63) & 1 == 1
    }
}

/// The code and the end of the character at `offset` of UTF-8, which is not ASCII.
#[inline(always)]
pub fn wide_character(bytes: &[u8], offset: usize) -> (u32, usize) {
    let bits = |index, mask| byte(bytes, offset + index) as u32 & mask;
    match byte(bytes, offset) {
        ..0xE0 => (bits(0, 0x1F) << 6 | bits(1, 0x3F), offset + 2),
        0xE0..0xF0 => (bits(0, 0x0F) << 12 | bits(1, 0x3F) << 6 | bits(2, 0x3F), offset + 3),
        _ => (bits(0, 0x07) << 18 | bits(1, 0x3F) << 12 | bits(2, 0x3F) << 6 | bits(3, 0x3F), offset + 4),
    }
}

/// The end of a run of characters in UTF-8. `C` has those of ASCII, and any bytes that need no decoding to tell that
/// their character belongs. `is_member` is asked about the codes of the others.
#[inline(always)]
pub fn wide_run<C: Class>(bytes: &[u8], mut offset: usize, is_member: impl Fn(u32) -> bool) -> usize {
    loop {
        // A character that needs decoding is often followed by another.
        while let 0x80..=0xFF = byte(bytes, offset)
            && !C::SET.contains(bytes[offset])
        {
            match wide_character(bytes, offset) {
                (code, after) if is_member(code) => offset = after,
                _ => return offset,
            }
        }
        offset = run::<C>(bytes, offset);
        if !matches!(byte(bytes, offset), 0x80..=0xFF) {
            return offset;
        }
    }
}
