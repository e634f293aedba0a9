//! Runs on x86-64.
//!
//! Every such processor has SSE2, so comparing with a few ranges needs no detection and can be inlined. Most
//! runs are too short to repay a call. Any other class takes AVX2's shuffles where the processor has them.
#![allow(unsafe_code)]

use super::{ByteSet, Class, chunk};
use core::arch::x86_64::*;
use core::sync::atomic::{AtomicPtr, Ordering::Relaxed};

type LookUp = unsafe fn(&ByteSet, &[u8], usize) -> usize;

/// The best functions for this processor: for any set, and for one within ASCII. The first call finds them, since `core`
/// has no macro to ask for AVX2.
static LOOK_UP: [AtomicPtr<()>; 2] = [const { AtomicPtr::new(detect as LookUp as *mut ()) }; 2];

/// The end of the run of `C` from `offset`.
#[inline(always)]
pub fn run<C: Class>(bytes: &[u8], mut offset: usize) -> usize {
    while C::IS_COMPARED
        && let Some(chunk) = chunk::<16>(bytes, offset)
    {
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
    let function = LOOK_UP[usize::from(C::HAS_ASCII_RANGES && !C::NEGATED)].load(Relaxed);
    // SAFETY: the function is a `LookUp`, and is `shuffle` only if `detect` has found AVX2.
    unsafe { core::mem::transmute::<*mut (), LookUp>(function)(C::SET, bytes, offset) }
}

#[cold]
fn detect(set: &ByteSet, bytes: &[u8], offset: usize) -> usize {
    let best: [LookUp; 2] = if has_avx2() { [shuffle::<false>, shuffle::<true>] } else { [ByteSet::run; 2] };
    LOOK_UP.iter().zip(best).for_each(|(slot, function)| slot.store(function as *mut (), Relaxed));
    set.run(bytes, offset)
}

#[allow(unused_unsafe, reason = "`__cpuid` is safe only in later versions of Rust")]
pub(super) fn has_avx2() -> bool {
    const OSXSAVE_AND_AVX: u32 = 1 << 27 | 1 << 28;
    const SAVES_XMM_AND_YMM: u64 = 0b110;
    const AVX2: u32 = 1 << 5;
    // Neither an enclave nor Miri can run `cpuid`.
    if cfg!(any(target_feature = "avx2", target_env = "sgx", miri)) {
        return cfg!(target_feature = "avx2");
    }
    // SAFETY: every x86-64 processor has `cpuid`, and OSXSAVE says that `xgetbv` works.
    unsafe {
        __cpuid(0).eax >= 7
            && __cpuid(1).ecx & OSXSAVE_AND_AVX == OSXSAVE_AND_AVX
            && _xgetbv(0) & SAVES_XMM_AND_YMM == SAVES_XMM_AND_YMM
            && __cpuid_count(7, 0).ebx & AVX2 != 0
    }
}

#[target_feature(enable = "avx2")]
fn shuffle<const IS_ASCII: bool>(set: &ByteSet, bytes: &[u8], mut offset: usize) -> usize {
    // SAFETY: the loads read the two halves of the set, and the 16 bytes of `BITS`.
    let (ascii, others, bits) = unsafe {
        let load = |table: *const u8| _mm256_broadcastsi128_si256(_mm_loadu_si128(table.cast()));
        (load(set.0.as_ptr()), load(set.0.as_ptr().add(16)), load(ByteSet::BITS.as_ptr()))
    };
    let stops = |chunk: &[u8; 32]| {
        // SAFETY: the unaligned load reads exactly the 32 bytes of `chunk`.
        let vector = unsafe { _mm256_loadu_si256(chunk.as_ptr().cast()) };
        // A shuffle gives 0 for an index whose top bit is set, so each byte finds its row in one table only.
        let mut row = _mm256_shuffle_epi8(ascii, vector);
        if !IS_ASCII {
            let flipped = _mm256_xor_si256(vector, _mm256_set1_epi8(i8::MIN));
            row = _mm256_or_si256(row, _mm256_shuffle_epi8(others, flipped));
        }
        let high = _mm256_and_si256(_mm256_srli_epi16::<4>(vector), _mm256_set1_epi8(15));
        let inside = _mm256_and_si256(row, _mm256_shuffle_epi8(bits, high));
        _mm256_movemask_epi8(_mm256_cmpeq_epi8(inside, _mm256_setzero_si256())) as u32
    };
    while let Some(chunk) = chunk(bytes, offset) {
        match stops(chunk) {
            0 => offset += 32,
            stops => return offset + stops.trailing_zeros() as usize,
        }
    }
    // The last vector overlaps what was read already. The bit above it stands for the end.
    let (Some(last), Some(left)) = (bytes.last_chunk(), bytes.len().checked_sub(offset)) else {
        return set.run(bytes, offset);
    };
    offset + ((u64::from(stops(last)) | 1 << 32) >> (32 - left)).trailing_zeros() as usize
}
