//! All of lexgen's `unsafe`, behind an interface that is sound for any arguments.

#![cfg_attr(not(lanes), allow(dead_code, unused_imports))]

mod box_or_bits;
mod columns;
mod entries;
mod once;
mod pairs;
mod pawn;
mod pick;
mod portable;
mod reborrow;
mod shared;
mod text;
#[cfg(feature = "std")]
mod thread_bound;
mod words;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(feature = "portable")))]
mod x86;

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2", not(feature = "portable"))))]
use portable as arch;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(feature = "portable")))]
use x86 as arch;

pub use arch::line_bytes;
pub(crate) use arch::{drop_blank_quads, list_tokens, prefetch, run_length};
pub use box_or_bits::BoxOrBits;
pub(crate) use columns::{Columns, Entries, FEW_LANES, LANES, WideRows};
pub(crate) use entries::{Entry, MARK_GROUP, SPARE, Trail};
pub use once::OnceBox;
pub(crate) use pairs::Pairs;
pub use pawn::{Covariant, Pawn, Same};
pub use pick::pick;
pub use reborrow::{Lending, lend_or_keep};
pub use shared::{Arc, Shared};
pub use text::to_str;
#[cfg(feature = "std")]
pub use thread_bound::ThreadBound;
pub use words::words;

/// What matters to lines and columns among 32 bytes, as a bit for each, the first lowest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LineBytes {
    pub line_feeds: u32,
    pub carriage_returns: u32,
    pub past_ascii: u32,
}

/// Four ranges of ASCII bytes, each `[low, high]`. One with `low > high` is empty.
pub type Run = [[u8; 2]; 4];

pub(crate) const EMPTY_RANGE: [u8; 2] = [1, 0];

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
    fn both_twins_list_the_tokens_that_a_plain_loop_finds() {
        let rows: Vec<u16> = noise(7).take(1 + 5 * MARK_GROUP).map(|n| (n % 100) as u16).collect();
        let gaps: Vec<u32> = (0..rows.len() as u32 / 4).map(|quad| quad * quad).collect();
        for (marked, dropped) in [0, 1, 50, 99, 100, 0x7FFF]
            .into_iter()
            .flat_map(|it| [(it, None), (it, Some(&gaps[..]))])
        {
            let trail = Trail { rows: &rows, marked, skipped: 40..60, dropped };
            let place = |at: usize| (at as u32 + dropped.map_or(0, |it| it[at / 4])) as u16;
            let marks: Vec<_> = (0..rows.len() - 1).filter(|at| rows[at + 1] < marked).collect();
            let entry = |pair: &[usize]| Entry {
                start: place(pair[0]),
                end: place(pair[1]),
                row: rows[pair[1]],
                unused: 0,
            };
            let expected: Vec<_> =
                marks.windows(2).map(entry).filter(|it| !trail.skipped.contains(&it.row)).collect();
            for list in [list_tokens, portable::list_tokens] {
                let mut entries = vec![Entry::default(); 3];
                let last = list(&trail, &mut vec![0; rows.len() + SPARE], &mut entries);
                assert_eq!((&entries, last), (&expected, marks.last().map_or(0, |&it| place(it))));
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
    fn both_twins_find_the_bytes_that_matter_to_lines() {
        let mut kinds = noise(5).map(|n| b"\n\r a\x80\xFF\x8A\x0B"[n as usize % 8]);
        for _ in 0..100 {
            let bytes = [(); 32].map(|()| kinds.next().unwrap());
            let bits = |is: fn(u8) -> bool| (0..32).map(|at| u32::from(is(bytes[at])) << at).sum();
            let expected = LineBytes {
                line_feeds: bits(|byte| byte == b'\n'),
                carriage_returns: bits(|byte| byte == b'\r'),
                past_ascii: bits(|byte| !byte.is_ascii()),
            };
            assert_eq!([line_bytes(&bytes), portable::line_bytes(&bytes)], [expected; 2]);
        }
    }

    #[test]
    fn a_table_that_points_outside_itself_is_refused() {
        let is_sound = |entries: &'static [u16], start| {
            Columns::new(entries.into(), [start; 256], 2).is_some()
        };
        assert!(is_sound(&[0, 1, 1, 0], 2));
        assert!(!is_sound(&[0, 1, 2, 0], 2));
        assert!(!is_sound(&[0, 1, 1, 0], 3));
        assert!(WideRows::new([[1; 256]; 2].into()).is_some());
        assert!(WideRows::new([[2; 256]; 2].into()).is_none());
    }
}
