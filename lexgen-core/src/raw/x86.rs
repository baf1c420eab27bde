//! The vector code, in SSE2. Every x86-64 processor has that, so nothing is detected at run time.

use core::arch::x86_64::*;

use super::ranges::{CASE_BIT, Range};
use super::{LineBytes, Ranges};

/// Unoptimized, each vector instruction is a call, and a plain loop is quicker.
pub(crate) const HAS_VECTORS: bool = cfg!(optimized);

/// A bit for each byte that is not in the set, the first lowest.
#[inline(always)]
pub(crate) fn outside(bytes: &[u8; 16], ranges: &Ranges) -> u32 {
    // SAFETY: this module is built only with SSE2, and the load reads the 16 bytes.
    let in_a_range = unsafe {
        let bytes = _mm_loadu_si128(bytes.as_ptr().cast());
        let mut any = _mm_setzero_si128();
        for &Range { first, last, ignores_case } in ranges.list() {
            let case = _mm_set1_epi8(if ignores_case { CASE_BIT as i8 } else { 0 });
            let bytes = _mm_or_si128(bytes, case);
            let inside = if first == last {
                _mm_cmpeq_epi8(bytes, _mm_set1_epi8(first as i8))
            } else {
                // Moves the range to the top of the signed bytes, where one comparison finds it.
                let shift = 0x7F_u8.wrapping_sub(last);
                let moved = _mm_add_epi8(bytes, _mm_set1_epi8(shift as i8));
                let below = first.wrapping_add(shift).wrapping_sub(1);
                _mm_cmpgt_epi8(moved, _mm_set1_epi8(below as i8))
            };
            any = _mm_or_si128(any, inside);
        }
        _mm_movemask_epi8(any) as u32
    };
    if ranges.are_outside { in_a_range } else { in_a_range ^ 0xFFFF }
}

/// Finds the bytes that matter to lines and columns.
#[inline]
pub fn line_bytes(bytes: &[u8; 32]) -> LineBytes {
    // SAFETY: this module is built only with SSE2, and each load reads 16 of the 32 bytes.
    unsafe {
        let low = _mm_loadu_si128(bytes.as_ptr().cast());
        let high = _mm_loadu_si128(bytes.as_ptr().add(16).cast());
        let tops =
            |low, high| _mm_movemask_epi8(low) as u32 | (_mm_movemask_epi8(high) as u32) << 16;
        let equal = |byte: u8| {
            let wanted = _mm_set1_epi8(byte as i8);
            tops(_mm_cmpeq_epi8(low, wanted), _mm_cmpeq_epi8(high, wanted))
        };
        let (line_feeds, carriage_returns) = (equal(b'\n'), equal(b'\r'));
        LineBytes { line_feeds, carriage_returns, past_ascii: tops(low, high) }
    }
}
