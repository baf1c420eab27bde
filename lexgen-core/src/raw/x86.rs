//! Vector code for x86-64. Each function has its contract, and its twin, in `portable`.

use core::arch::x86_64::*;

use super::{BIT_INDICES, LineBytes, MARK_GROUP, QUAD_GROUP, Run, portable};

pub(crate) fn find_marks(rows: &[u16], marked: u16, marks: &mut [u16]) -> usize {
    if has_avx2() {
        // SAFETY: the processor has the features.
        unsafe { find_marks_avx2(rows, marked, marks) }
    } else {
        find_marks_sse2(rows, marked, marks)
    }
}

/// Without `std` there is no one to ask, so only the build's own target features count.
fn has_avx2() -> bool {
    #[cfg(feature = "std")]
    return std::is_x86_feature_detected!("avx2") && std::is_x86_feature_detected!("popcnt");
    #[cfg(not(feature = "std"))]
    return cfg!(all(target_feature = "avx2", target_feature = "popcnt"));
}

pub(super) fn find_marks_sse2(rows: &[u16], marked: u16, marks: &mut [u16]) -> usize {
    list_bits::<false>(rows, marks, |group| mark_mask(group, marked))
}

#[inline(always)]
fn mark_mask(rows: &[u16; MARK_GROUP], marked: u16) -> u64 {
    // SAFETY: this module is built only with SSE2, and each load reads 8 of the 64 rows.
    unsafe {
        let limit = _mm_set1_epi16(marked as i16);
        let marked = |at| _mm_cmpgt_epi16(limit, _mm_loadu_si128(rows.as_ptr().add(at).cast()));
        let part =
            |at| (_mm_movemask_epi8(_mm_packs_epi16(marked(at), marked(at + 8))) as u64) << at;
        part(0) | part(16) | part(32) | part(48)
    }
}

#[target_feature(enable = "avx2,popcnt")]
unsafe fn find_marks_avx2(rows: &[u16], marked: u16, marks: &mut [u16]) -> usize {
    // SAFETY: the caller has checked for AVX2, and each load reads 16 of a group's 64 rows.
    let bits = |group: &[u16; MARK_GROUP]| unsafe {
        let limit = _mm256_set1_epi16(marked as i16);
        let marked =
            |at| _mm256_cmpgt_epi16(limit, _mm256_loadu_si256(group.as_ptr().add(at).cast()));
        // Packing works within each half of a vector, so the quarters come out as 0, 2, 1, 3.
        let packed = |at| _mm256_packs_epi16(marked(at), marked(at + 16));
        let half = |at| _mm256_movemask_epi8(_mm256_permute4x64_epi64::<0b11_01_10_00>(packed(at)));
        u64::from(half(0) as u32) | u64::from(half(32) as u32) << 32
    };
    list_bits::<true>(rows, marks, bits)
}

/// Writes the indices of the bits that `bits` sets for each group of rows, eight at a time.
#[inline(always)]
fn list_bits<const POPCNT: bool>(
    rows: &[u16],
    marks: &mut [u16],
    bits: impl Fn(&[u16; MARK_GROUP]) -> u64,
) -> usize {
    assert!(marks.len() >= rows.len());
    let mut count = 0;
    // SAFETY: this module is built only with SSE2. A store writes 8 marks at `count`, which is at
    // most the number of rows before the 8 that it is for.
    unsafe {
        let mut base = _mm_setzero_si128();
        let mut masks = rows.chunks_exact(MARK_GROUP).filter_map(<[u16]>::first_chunk).map(bits);
        // Working one group ahead hides the time that a mask takes.
        let mut next = masks.next();
        while let Some(mask) = next {
            next = masks.next();
            for byte in mask.to_le_bytes().map(usize::from) {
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

pub(crate) fn drop_blank_quads(
    bytes: &[u8],
    before: usize,
    quads: &mut [[u8; 4]],
    dropped: &mut [u32],
) -> usize {
    if has_avx2() {
        // SAFETY: the processor has the features.
        unsafe { drop_blank_quads_avx2(bytes, before, quads, dropped) }
    } else {
        portable::drop_blank_quads(bytes, before, quads, dropped)
    }
}

#[target_feature(enable = "avx2,popcnt")]
unsafe fn drop_blank_quads_avx2(
    bytes: &[u8],
    before: usize,
    quads: &mut [[u8; 4]],
    dropped: &mut [u32],
) -> usize {
    const GROUP: usize = 4 * QUAD_GROUP;
    assert!(before <= 4);
    let Some(last) = quads.len().min(dropped.len()).checked_sub(QUAD_GROUP) else { return 0 };
    let mut kept =
        portable::drop_blank_quads(&bytes[..bytes.len().min(GROUP)], before, quads, dropped);
    let mut at = GROUP;
    while kept <= last && at + GROUP <= bytes.len() {
        // SAFETY: the caller has checked for AVX2. The loads read one group, at `at` or a little
        // before it, and the stores write one at `kept`, which is at most `last`.
        unsafe {
            let load = |at: usize| _mm256_loadu_si256(bytes.as_ptr().add(at).cast());
            let blank = |at| _mm256_cmpeq_epi32(load(at), _mm256_set1_epi8(b' ' as i8));
            let blank = _mm256_and_si256(blank(at), blank(at - before));
            let keep = !_mm256_movemask_ps(_mm256_castsi256_ps(blank)) as u8;
            let from = _mm_loadu_si128(BIT_INDICES.0[usize::from(keep)].as_ptr().cast());
            let from = _mm256_cvtepu16_epi32(from);
            let moved = _mm256_permutevar8x32_epi32(load(at), from);
            _mm256_storeu_si256(quads.as_mut_ptr().add(kept).cast(), moved);
            let gone = _mm256_sub_epi32(from, _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7));
            let gone = _mm256_add_epi32(
                _mm256_slli_epi32::<2>(gone),
                _mm256_set1_epi32((at - 4 * kept) as i32),
            );
            _mm256_storeu_si256(dropped.as_mut_ptr().add(kept).cast(), gone);
            kept += keep.count_ones() as usize;
        }
        at += GROUP;
    }
    kept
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

#[inline(always)]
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

#[inline]
pub(crate) fn prefetch(bytes: &[u8]) {
    for line in bytes.chunks_exact(64) {
        // SAFETY: this module is built only with SSE2, and a prefetch reads nothing.
        unsafe { _mm_prefetch::<_MM_HINT_T1>(line.as_ptr().cast()) };
    }
}
