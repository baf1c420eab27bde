//! The vector code for x86-64. This file needs only SSE2, which every such processor has.

mod classify;

use core::arch::x86_64::*;

pub(crate) use classify::classify;

use super::ranges::{CASE_BIT, Range};
use super::{LineBytes, Ranges};

/// Unoptimized, each vector instruction is a call, and a plain loop is quicker.
pub(crate) const HAS_VECTORS: bool = !cfg!(unoptimized);

/// See [`portable::first_outside`](super::portable::first_outside).
#[inline(always)]
pub(crate) fn first_outside(bytes: &[u8; 16], ranges: &Ranges) -> Option<usize> {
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
    match if ranges.are_outside { in_a_range } else { in_a_range ^ 0xFFFF } {
        0 => None,
        outside => Some(outside.trailing_zeros() as usize),
    }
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

/// See [`portable::select_if_equal`](super::portable::select_if_equal). On x86, the compiler may turn a
/// conditional move in a loop into a branch, and Rust 1.85 has no hint against that.
#[inline(always)]
pub(crate) fn select_if_equal(a: u64, b: u64, equal: u64, mut other: u64) -> u64 {
    if cfg!(miri) {
        return super::portable::select_if_equal(a, b, equal, other);
    }
    // SAFETY: the two instructions change only `other` and the flags.
    unsafe {
        core::arch::asm!(
            "cmp {a}, {b}",
            "cmove {other}, {equal}",
            a = in(reg) a,
            b = in(reg) b,
            equal = in(reg) equal,
            other = inout(reg) other,
            options(pure, nomem, nostack),
        );
    }
    other
}
