//! Vector code for x86-64. Each function has its contract, and its twin, in `portable`.

use alloc::vec::Vec;
use core::arch::x86_64::*;

use super::{BIT_INDICES, Entry, LineBytes, MARK_GROUP, QUAD_GROUP, Run, SPARE, Trail, portable};

pub(crate) fn list_tokens(trail: &Trail, room: &mut [u16], entries: &mut Vec<Entry>) -> u16 {
    if !has_avx2() {
        return portable::list_tokens(trail, room, entries);
    }
    trail.check(room);
    // SAFETY: the processor has the features, and the lengths have been checked.
    unsafe {
        let count = find_marks(&trail.rows[1..], trail.marked, room);
        match trail.dropped {
            Some(dropped) => list_between::<true>(trail, dropped, count, room, entries),
            None => list_between::<false>(trail, &[], count, room, entries),
        }
    }
}

/// Without `std` there is no one to ask, so only the build's own target features count.
fn has_avx2() -> bool {
    #[cfg(feature = "std")]
    return std::is_x86_feature_detected!("avx2") && std::is_x86_feature_detected!("popcnt");
    #[cfg(not(feature = "std"))]
    return cfg!(all(target_feature = "avx2", target_feature = "popcnt"));
}

/// Writes the indices of the rows that are below `marked`, and returns their number.
///
/// # Safety
/// The processor must have the features, and `marks` be as long as `rows`.
#[target_feature(enable = "avx2,popcnt")]
unsafe fn find_marks(rows: &[u16], marked: u16, marks: &mut [u16]) -> usize {
    debug_assert!(marks.len() >= rows.len());
    let (groups, mut count) = (rows.len() / MARK_GROUP, 0);
    // SAFETY: each load reads 16 rows of a whole group. A store writes 8 marks at `count`, which is
    // at most the number of rows before the 8 that it is for.
    unsafe {
        let (rows, marks, limit) =
            (rows.as_ptr(), marks.as_mut_ptr(), _mm256_set1_epi16(marked as i16));
        let marked = |at: usize| _mm256_cmpgt_epi16(limit, _mm256_loadu_si256(rows.add(at).cast()));
        // Packing works within each half of a vector, so the quarters come out as 0, 2, 1, 3.
        let packed = |at| {
            _mm256_permute4x64_epi64::<0b11_01_10_00>(_mm256_packs_epi16(
                marked(at),
                marked(at + 16),
            ))
        };
        let half = |at| u64::from(_mm256_movemask_epi8(packed(at)) as u32);
        let mask = |group| {
            if group < groups {
                half(group * MARK_GROUP) | half(group * MARK_GROUP + 32) << 32
            } else {
                0
            }
        };
        let (mut base, eight, mut next) = (_mm_setzero_si128(), _mm_set1_epi16(8), mask(0));
        for group in 0..groups {
            // Working one group ahead hides the time that a mask takes.
            let mut bits = core::mem::replace(&mut next, mask(group + 1));
            let mut left = 8;
            while left > 0 {
                let indices: __m128i = core::mem::transmute(BIT_INDICES.0[bits as u8 as usize]);
                *marks.add(count).cast() =
                    core::mem::transmute::<__m128i, [u16; 8]>(_mm_add_epi16(indices, base));
                count += (bits as u8).count_ones() as usize;
                base = _mm_add_epi16(base, eight);
                bits >>= 8;
                left -= 1;
            }
        }
    }
    count
}

/// Lists the token between each two of the first `count` marks, unless it is skipped. Returns the
/// offset of the last.
///
/// # Safety
/// The processor must have the features. Those marks must be indices of the trail's bytes, and if
/// `SQUEEZED`, `dropped` have an entry for each four bytes.
#[target_feature(enable = "avx2,popcnt")]
unsafe fn list_between<const SQUEEZED: bool>(
    trail: &Trail,
    dropped: &[u32],
    count: usize,
    marks: &mut [u16],
    entries: &mut Vec<Entry>,
) -> u16 {
    entries.clear();
    entries.reserve(count + SPARE);
    let Some(tokens) = count.checked_sub(1) else { return 0 };
    marks[count..count + SPARE].fill(0);
    debug_assert!(
        marks[..count].iter().max().is_some_and(|&last| usize::from(last) + 1 < trail.rows.len())
    );
    let place = |mark: u16| {
        if SQUEEZED { mark.wrapping_add(dropped[usize::from(mark) / 4] as u16) } else { mark }
    };
    let mut listed = 0;
    // SAFETY: each step reads 8 marks from at most `count` on, which are indices or zeros. Its stores
    // write 8 entries at `listed`, which is less than `count`, and it moves on only past whole ones.
    unsafe {
        let [first, end] =
            [trail.skipped.start, trail.skipped.end].map(|row| _mm_set1_epi16(row as i16));
        let (mut earlier_ends, zero) =
            (_mm_set1_epi16(place(marks[0]) as i16), _mm_setzero_si128());
        let (last_rows, dropped) = (trail.rows.as_ptr(), dropped.as_ptr());
        for at in (0..tokens).step_by(8) {
            let eight = marks.as_ptr().add(at + 1);
            macro_rules! for_each_mark {
                (|$mark:ident| $word:expr) => { for_each_mark!(|$mark| $word, 0 1 2 3 4 5 6 7) };
                (|$mark:ident| $word:expr, $($index:literal)*) => {
                    _mm_setr_epi16($({ let $mark = *eight.add($index) as usize; $word as i16 }),*)
                };
            }
            let rows = for_each_mark!(|mark| *last_rows.add(mark));
            // A plain load would be pieced together from the ones above, which takes longer.
            let mut ends = _mm_lddqu_si128(eight.cast());
            if SQUEEZED {
                ends = _mm_add_epi16(ends, for_each_mark!(|mark| *dropped.add(mark / 4)));
            }
            let starts = _mm_alignr_epi8::<14>(ends, core::mem::replace(&mut earlier_ends, ends));

            let skipped =
                _mm_andnot_si128(_mm_cmplt_epi16(rows, first), _mm_cmplt_epi16(rows, end));
            let mut bits = !_mm_movemask_epi8(_mm_packs_epi16(skipped, skipped)) as u8;
            if tokens - at < 8 {
                bits &= (1 << (tokens - at)) - 1;
            }
            // The two bytes of the word at index i are 2i and 2i + 1.
            let indices: __m128i = core::mem::transmute(BIT_INDICES.0[bits as usize]);
            let shuffle = _mm_add_epi16(
                _mm_mullo_epi16(indices, _mm_set1_epi16(0x0202)),
                _mm_set1_epi16(0x0100),
            );
            let (starts, ends) =
                (_mm_shuffle_epi8(starts, shuffle), _mm_shuffle_epi8(ends, shuffle));
            let rows = _mm_shuffle_epi8(rows, shuffle);
            let out = entries.as_mut_ptr().add(listed).cast::<__m128i>();
            let write = |out: *mut __m128i, spans, rows| {
                _mm_storeu_si128(out, _mm_unpacklo_epi32(spans, rows));
                _mm_storeu_si128(out.add(1), _mm_unpackhi_epi32(spans, rows));
            };
            write(out, _mm_unpacklo_epi16(starts, ends), _mm_unpacklo_epi16(rows, zero));
            write(out.add(2), _mm_unpackhi_epi16(starts, ends), _mm_unpackhi_epi16(rows, zero));
            listed += bits.count_ones() as usize;
        }
        entries.set_len(listed);
    }
    place(marks[tokens])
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
