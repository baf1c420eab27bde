//! A step table that reads two bytes at a time, for automata small enough to afford one.

use alloc::{boxed::Box, vec, vec::Vec};

use super::{LANES, Rows};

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
    pub(crate) fn new(rows: Rows) -> Option<Self> {
        let (rows, height) = (rows.all(), rows.all().len().next_multiple_of(2));
        // Bytes that no row tells apart share a class, for which one of them stands.
        let (mut members, mut classes) = (Vec::new(), [0; 256]);
        for (byte, class) in classes.iter_mut().enumerate() {
            let alike = |&member: &usize| rows.iter().all(|row| row[member] == row[byte]);
            *class = members.iter().position(alike).unwrap_or(members.len());
            members.extend((*class == members.len()).then_some(byte));
            (members.len().pow(2) * height <= MAX_ENTRIES).then_some(())?;
        }
        let mut entries = vec![[0; 2]; members.len().pow(2) * height];
        for (index, column) in entries.chunks_exact_mut(height).enumerate() {
            let (first, second) = (members[index % members.len()], members[index / members.len()]);
            for (entry, row) in column.iter_mut().zip(rows) {
                *entry = [row[first], rows[usize::from(row[first])][second]];
            }
        }
        let column =
            |first: usize, second: usize| ((second * members.len() + first) * (height / 2)) as u16;
        let mut columns = Vec::with_capacity(1 << 16);
        classes
            .iter()
            .for_each(|&second| columns.extend(classes.map(|first| column(first, second))));
        Some(Pairs { columns: columns.try_into().ok()?, entries, height })
    }

    /// Does what [`Rows::walk_lanes`] does.
    #[inline(never)]
    pub(crate) fn walk_lanes<const LENGTH: usize>(
        &self,
        start: u16,
        bytes: &[u8],
        out: &mut [u16],
    ) {
        let (bytes, out) = (&bytes[..LANES * LENGTH], &mut out[..LANES * LENGTH]);
        assert!(usize::from(start) < self.height);
        let (columns, entries) = (&*self.columns, self.entries.as_slice());
        let mut lanes = [usize::from(start); LANES];
        for step in 0..LENGTH / 4 {
            for (lane, row) in lanes.iter_mut().enumerate() {
                for at in [0, 2].map(|pair| lane * LENGTH + 4 * step + pair) {
                    // SAFETY: `at + 2` is within the lanes. Twice `column` is the start of a
                    // column, and `row` is below its height.
                    let entry = unsafe {
                        let pair = bytes.as_ptr().add(at).cast::<u16>().read_unaligned();
                        let column = columns[usize::from(u16::from_le(pair))];
                        *entries.get_unchecked(2 * usize::from(column) + *row)
                    };
                    out[at..at + 2].copy_from_slice(&entry);
                    *row = usize::from(entry[1]);
                }
            }
        }
    }
}
