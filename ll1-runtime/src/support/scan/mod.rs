//! Scanning a run of bytes of one class: a state of the lexer that leads to itself.
//!
//! `run::<C>(bytes, offset)` gives the first offset from `offset` on whose byte is not in `C`, or else the end. Each
//! target has its own. The tests hold them all against `portable`.

mod byte_set;
#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
mod neon;
#[cfg(any(
    test,
    not(any(
        all(target_arch = "x86_64", target_feature = "sse2"),
        all(target_arch = "aarch64", target_feature = "neon", target_endian = "little")
    ))
))]
mod portable;
#[cfg(test)]
mod tests;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod x86;

use byte_set::ByteSet;
#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
pub use neon::run;
#[cfg(not(any(
    all(target_arch = "x86_64", target_feature = "sse2"),
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little")
)))]
pub use portable::run;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub use x86::run;

/// With more ranges than this, looking each byte up beats comparing it with every range.
const MAX_COMPARED_RANGES: usize = 4;

/// A set of bytes, as a type, so that each scan is compiled for its own constants.
pub trait Class {
    /// Inclusive ranges, in order.
    const RANGES: &'static [(u8, u8)];
    /// Whether the class is every byte outside the ranges.
    const NEGATED: bool;

    /// The same as bits.
    const SET: &'static ByteSet = &ByteSet::new(Self::RANGES, Self::NEGATED);
    /// Whether all ranges lie within ASCII.
    const HAS_ASCII_RANGES: bool = matches!(Self::RANGES.last(), None | Some((_, ..0x80)));
    /// Whether it is quickest to compare with each range.
    const IS_COMPARED: bool = Self::RANGES.len() <= MAX_COMPARED_RANGES && Self::HAS_ASCII_RANGES;
}

/// The `N` bytes from `offset` on. The safe forms take a second comparison, or delay the load: JSON loses 5%.
#[inline(always)]
#[allow(unsafe_code)]
fn chunk<const N: usize>(bytes: &[u8], offset: usize) -> Option<&[u8; N]> {
    // SAFETY: `offset + N` is at most the length, and an array of bytes needs no alignment.
    (offset < bytes.len().saturating_sub(N - 1)).then(|| unsafe { &*bytes.as_ptr().add(offset).cast() })
}

/// Sets the top bit of each byte of `word` that lies in a range of ASCII, and no other bit.
#[inline(always)]
pub(super) const fn bytes_within(word: u64, first: u8, last: u8) -> u64 {
    // With the top bits cleared, no sum carries into the next byte.
    let low = word & splat(0x7F);
    (low + splat(0x80 - first)) & !(low + splat(0x7F - last)) & !word & splat(0x80)
}

#[inline(always)]
const fn splat(byte: u8) -> u64 {
    u64::from_ne_bytes([byte; 8])
}
