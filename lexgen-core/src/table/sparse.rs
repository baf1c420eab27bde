//! A sparse table's entries for the bytes past ASCII.
//!
//! Unicode classes need hundreds of rows. In columns they would make a table several times its size.
//! So each row names two *lists*, for the 64 continuation bytes and for the 64 others, and rows share
//! them. Most lists are *short*: two entries, and 64 bits that choose between them. A long one has
//! all its entries. The numbers of the lists come first, then the short lists, and then the long.

use super::{RowId, Table};

const LONG: usize = 64;
const SHORT: usize = 2 + LONG / 16;

impl Table {
    /// The entry for a byte past ASCII.
    #[inline(always)]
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

/// The words for rows with these entries, and how many of the lists are short.
#[cfg(feature = "compile")]
pub(crate) fn write(rows: &[[u16; 256]]) -> (alloc::vec::Vec<u16>, u16) {
    use alloc::vec::Vec;
    use std::collections::HashMap;

    let (mut shorts, mut longs) = (Vec::new(), Vec::new());
    let mut known: HashMap<&[u16], (bool, usize)> = HashMap::new();
    // Neighbours mostly have the same lists, and to compare is quicker than to hash.
    let mut last: [(&[u16], _); 2] = [(&[], (false, 0)); 2];
    let mut lists = Vec::new();
    for row in rows {
        for (entries, last) in row[0x80..].chunks(LONG).zip(&mut last) {
            if last.0 != entries {
                let list = known.entry(entries).or_insert_with(|| match shortened(entries) {
                    Some(words) => {
                        shorts.push(words);
                        (false, shorts.len() - 1)
                    }
                    None => {
                        longs.push(entries);
                        (true, longs.len() - 1)
                    }
                });
                *last = (entries, *list);
            }
            lists.push(last.1);
        }
    }
    // There are fewer than 2^15 rows, so two numbers for each fit.
    let number = |(is_long, index)| (if is_long { shorts.len() + index } else { index }) as u16;
    let mut words: Vec<u16> = lists.into_iter().map(number).collect();
    words.extend(shorts.as_flattened());
    words.extend(longs.concat());
    (words, shorts.len() as u16)
}

#[cfg(feature = "compile")]
fn shortened(entries: &[u16]) -> Option<[u16; SHORT]> {
    let mut words = [0; SHORT];
    words[0] = entries[0];
    words[1] = entries.iter().copied().find(|&entry| entry != entries[0]).unwrap_or(entries[0]);
    for (at, &entry) in entries.iter().enumerate() {
        let choice = words[..2].iter().position(|&it| it == entry)?;
        words[2 + at / 16] |= (choice as u16) << (at % 16);
    }
    Some(words)
}
