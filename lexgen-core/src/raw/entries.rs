//! Lists the tokens of a walked block.

use alloc::vec::Vec;

use super::{MARK_GROUP, arch};

/// A token whose outcome is this or more is left out.
pub(crate) const UNLISTED: u16 = 0x8000;

/// What is listed of a token beside its span.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C, align(4))]
pub(crate) struct Verdict {
    pub(crate) mode: u16,
    pub(crate) outcome: u16,
}

/// A token. Each half is written with one store.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C, align(8))]
pub(crate) struct Entry {
    /// Its start and its end, from the start of its block.
    pub(crate) span: [u16; 2],
    pub(crate) verdict: Verdict,
}

/// The row after each byte of a block, and the bytes at which tokens begin.
pub(crate) struct Marks<'a> {
    rows: &'a [u16],
    /// Rising indices of `rows`.
    marks: &'a [u16],
}

impl<'a> Marks<'a> {
    /// Finds the rows that are below `marked`. `room` is as long as `rows`.
    #[inline]
    pub(crate) fn find(rows: &'a [u16], marked: u16, room: &'a mut [u16]) -> Self {
        assert!(rows.len() <= 1 << 16 && rows.len() % MARK_GROUP == 0);
        let found = arch::find_marks(rows, marked, room);
        Marks { rows, marks: &room[..found] }
    }

    /// The end of the last token.
    #[inline]
    pub(crate) fn last(&self) -> u16 {
        self.marks.last().copied().unwrap_or(0)
    }

    /// Replaces `entries` by the tokens that are listed. `judge` is given a token's last row and
    /// the index of its end.
    #[inline(never)]
    pub(crate) fn list(&self, judge: impl Fn(u16, u16) -> Verdict, entries: &mut Vec<Entry>) {
        entries.clear();
        entries.reserve(self.marks.len());
        let (rows, room, mut count) = (self.rows.as_ptr(), entries.as_mut_ptr(), 0);
        macro_rules! add {
            ($marks:ident: $($at:literal)*) => {{$(
                let span = [$marks[$at], $marks[$at + 1]];
                debug_assert!(span[0] < span[1] && (span[1] as usize) < self.rows.len());
                debug_assert!(count < self.marks.len());
                // SAFETY: the end is an index of the rows, and not the first mark, so it is not 0.
                let verdict = judge(unsafe { *rows.add(span[1] as usize - 1) }, span[1]);
                // An unlisted token is written too, and then overwritten: no branch depends on it.
                // SAFETY: `count` is less than the number of marks, for which there is room.
                unsafe { *room.add(count) = Entry { span, verdict } };
                count += (verdict.outcome < UNLISTED) as usize;
            )*}};
        }
        let mut rest = self.marks;
        while rest.len() > 8 {
            add!(rest: 0 1 2 3 4 5 6 7);
            rest = &rest[8..];
        }
        while rest.len() > 1 {
            add!(rest: 0);
            rest = &rest[1..];
        }
        // SAFETY: `count` only ever moved past an entry that had just been written.
        unsafe { entries.set_len(count) };
    }
}
