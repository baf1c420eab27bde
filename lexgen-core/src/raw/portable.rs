//! The safe twins of the vector code. They work on a machine word at a time.

use alloc::vec::Vec;

use super::{BIT_INDICES, Entry, LineBytes, QUAD_GROUP, Run, Trail};

/// Replaces `entries` by the tokens that are not skipped, and returns the offset of the last mark.
/// `room` is scratch space.
pub(crate) fn list_tokens(trail: &Trail, room: &mut [u16], entries: &mut Vec<Entry>) -> u16 {
    trail.check(room);
    let count = find_marks(&trail.rows[1..], trail.marked, room);
    let (rows, marks) = (trail.rows, &room[..count]);
    let place = |mark: u16| match trail.dropped {
        Some(dropped) => (mark as u32 + dropped[mark as usize / 4]) as u16,
        None => mark,
    };
    entries.resize(count, Entry::default());
    let (list, first_skipped, skipped) =
        (entries.as_mut_slice(), trail.skipped.start, trail.skipped.len());
    let (mut listed, mut start, mut at) = (0, marks.first().map_or(0, |&first| place(first)), 1);
    while at < marks.len() {
        let (end, row) = (place(marks[at]), rows[marks[at] as usize]);
        // A skipped token is written too, and then overwritten: no branch depends on it.
        list[listed] = Entry { start, end, row, unused: 0 };
        listed += (row.wrapping_sub(first_skipped) as usize >= skipped) as usize;
        start = end;
        at += 1;
    }
    entries.truncate(listed);
    start
}

/// Writes the indices of the rows that are below `marked`, and returns their number.
fn find_marks(rows: &[u16], marked: u16, marks: &mut [u16]) -> usize {
    let mut count = 0;
    for (group, eight) in rows.chunks_exact(8).enumerate() {
        let bits = usize::from(mark_byte(eight, marked));
        for (mark, index) in marks[count..count + 8].iter_mut().zip(BIT_INDICES.0[bits]) {
            *mark = index + (group * 8) as u16;
        }
        count += usize::from(BIT_INDICES.1[bits]);
    }
    count
}

/// A bit for each row that is below `marked`, the first lowest.
#[inline(always)]
fn mark_byte(eight: &[u16], marked: u16) -> u8 {
    const ONES: u64 = 0x0001_0001_0001_0001;
    let bias = u64::from(0x8000u16.wrapping_sub(marked)) * ONES;
    let word = |four: &[u16]| four.iter().rev().fold(0, |word, &row| word << 16 | u64::from(row));
    let top_bits = |four| !word(four).wrapping_add(bias) >> 15 & ONES;
    // The product gathers the bits of both words into its top byte or so.
    let spread = top_bits(&eight[..4]) | top_bits(&eight[4..]) << 4;
    (spread.wrapping_mul(0x0001_0002_0004_0008) >> 48) as u8
}

/// Copies the quads of `bytes`, but for those of spaces that follow `before` more, which is at most
/// 4. Notes for each how many bytes were dropped before it, and returns their number. It keeps all
/// of the first group, and stops when there is no whole group left, or no room for one.
pub(crate) fn drop_blank_quads(
    bytes: &[u8],
    before: usize,
    quads: &mut [[u8; 4]],
    dropped: &mut [u32],
) -> usize {
    let mut kept = 0;
    for start in (0..bytes.len() / (4 * QUAD_GROUP)).map(|group| group * 4 * QUAD_GROUP) {
        let Some(quads) = quads.get_mut(kept..kept + QUAD_GROUP) else { break };
        let Some(dropped) = dropped.get_mut(kept..kept + QUAD_GROUP) else { break };
        let [group, earlier] =
            [start, start.saturating_sub(before)].map(|at| &bytes[at..at + 4 * QUAD_GROUP]);
        let (mut count, mut gone) = (0, (start - 4 * kept) as u32);
        for (quad, earlier) in group.chunks_exact(4).zip(earlier.chunks_exact(4)) {
            quads[count % QUAD_GROUP].copy_from_slice(quad);
            dropped[count % QUAD_GROUP] = gone;
            let blank = (start > 0) & (quad == b"    ") & (earlier == b"    ");
            (count, gone) = (count + usize::from(!blank), gone.wrapping_add(4 * u32::from(blank)));
        }
        kept += count;
    }
    kept
}

/// How many bytes at the start of `bytes` lie in `run`.
pub(crate) fn run_length(bytes: &[u8], run: &Run) -> usize {
    const ONES: u64 = 0x0101_0101_0101_0101;
    const TOPS: u64 = 0x80 * ONES;
    // Added to seven bits, these carry into the eighth from `low` up, and from past `high` up.
    let biases = run.map(|[low, high]| {
        [u64::from(0x80 - (low & 0x7F)) * ONES, u64::from(0x7F - (high & 0x7F)) * ONES]
    });
    let mut length = 0;
    for eight in bytes.chunks_exact(8) {
        let word = u64::from_le_bytes(eight.try_into().unwrap_or_default());
        let seven = word & !TOPS;
        let inside =
            biases.iter().fold(0, |all, bias| all | (seven + bias[0]) & !(seven + bias[1]));
        let outside = (!inside | word) & TOPS;
        if outside != 0 {
            return length + outside.trailing_zeros() as usize / 8;
        }
        length += 8;
    }
    let inside = |byte: &&u8| run.iter().any(|range| (range[0]..=range[1]).contains(byte));
    length + bytes[length..].iter().take_while(inside).count()
}

#[cfg_attr(not(feature = "portable"), allow(dead_code))]
#[inline]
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

/// Hints that `bytes` will soon be read. There is no portable way to.
#[cfg_attr(not(feature = "portable"), allow(dead_code))]
pub(crate) fn prefetch(_bytes: &[u8]) {}
