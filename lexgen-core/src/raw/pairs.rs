//! A table that reads two bytes at a time, for automata small enough to afford one.

use alloc::{boxed::Box, vec, vec::Vec};

use super::{Entries, LANES, WideRows};

/// Past this many entries, 512 KiB, the table would take too long to make and miss the cache.
const MAX_ENTRIES: usize = 1 << 17;

#[derive(Debug)]
pub(crate) struct Pairs {
    /// For two bytes, read as a little-endian word: half the index of their column in `entries`.
    columns: Box<[u16; 1 << 16]>,
    /// A column has `height` entries, one for each row: the rows after the first and the second
    /// byte. Those are all below `height`.
    entries: Vec<[u16; 2]>,
    height: usize,
}

impl Pairs {
    pub(crate) fn new(single: &WideRows) -> Option<Self> {
        let (rows, height) = (0..single.height() as u16, single.height().next_multiple_of(2));
        // Bytes that no row tells apart share a class, for which one of them stands.
        let (mut members, mut classes) = (Vec::new(), [0; 256]);
        for byte in 0..=u8::MAX {
            let alike = |&member: &u8| {
                rows.clone().all(|it| single.next(it, member) == single.next(it, byte))
            };
            let class = members.iter().position(alike);
            classes[usize::from(byte)] = class.unwrap_or(members.len());
            if class.is_none() {
                members.push(byte);
            }
            if members.len().pow(2) * height > MAX_ENTRIES {
                return None;
            }
        }
        let mut entries = vec![[0; 2]; members.len().pow(2) * height];
        for (index, column) in entries.chunks_exact_mut(height).enumerate() {
            let (first, second) = (members[index % members.len()], members[index / members.len()]);
            for (entry, row) in column.iter_mut().zip(rows.clone()) {
                let between = single.next(row, first);
                *entry = [between, single.next(between, second)];
            }
        }
        let column =
            |first: usize, second: usize| ((second * members.len() + first) * (height / 2)) as u16;
        let mut columns = Vec::with_capacity(1 << 16);
        for second in classes {
            columns.extend(classes.map(|first| column(first, second)));
        }
        Some(Pairs { columns: columns.try_into().ok()?, entries, height })
    }

    /// Does what [`Entries::walk_lanes`] does.
    #[inline(never)]
    pub(crate) fn walk_lanes<const LENGTH: usize>(
        &self,
        starts: [u16; LANES],
        bytes: &[u8],
        out: &mut [u16],
    ) {
        let (bytes, out) = (bytes[..LANES * LENGTH].as_ptr(), out[..LANES * LENGTH].as_mut_ptr());
        assert!(starts.iter().all(|&row| usize::from(row) < self.height));
        let (columns, entries) = (&*self.columns, self.entries.as_ptr());
        let mut rows = starts.map(usize::from);
        let mut step = 0;
        while step + 3 < LENGTH {
            macro_rules! advance {
                ($lane:literal, $at:expr) => {
                    let at = $lane * LENGTH + $at;
                    debug_assert!(at + 2 <= LANES * LENGTH && rows[$lane] < self.height);
                    // SAFETY: `at + 2` is within the lanes. Twice `column` is the start of a
                    // column, and the row is below its height.
                    unsafe {
                        let pair = u16::from_le_bytes(*bytes.add(at).cast());
                        let entry = *entries.add(2 * columns[pair as usize] as usize + rows[$lane]);
                        *out.add(at).cast() = entry;
                        rows[$lane] = entry[1] as usize;
                    }
                };
            }
            macro_rules! advance_twice {
                ($($lane:literal)*) => {$(
                    advance!($lane, step);
                    advance!($lane, step + 2);
                )*};
            }
            advance_twice!(0 1 2 3 4 5 6 7);
            step += 4;
        }
    }
}
