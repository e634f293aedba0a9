//! Runs on AArch64, whose table look-up is always there and takes any class.
#![allow(unsafe_code)]

use super::{ByteSet, Class, chunk};
use core::arch::aarch64::*;

/// The end of the run of `C` from `offset`.
#[inline(always)]
pub fn run<C: Class>(bytes: &[u8], mut offset: usize) -> usize {
    while let Some(chunk) = chunk::<16>(bytes, offset) {
        // SAFETY: the target has NEON, and each load reads exactly the array that it is given.
        let stops = unsafe {
            let vector = vld1q_u8(chunk.as_ptr());
            // The top bit, shifted left by four, with the low four bits inserted under it.
            let index = vsliq_n_u8::<4>(vector, vshrq_n_u8::<7>(vector));
            let row = vqtbl2q_u8(vld1q_u8_x2(C::SET.0.as_ptr()), index);
            let bit = vqtbl1q_u8(vld1q_u8(ByteSet::BITS.as_ptr()), vshrq_n_u8::<4>(vector));
            // NEON has no mask of bits. Narrowing leaves four bits for each byte.
            let inside = vshrn_n_u16::<4>(vreinterpretq_u16_u8(vtstq_u8(row, bit)));
            !vget_lane_u64::<0>(vreinterpret_u64_u8(inside))
        };
        if stops != 0 {
            return offset + stops.trailing_zeros() as usize / 4;
        }
        offset += 16;
    }
    C::SET.run(bytes, offset)
}
