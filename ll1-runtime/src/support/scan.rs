//! Scanning a run of bytes of one class: a state of the lexer that leads to itself.
//!
//! SSE2 is part of every x86-64 processor, so it needs no detection. Elsewhere the portable twin takes
//! eight bytes at a time in a `u64`.

/// A set of bytes, which holds either all of those above ASCII or none.
pub trait Class {
    /// Inclusive ranges of ASCII.
    const RANGES: &'static [(u8, u8)];
    /// Whether the class is every byte outside the ranges.
    const NEGATED: bool;
    /// For each byte, whether the class holds it.
    const TABLE: &'static [bool; 256] = &{
        let mut table = [Self::NEGATED; 256];
        let mut index = 0;
        while index < Self::RANGES.len() {
            let (mut byte, last) = Self::RANGES[index];
            while byte <= last {
                table[byte as usize] = !Self::NEGATED;
                byte += 1;
            }
            index += 1;
        }
        table
    };
}

/// The first offset from `offset` on whose byte is not in `C`, a vector at a time.
#[inline(always)]
pub fn long_run<C: Class>(bytes: &[u8], offset: usize) -> usize {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    return sse2_run::<C>(bytes, offset);
    #[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
    return portable_run::<C>(bytes, offset);
}

/// The same through a table, for a class with too many ranges to compare.
#[inline(always)]
pub fn short_run<C: Class>(bytes: &[u8], mut offset: usize) -> usize {
    while let Some(chunk) = chunk::<8>(bytes, offset) {
        for (index, &byte) in chunk.iter().enumerate() {
            if !C::TABLE[usize::from(byte)] {
                return offset + index;
            }
        }
        offset += 8;
    }
    last_run::<C>(bytes, offset)
}

#[inline(always)]
fn chunk<const N: usize>(bytes: &[u8], offset: usize) -> Option<&[u8; N]> {
    // A slice is never longer than `isize::MAX`. Saying so leaves one comparison rather than two.
    let offset = offset & isize::MAX as usize;
    bytes.get(offset..offset + N)?.first_chunk()
}

/// The end of the input, where a whole chunk no longer fits. It reads the ranges, so that a class which
/// is scanned by vectors needs no table.
#[cold]
#[inline(never)]
fn last_run<C: Class>(bytes: &[u8], mut offset: usize) -> usize {
    let holds =
        |byte: &u8| C::RANGES.iter().any(|&(first, last)| (first..=last).contains(byte)) != C::NEGATED;
    while bytes.get(offset).is_some_and(holds) {
        offset += 1;
    }
    offset
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[allow(unsafe_code)]
#[inline(always)]
fn sse2_run<C: Class>(bytes: &[u8], mut offset: usize) -> usize {
    use core::arch::x86_64::*;
    while let Some(chunk) = chunk::<16>(bytes, offset) {
        // SAFETY: the target has SSE2, and the unaligned load reads exactly the 16 bytes of `chunk`.
        let inside = unsafe {
            let vector = _mm_loadu_si128(chunk.as_ptr().cast());
            let mut inside = _mm_setzero_si128();
            for &(first, last) in C::RANGES {
                let within = if first == last {
                    _mm_cmpeq_epi8(vector, _mm_set1_epi8(first as i8))
                } else {
                    // Moving `first` to the least signed byte leaves one comparison.
                    let moved = _mm_add_epi8(vector, _mm_set1_epi8((0x80 - first) as i8));
                    _mm_cmplt_epi8(moved, _mm_set1_epi8((last - first).wrapping_add(0x81) as i8))
                };
                inside = _mm_or_si128(inside, within);
            }
            _mm_movemask_epi8(inside) as u32
        };
        let stops = if C::NEGATED { inside } else { inside ^ 0xFFFF };
        if stops != 0 {
            return offset + stops.trailing_zeros() as usize;
        }
        offset += 16;
    }
    last_run::<C>(bytes, offset)
}

#[cfg(any(test, not(all(target_arch = "x86_64", target_feature = "sse2"))))]
#[inline(always)]
fn portable_run<C: Class>(bytes: &[u8], mut offset: usize) -> usize {
    while let Some(chunk) = chunk::<8>(bytes, offset) {
        let word = u64::from_le_bytes(*chunk);
        let inside =
            C::RANGES.iter().fold(0, |inside, &(first, last)| inside | bytes_within(word, first, last));
        let stops = if C::NEGATED { inside } else { inside ^ splat(0x80) };
        if stops != 0 {
            return offset + stops.trailing_zeros() as usize / 8;
        }
        offset += 8;
    }
    last_run::<C>(bytes, offset)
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

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::boxed::Box;

    macro_rules! class {
        ($name:ident, $negated:literal, $ranges:expr) => {
            struct $name;
            impl Class for $name {
                const RANGES: &'static [(u8, u8)] = &$ranges;
                const NEGATED: bool = $negated;
            }
        };
    }
    class!(Name, false, [(b'0', b'9'), (b'A', b'Z'), (b'_', b'_'), (b'a', b'z')]);
    class!(StringBody, true, [(0, 0x1F), (b'"', b'"'), (b'\\', b'\\')]);
    class!(Edges, false, [(0, 1), (0x7E, 0x7F)]);
    class!(Ascii, false, [(0, 0x7F)]);
    class!(NotAscii, true, [(0, 0x7F)]);

    fn is_member<C: Class>(byte: u8) -> bool {
        C::RANGES.iter().any(|&(first, last)| (first..=last).contains(&byte)) != C::NEGATED
    }

    fn agree<C: Class>(bytes: &[u8], offset: usize) {
        let expected = offset + bytes[offset..].iter().take_while(|&&byte| is_member::<C>(byte)).count();
        let found = [long_run::<C>, portable_run::<C>, short_run::<C>].map(|run| run(bytes, offset));
        assert_eq!(found, [expected; 3], "{bytes:?} from {offset}");
    }

    fn agree_everywhere<C: Class>() {
        let member = (0..=255).rfind(|&byte| is_member::<C>(byte)).unwrap();
        let stranger = (0..=255).find(|&byte| !is_member::<C>(byte)).unwrap();
        for alignment in 0..16 {
            for length in 0..50 {
                // The allocation ends with the text, so that valgrind sees any read past it.
                let mut bytes: Box<[u8]> = vec![member; alignment + length].into();
                agree::<C>(&bytes, alignment);
                for stop in alignment..bytes.len() {
                    bytes[stop] = stranger;
                    agree::<C>(&bytes, alignment);
                    bytes[stop] = member;
                }
            }
        }
        for byte in 0..=255 {
            for place in 0..16 {
                let mut bytes = [member; 20];
                bytes[place] = byte;
                agree::<C>(&bytes, 0);
            }
        }
    }

    #[test]
    fn the_scanners_agree_at_every_length_and_alignment() {
        agree_everywhere::<Name>();
        agree_everywhere::<StringBody>();
        agree_everywhere::<Edges>();
        agree_everywhere::<Ascii>();
        agree_everywhere::<NotAscii>();
    }
}
