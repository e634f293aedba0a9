//! Runs without vectors, eight bytes at a time.

use super::{Class, bytes_within, chunk, splat};

/// The end of the run of `C` from `offset`.
#[inline(always)]
pub fn run<C: Class>(bytes: &[u8], mut offset: usize) -> usize {
    while let Some(chunk) = chunk::<8>(bytes, offset) {
        if let Some(stop) = if C::IS_COMPARED { compare::<C>(chunk) } else { look_up::<C>(chunk) } {
            return offset + stop;
        }
        offset += 8;
    }
    C::SET.run(bytes, offset)
}

#[inline(always)]
fn compare<C: Class>(chunk: &[u8; 8]) -> Option<usize> {
    let word = u64::from_le_bytes(*chunk);
    let inside = C::RANGES.iter().fold(0, |inside, &(first, last)| inside | bytes_within(word, first, last));
    let stops = if C::NEGATED { inside } else { inside ^ splat(0x80) };
    (stops != 0).then(|| stops.trailing_zeros() as usize / 8)
}

#[inline(always)]
fn look_up<C: Class>(chunk: &[u8; 8]) -> Option<usize> {
    let table = &const {
        let (mut table, mut byte) = ([false; 256], 0);
        while byte < 256 {
            table[byte] = C::SET.contains(byte as u8);
            byte += 1;
        }
        table
    };
    chunk.iter().position(|&byte| !table[usize::from(byte)])
}
