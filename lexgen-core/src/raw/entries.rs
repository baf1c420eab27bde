//! Lists the tokens of a walked block.

use alloc::vec::Vec;

use super::{MARK_GROUP, arch};

/// The outcome of a token that is dropped unseen. All others are less.
pub(crate) const SKIPPED: u16 = 0xF000;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C, align(8))]
pub(crate) struct Entry {
    pub(crate) start: u16,
    pub(crate) outcome: u16,
    pub(crate) end: u16,
}

/// The row after each byte of a block, and the bytes at which tokens begin.
pub(crate) struct Marks<'a> {
    rows: &'a [u16],
    /// Rising indices of `rows`.
    marks: &'a [u16],
}

impl<'a> Marks<'a> {
    /// Finds the rows that are `first_marked` or more. `room` is as long as `rows`.
    #[inline]
    pub(crate) fn find(rows: &'a [u16], first_marked: u16, room: &'a mut [u16]) -> Self {
        assert!(rows.len() <= 1 << 16 && rows.len() % MARK_GROUP == 0);
        let found = arch::find_marks(rows, first_marked, room);
        Marks { rows, marks: &room[..found] }
    }

    /// The end of the last token.
    #[inline]
    pub(crate) fn last(&self) -> u16 {
        self.marks.last().copied().unwrap_or(0)
    }

    /// Replaces `entries` by the tokens that are not skipped. A token's outcome is that of the row
    /// after its last byte, and `place` turns an index into an offset.
    #[inline(never)]
    pub(crate) fn list(
        &self,
        outcomes: &[u16],
        place: impl Fn(u16) -> u16,
        entries: &mut Vec<Entry>,
    ) {
        entries.clear();
        entries.reserve(self.marks.len());
        let Some((&first, ends)) = self.marks.split_first() else { return };
        let (rows, room, mut count, mut start) = (self.rows, entries.as_mut_ptr(), 0, place(first));
        let mut add = |&mark: &u16| {
            // SAFETY: this mark is not the first, so it is not 0.
            let row = unsafe { *rows.get_unchecked(usize::from(mark) - 1) };
            let (outcome, end) = (outcomes[usize::from(row)], place(mark));
            // A skipped token is written too, and then overwritten: no branch depends on it.
            // SAFETY: `count` is less than the number of marks, for which there is room.
            unsafe { room.add(count).write(Entry { start, outcome, end }) };
            (start, count) = (end, count + usize::from(outcome < SKIPPED));
        };
        let mut eights = ends.chunks_exact(8);
        eights.by_ref().for_each(|eight| eight.iter().for_each(&mut add));
        eights.remainder().iter().for_each(add);
        // SAFETY: `count` only ever moved past an entry that had just been written.
        unsafe { entries.set_len(count) };
    }
}
