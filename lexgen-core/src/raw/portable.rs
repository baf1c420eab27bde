//! The safe twins of the vector code.

use super::byte_classes::CLASSES;
use super::ranges::{CASE_BIT, Range};
use super::{ByteClasses, LineBytes, Masks, Ranges};

pub(crate) const HAS_VECTORS: bool = false;

const ONES: u64 = 0x0101_0101_0101_0101;

/// Gathers the lowest bit of each byte. The product brings them together in its top byte.
#[inline]
fn gather(word: u64) -> u64 {
    (word & ONES).wrapping_mul(0x0102_0408_1020_4080) >> 56
}

/// The index of the first byte that is not in the set.
pub(crate) fn first_outside(bytes: &[u8; 16], ranges: &Ranges) -> Option<usize> {
    let has = |range: &Range, byte: u8| {
        (range.first..=range.last).contains(&if range.ignores_case {
            byte | CASE_BIT
        } else {
            byte
        })
    };
    let in_a_range = |byte| ranges.list().iter().any(|range| has(range, byte));
    bytes.iter().position(|&byte| in_a_range(byte) == ranges.are_outside)
}

/// Finds the bytes that matter to lines and columns, a machine word at a time.
#[allow(unreachable_pub, reason = "it is exported where there is no vector code")]
#[inline]
pub fn line_bytes(bytes: &[u8; 32]) -> LineBytes {
    const LOWS: u64 = 0x7F * ONES;
    let tops = |word: u64| gather(word >> 7) as u32;
    let zeros = |word: u64| tops(!(((word & LOWS) + LOWS) | word));
    let mut found = LineBytes { line_feeds: 0, carriage_returns: 0, past_ascii: 0 };
    for (index, eight) in bytes.chunks_exact(8).enumerate() {
        let word = u64::from_le_bytes(eight.try_into().unwrap_or_default());
        found.line_feeds |= zeros(word ^ (u64::from(b'\n') * ONES)) << (8 * index);
        found.carriage_returns |= zeros(word ^ (u64::from(b'\r') * ONES)) << (8 * index);
        found.past_ascii |= tops(word) << (8 * index);
    }
    found
}

/// Calls `each` with the masks of every whole block of 64 bytes.
#[inline]
pub(crate) fn classify(text: &[u8], classes: &ByteClasses, mut each: impl FnMut(Masks)) {
    for block in text.chunks_exact(64) {
        let mut masks = [0; CLASSES];
        for (part, eight) in block.chunks_exact(8).enumerate() {
            let of_byte = |&byte: &u8| u64::from(classes.by_byte[usize::from(byte)]);
            let word = eight.iter().rev().map(of_byte).fold(0, |word, bits| word << 8 | bits);
            for (set, mask) in masks.iter_mut().enumerate() {
                *mask |= gather(word >> set) << (8 * part);
            }
        }
        each(masks);
    }
}

/// `equal` if `a` equals `b`, and else `other`, for a case in which a branch would be mispredicted.
#[inline]
pub(crate) fn select_if_equal(a: u64, b: u64, equal: u64, other: u64) -> u64 {
    if a == b { equal } else { other }
}
