//! Vector code for x86-64. Each function has its contract, and its twin, in `portable`.

use core::arch::x86_64::*;

use super::{BIT_INDICES, MARK_GROUP, Run, portable};

pub(crate) fn find_marks(rows: &[u16], first_marked: u16, marks: &mut [u16]) -> usize {
    assert!(marks.len() >= rows.len());
    let mut count = 0;
    // SAFETY: this module is built only with SSE2. Each load reads 8 of a group's rows. A store
    // writes 8 marks at `count`, which is at most the number of rows before the 8 that it is for.
    unsafe {
        let limit = _mm_set1_epi16(first_marked.wrapping_sub(1) as i16);
        let mut base = _mm_setzero_si128();
        for group in rows.chunks_exact(MARK_GROUP) {
            for sixteen in group.chunks_exact(16) {
                let load = |at| _mm_loadu_si128(sixteen.as_ptr().add(at).cast());
                let marked = |at| _mm_cmpgt_epi16(load(at), limit);
                let bits = _mm_movemask_epi8(_mm_packs_epi16(marked(0), marked(8))) as u16;
                for byte in bits.to_le_bytes().map(usize::from) {
                    let indices = _mm_loadu_si128(BIT_INDICES.0[byte].as_ptr().cast());
                    let to = marks.as_mut_ptr().add(count).cast();
                    _mm_storeu_si128(to, _mm_add_epi16(indices, base));
                    count += usize::from(BIT_INDICES.1[byte]);
                    base = _mm_add_epi16(base, _mm_set1_epi16(8));
                }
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
