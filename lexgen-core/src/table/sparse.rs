//! A sparse table's entries for the bytes past ASCII.
//!
//! Unicode classes need hundreds of rows. In columns they would make a table several times its size.
//! So each row names two *lists*, for the 64 continuation bytes and for the 64 others, and rows share
//! them. Most lists are *short*: two entries, and 64 bits that choose between them. A long one has
//! all its entries. The numbers of the lists come first, then the short lists, and then the long.

use super::{RowId, Table};

pub const LONG: usize = 64;
pub const SHORT: usize = 2 + LONG / 16;

impl Table {
    /// The entry for a byte past ASCII.
    #[inline]
    pub(super) fn listed_entry(&self, row: RowId, byte: u8) -> RowId {
        let (words, at) = (&*self.words, byte as usize % LONG);
        let list = words[self.parts.sparse + 2 * row.0 as usize + (byte >= 0xC0) as usize] as usize;
        let first = self.parts.sparse + 2 * self.shape.rows as usize;
        let short_lists = self.shape.short_lists as usize;
        if list >= short_lists {
            return RowId(words[first + SHORT * short_lists + LONG * (list - short_lists) + at]);
        }
        let list = first + SHORT * list;
        let choice = words[list + 2 + at / 16] >> (at % 16) & 1;
        RowId(words[list + choice as usize])
    }
}
