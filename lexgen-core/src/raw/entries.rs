//! A walked block, and the tokens that are listed from it.

use core::ops::Range;

/// A block's length is a multiple of this.
pub(crate) const MARK_GROUP: usize = 64;

/// Listing writes and reads this many words at a time, so it needs as many to spare.
pub(crate) const SPARE: usize = 16;

/// A token, with offsets from the start of its block.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C, align(8))]
pub(crate) struct Entry {
    pub(crate) start: u16,
    pub(crate) end: u16,
    /// The row in which it ended.
    pub(crate) row: u16,
    pub(super) unused: u16,
}

/// The result of a walk for many tokens.
pub(crate) struct Trail<'a> {
    /// The row before the first byte, and then the row after each. All are below 2^15.
    pub(crate) rows: &'a [u16],
    /// A row below this is the first of a token.
    pub(crate) marked: u16,
    /// A token that ends in one of these is not listed.
    pub(crate) skipped: Range<u16>,
    /// If the bytes were squeezed, how many were dropped before each four of them.
    pub(crate) dropped: Option<&'a [u32]>,
}

impl Trail<'_> {
    /// Panics unless the parts fit together, and `room` has a word for
    /// each byte, and some to spare.
    pub(super) fn check(&self, room: &[u16]) {
        let length = self.rows.len() - 1;
        assert!(length % MARK_GROUP == 0 && room.len() >= length + SPARE);
        assert!(self.dropped.is_none_or(|dropped| dropped.len() >= length / 4));
    }
}
