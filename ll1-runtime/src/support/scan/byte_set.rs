//! Any set of bytes, laid out for a vector's shuffles.

/// Two tables of 16 rows: one for ASCII, one for the other bytes. A byte's low four bits choose its row, and the
/// next three its bit there.
#[repr(align(16))]
pub struct ByteSet(pub(super) [u8; 32]);

impl ByteSet {
    /// The bit of a row for each value of a byte's high four bits.
    pub(super) const BITS: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128];

    pub(super) const fn new(mut ranges: &[(u8, u8)], negated: bool) -> Self {
        let mut rows = [if negated { 0xFF } else { 0 }; 32];
        while let [(first, last), rest @ ..] = ranges {
            let mut byte = *first as usize;
            while byte <= *last as usize {
                rows[Self::row(byte)] ^= Self::BITS[byte >> 4];
                byte += 1;
            }
            ranges = rest;
        }
        Self(rows)
    }

    const fn row(byte: usize) -> usize {
        byte & 15 | byte >> 7 << 4
    }

    #[inline]
    pub(crate) const fn contains(&self, byte: u8) -> bool {
        self.0[Self::row(byte as usize)] & Self::BITS[byte as usize >> 4] != 0
    }

    /// Scans a byte at a time, as at the end of the input, where a whole vector no longer fits.
    #[inline(never)]
    pub(super) fn run(&self, bytes: &[u8], mut offset: usize) -> usize {
        while bytes.get(offset).is_some_and(|&byte| self.contains(byte)) {
            offset += 1;
        }
        offset
    }
}
