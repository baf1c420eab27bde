//! Vector code for x86-64. Each function has its contract, and its twin, in `portable`.

use core::arch::x86_64::*;

use super::{BIT_INDICES, MARK_GROUP, Run, portable};

pub(crate) fn find_marks(rows: &[u16], first_marked: u16, marks: &mut [u16]) -> usize {
    if has_avx2() {
        // SAFETY: the processor has the features.
        unsafe { find_marks_avx2(rows, first_marked, marks) }
    } else {
        find_marks_sse2(rows, first_marked, marks)
    }
}

/// Without `std` there is no one to ask, so only the build's own target features count.
fn has_avx2() -> bool {
    #[cfg(feature = "std")]
    return std::is_x86_feature_detected!("avx2") && std::is_x86_feature_detected!("popcnt");
    #[cfg(not(feature = "std"))]
    return cfg!(all(target_feature = "avx2", target_feature = "popcnt"));
}

pub(super) fn find_marks_sse2(rows: &[u16], first_marked: u16, marks: &mut [u16]) -> usize {
    // SAFETY: this module is built only with SSE2, and each load reads 8 of a group's 32 rows.
    let bits = |group: &[u16]| unsafe {
        let limit = _mm_set1_epi16(first_marked.wrapping_sub(1) as i16);
        let marked = |at| _mm_cmpgt_epi16(_mm_loadu_si128(group.as_ptr().add(at).cast()), limit);
        let half = |at| _mm_movemask_epi8(_mm_packs_epi16(marked(at), marked(at + 8))) as u32;
        half(0) | half(16) << 16
    };
    list_bits::<false>(rows, marks, bits)
}

#[target_feature(enable = "avx2,popcnt")]
unsafe fn find_marks_avx2(rows: &[u16], first_marked: u16, marks: &mut [u16]) -> usize {
    // SAFETY: the caller has checked for AVX2, and each load reads 16 of a group's 32 rows.
    let bits = |group: &[u16]| unsafe {
        let limit = _mm256_set1_epi16(first_marked.wrapping_sub(1) as i16);
        let marked =
            |at| _mm256_cmpgt_epi16(_mm256_loadu_si256(group.as_ptr().add(at).cast()), limit);
        // Packing works within each half of a vector, so the quarters come out as 0, 2, 1, 3.
        let packed = _mm256_packs_epi16(marked(0), marked(16));
        _mm256_movemask_epi8(_mm256_permute4x64_epi64::<0b11_01_10_00>(packed)) as u32
    };
    list_bits::<true>(rows, marks, bits)
}

/// Writes the indices of the bits that `bits` sets for each group of rows, eight at a time.
#[inline(always)]
fn list_bits<const POPCNT: bool>(
    rows: &[u16],
    marks: &mut [u16],
    bits: impl Fn(&[u16]) -> u32,
) -> usize {
    assert!(marks.len() >= rows.len());
    let mut count = 0;
    // SAFETY: this module is built only with SSE2. A store writes 8 marks at `count`, which is at
    // most the number of rows before the 8 that it is for.
    unsafe {
        let mut base = _mm_setzero_si128();
        for group in rows.chunks_exact(MARK_GROUP) {
            for byte in bits(group).to_le_bytes().map(usize::from) {
                let indices = _mm_loadu_si128(BIT_INDICES.0[byte].as_ptr().cast());
                _mm_storeu_si128(
                    marks.as_mut_ptr().add(count).cast(),
                    _mm_add_epi16(indices, base),
                );
                count +=
                    if POPCNT { byte.count_ones() as usize } else { BIT_INDICES.1[byte].into() };
                base = _mm_add_epi16(base, _mm_set1_epi16(8));
            }
        }
    }
    count
}

#[inline]
pub(crate) fn run_length(bytes: &[u8], run: &Run) -> usize {
    let mut length = 0;
    // SAFETY: this module is built only with SSE2, and each load reads one chunk of 16 bytes.
    unsafe {
        // The shift takes a range to the top of the signed bytes, where one comparison finds it.
        let ranges = run.map(|[low, high]| {
            let shift = 0x7Fu8.wrapping_sub(high);
            let floor = if low > high { 0x7F } else { low.wrapping_add(shift).wrapping_sub(1) };
            (_mm_set1_epi8(shift as i8), _mm_set1_epi8(floor as i8))
        });
        for sixteen in bytes.chunks_exact(16) {
            let vector = _mm_loadu_si128(sixteen.as_ptr().cast());
            let inside = ranges.iter().fold(_mm_setzero_si128(), |all, &(shift, floor)| {
                _mm_or_si128(all, _mm_cmpgt_epi8(_mm_add_epi8(vector, shift), floor))
            });
            let outside = !(_mm_movemask_epi8(inside) as u16);
            if outside != 0 {
                return length + outside.trailing_zeros() as usize;
            }
            length += 16;
        }
    }
    length + portable::run_length(&bytes[length..], run)
}

#[inline]
pub(crate) fn prefetch(bytes: &[u8]) {
    for line in bytes.chunks_exact(64) {
        // SAFETY: this module is built only with SSE2, and a prefetch reads nothing.
        unsafe { _mm_prefetch::<_MM_HINT_T1>(line.as_ptr().cast()) };
    }
}
