//! The safe twins of the vector code.

use super::ranges::{CASE_BIT, Range};
use super::{LineBytes, Ranges};

pub(crate) const HAS_VECTORS: bool = false;

/// A bit for each byte that is not in the set, the first lowest.
pub(crate) fn outside(bytes: &[u8; 16], ranges: &Ranges) -> u32 {
    let has = |range: &Range, byte: u8| {
        (range.first..=range.last).contains(&if range.ignores_case {
            byte | CASE_BIT
        } else {
            byte
        })
    };
    let in_a_range = |byte| ranges.list().iter().any(|range| has(range, byte));
    let is_outside = bytes.iter().map(|&byte| in_a_range(byte) == ranges.are_outside);
    is_outside.rev().fold(0, |bits, bit| bits << 1 | u32::from(bit))
}

/// Finds the bytes that matter to lines and columns, a machine word at a time.
#[allow(unreachable_pub, reason = "it is exported where there is no vector code")]
pub fn line_bytes(bytes: &[u8; 32]) -> LineBytes {
    const ONES: u64 = 0x0101_0101_0101_0101;
    const LOWS: u64 = 0x7F * ONES;
    // The product gathers the top bit of each byte into its own top byte.
    let gather = |word: u64| ((word >> 7 & ONES).wrapping_mul(0x0102_0408_1020_4080) >> 56) as u32;
    let zeros = |word: u64| gather(!(((word & LOWS) + LOWS) | word));
    let mut found = LineBytes { line_feeds: 0, carriage_returns: 0, past_ascii: 0 };
    for (index, eight) in bytes.chunks_exact(8).enumerate() {
        let word = u64::from_le_bytes(eight.try_into().unwrap_or_default());
        found.line_feeds |= zeros(word ^ (u64::from(b'\n') * ONES)) << (8 * index);
        found.carriage_returns |= zeros(word ^ (u64::from(b'\r') * ONES)) << (8 * index);
        found.past_ascii |= gather(word) << (8 * index);
    }
    found
}
