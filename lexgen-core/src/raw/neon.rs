//! The vector code in NEON, which every aarch64 processor has.

use core::arch::aarch64::*;

use super::byte_classes::{CLASSES, ROW_BITS};
use super::ranges::{CASE_BIT, Range};
use super::{ByteClasses, Masks, Ranges};

pub use super::portable::line_bytes;
pub(crate) use super::portable::select_if_equal;

/// Unoptimized, each vector instruction is a call, and a plain loop is quicker.
pub(crate) const HAS_VECTORS: bool = !cfg!(unoptimized);

/// See [`portable::first_outside`](super::portable::first_outside).
#[inline(always)]
pub(crate) fn first_outside(bytes: &[u8; 16], ranges: &Ranges) -> Option<usize> {
    // SAFETY: this module is built only with NEON, and the load reads the 16 bytes.
    let in_a_range = unsafe {
        let (bytes, mut any) = (vld1q_u8(bytes.as_ptr()), vdupq_n_u8(0));
        for &Range { first, last, ignores_case } in ranges.list() {
            let bytes = vorrq_u8(bytes, vdupq_n_u8(if ignores_case { CASE_BIT } else { 0 }));
            let inside = vcleq_u8(vsubq_u8(bytes, vdupq_n_u8(first)), vdupq_n_u8(last - first));
            any = vorrq_u8(any, inside);
        }
        // NEON cannot gather one bit of each byte, but this narrowing shift keeps four of each.
        vget_lane_u64(vreinterpret_u64_u8(vshrn_n_u16(vreinterpretq_u16_u8(any), 4)), 0)
    };
    let outside = if ranges.are_outside { in_a_range } else { !in_a_range };
    (outside != 0).then(|| outside.trailing_zeros() as usize / 4)
}

/// See [`portable::classify`](super::portable::classify).
#[inline]
pub(crate) fn classify(text: &[u8], classes: &ByteClasses, mut each: impl FnMut(Masks)) {
    const WEIGHTS: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128];
    for block in text.chunks_exact(64) {
        let mut masks = [0; CLASSES];
        // SAFETY: this module is built only with NEON, and each load reads 16 bytes of a longer or equal array.
        unsafe {
            let (rows, weights) = (vld1q_u8(ROW_BITS.as_ptr()), vld1q_u8(WEIGHTS.as_ptr()));
            let parts = [0, 16, 32, 48].map(|at| {
                let bytes = vld1q_u8(block[at..at + 16].as_ptr());
                (vandq_u8(bytes, vdupq_n_u8(15)), vqtbl1q_u8(rows, vshrq_n_u8(bytes, 4)))
            });
            for (columns, mask) in classes.columns.iter().zip(&mut masks) {
                let columns = vld1q_u8(columns.as_ptr());
                let [a, b, c, d] = parts.map(|(lower, row)| {
                    vandq_u8(vtstq_u8(vqtbl1q_u8(columns, lower), row), weights)
                });
                // Three rounds of adding neighbours gather the weights of each eight bytes in one.
                let sums = vpaddq_u8(vpaddq_u8(a, b), vpaddq_u8(c, d));
                *mask = vgetq_lane_u64(vreinterpretq_u64_u8(vpaddq_u8(sums, sums)), 0);
            }
        }
        each(masks);
    }
}
