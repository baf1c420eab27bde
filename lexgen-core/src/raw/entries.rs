//! Lists the tokens of a walked block.

use alloc::vec::Vec;

/// The outcome of a token that is dropped unseen. No other outcome has the top bit.
pub(crate) const SKIPPED: u16 = 0x8000;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C, align(8))]
pub(crate) struct Entry {
    /// The start and the end.
    pub(crate) span: [u16; 2],
    pub(crate) outcome: u16,
}

/// Replaces `entries` by the tokens between neighbouring `marks` that are not skipped. A token's
/// outcome is that of the row after its last byte. The length of `rows` is a power of two, which
/// makes its bounds check a mask.
pub(crate) fn list_tokens(marks: &[u16], rows: &[u16], outcomes: &[u16], entries: &mut Vec<Entry>) {
    entries.clear();
    entries.reserve(marks.len());
    let Some(last_row) = rows.len().checked_sub(1) else { return };
    let (room, mut count) = (entries.as_mut_ptr(), 0);
    let mut add = |span: &[u16]| {
        // SAFETY: the index is at most `last_row`.
        let row = unsafe { *rows.get_unchecked(usize::from(span[1]).wrapping_sub(1) & last_row) };
        let outcome = outcomes[usize::from(row)];
        // A skipped token is written too, and then overwritten: no branch depends on it.
        // SAFETY: `count` is less than the number of marks, for which there is room.
        unsafe {
            (&raw mut (*room.add(count)).span).copy_from_nonoverlapping(span.as_ptr().cast(), 1);
            (&raw mut (*room.add(count)).outcome).write(outcome);
        }
        count += usize::from(outcome < SKIPPED);
    };
    let mut rest = marks;
    while let Some(five) = rest.first_chunk::<5>() {
        five.windows(2).for_each(&mut add);
        rest = &rest[4..];
    }
    rest.windows(2).for_each(add);
    // SAFETY: `count` only ever moved past an entry that had just been written.
    unsafe { entries.set_len(count) };
}
