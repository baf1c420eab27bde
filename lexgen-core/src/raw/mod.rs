//! All of lexgen's `unsafe`, behind an interface that is sound for any arguments.

mod entries;
mod once;
mod pairs;
mod pick;
mod portable;
mod reborrow;
mod rows;
mod text;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(feature = "portable")))]
mod x86;

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2", not(feature = "portable"))))]
use portable as arch;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(feature = "portable")))]
use x86 as arch;

pub(crate) use arch::{drop_blank_quads, mark_mask, prefetch, run_length};
pub(crate) use entries::{Entry, Marks, SKIPPED};
pub use once::OnceBox;
pub(crate) use pairs::Pairs;
pub use pick::pick;
pub use reborrow::{Lending, lend_or_keep};
pub use rows::{HeapStore, StaticStore};
pub(crate) use rows::{LANES, Rows};
pub use text::to_str;

/// Four ranges of ASCII bytes, each `[low, high]`. One with `low > high` is empty.
pub type Run = [[u8; 2]; 4];

/// [`Marks::find`] reads rows in groups of this many.
pub(crate) const MARK_GROUP: usize = 64;

/// [`drop_blank_quads`] reads quads in groups of this many.
pub(crate) const QUAD_GROUP: usize = 8;

/// For each byte, the indices of its set bits from the lowest up, and then how many there are.
static BIT_INDICES: ([[u16; 8]; 256], [u8; 256]) = {
    let (mut indices, mut counts) = ([[0; 8]; 256], [0; 256]);
    let mut at = 0;
    while at < 256 * 8 {
        let (byte, bit) = (at / 8, at % 8);
        if byte >> bit & 1 == 1 {
            indices[byte][counts[byte] as usize] = bit as u16;
            counts[byte] += 1;
        }
        at += 1;
    }
    (indices, counts)
};

#[cfg(test)]
mod tests {
    use alloc::{vec, vec::Vec};

    use super::*;

    fn noise(mut seed: u32) -> impl Iterator<Item = u32> {
        core::iter::repeat_with(move || {
            seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            seed >> 16
        })
    }

    #[test]
    fn both_twins_find_the_marks_that_a_plain_loop_finds() {
        for first_marked in [0, 1, 50, 99, 100, 0x7FFF] {
            let rows: Vec<u16> = noise(7).take(5 * MARK_GROUP).map(|n| (n % 100) as u16).collect();
            let marked = |at: &u16| rows[usize::from(*at)] >= first_marked;
            let expected: Vec<u16> = (0..rows.len() as u16).filter(marked).collect();
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(feature = "portable")))]
            let twins = [x86::find_marks, x86::find_marks_sse2, portable::find_marks];
            #[cfg(not(all(
                target_arch = "x86_64",
                target_feature = "sse2",
                not(feature = "portable")
            )))]
            let twins = [portable::find_marks];
            let mask = expected.iter().filter(|&&at| at < 64).map(|at| 1 << at).sum::<u64>();
            for twin in [mark_mask, portable::mark_mask] {
                assert_eq!(twin(rows.first_chunk().unwrap(), first_marked), mask);
            }
            for find in twins {
                let mut marks = vec![0; rows.len()];
                let count = find(&rows, first_marked, &mut marks);
                assert_eq!(marks[..count], expected);
            }
        }
    }

    #[test]
    fn both_twins_drop_only_quads_deep_in_a_run_of_spaces() {
        let bytes: Vec<u8> =
            noise(3).take(960).map(|n| if n % 9 == 0 { b'x' } else { b' ' }).collect();
        let blank = |at: usize| at >= 4 * QUAD_GROUP && bytes[at - 3..at + 4] == [b' '; 7];
        let expected: Vec<_> = (0..bytes.len()).step_by(4).filter(|&at| !blank(at)).collect();
        for (drop, room) in [drop_blank_quads, portable::drop_blank_quads]
            .into_iter()
            .flat_map(|it| [(it, 50), (it, 300)])
        {
            let (mut quads, mut dropped) = (vec![[0; 4]; room], vec![0; room]);
            let kept = drop(&bytes, 3, &mut quads, &mut dropped);
            assert!(kept == expected.len() || kept > room - QUAD_GROUP);
            for (index, &at) in expected[..kept].iter().enumerate() {
                assert_eq!(
                    (&quads[index][..], 4 * index + dropped[index] as usize),
                    (&bytes[at..at + 4], at)
                );
            }
        }
    }

    #[test]
    fn both_twins_end_a_run_at_its_first_outside_byte() {
        let run = [[0, 9], [b' ', b'!'], [b'#', 0x7F], [1, 0]];
        let inside = |byte| run.iter().any(|range| (range[0]..=range[1]).contains(&byte));
        for (byte, at) in (0..=255).flat_map(|byte| (0..70).map(move |at| (byte, at))) {
            let mut bytes = [b'x'; 70];
            bytes[at] = byte;
            let expected = if inside(byte) { bytes.len() } else { at };
            assert_eq!(run_length(&bytes, &run), expected);
            assert_eq!(portable::run_length(&bytes, &run), expected);
        }
    }

    #[test]
    fn a_table_that_points_outside_itself_is_refused() {
        let with_entry = |entry, rows| {
            HeapStore::new(512, |words| {
                words[300] = entry;
                rows
            })
        };
        assert!(with_entry(1, 2).is_some());
        assert!(with_entry(2, 2).is_none());
        assert!(with_entry(1, 3).is_none());
    }
}
