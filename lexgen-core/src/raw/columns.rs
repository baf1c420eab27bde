//! A table's entries, checked once so that the lanes need no bounds checks.

use alloc::borrow::Cow;
use alloc::boxed::Box;

/// How many stretches of input are walked side by side: enough to hide the latency of a load, and
/// few enough to stay in registers.
pub(crate) const LANES: usize = 8;
pub(crate) const FEW_LANES: usize = 4;

/// Entries that all name a row, for each row and byte.
///
/// # Safety
/// `entry` must be sound for any row below `height`, and give such a row.
pub(crate) unsafe trait Entries {
    fn height(&self) -> usize;

    /// # Safety
    /// `row` must be below the height.
    unsafe fn entry(&self, row: usize, byte: u8) -> u16;

    #[inline(always)]
    fn next(&self, row: u16, byte: u8) -> u16 {
        assert!((row as usize) < self.height());
        // SAFETY: that has just been checked.
        unsafe { self.entry(row as usize, byte) }
    }

    /// Walks [`LANES`] consecutive stretches of `LENGTH` bytes, each from its row in `starts`, and
    /// stores the row reached after each byte.
    #[inline(never)]
    fn walk_lanes<const LENGTH: usize>(&self, starts: [u16; LANES], bytes: &[u8], out: &mut [u16]) {
        let (bytes, out) = (&bytes[..LANES * LENGTH], out[..LANES * LENGTH].as_mut_ptr());
        assert!(starts.iter().all(|&row| usize::from(row) < self.height()));
        let mut rows = starts.map(usize::from);
        let mut step = 0;
        while step + 1 < LENGTH {
            macro_rules! advance_twice {
                ($($lane:literal)*) => {$(
                    let at = $lane * LENGTH + step;
                    // SAFETY: each row is a start or an entry, and `at + 1` is within the lanes.
                    unsafe {
                        let first = self.entry(rows[$lane], bytes[at]);
                        let second = self.entry(first as usize, bytes[at + 1]);
                        out.add(at).cast::<u32>().write_unaligned(side_by_side(first, second));
                        rows[$lane] = second as usize;
                    }
                )*};
            }
            advance_twice!(0 1 2 3 4 5 6 7);
            step += 2;
        }
    }

    /// The same for [`FEW_LANES`] stretches of any even length, which take more registers each.
    #[inline(never)]
    fn walk_few_lanes(&self, starts: [u16; FEW_LANES], bytes: &[u8], out: &mut [u16]) {
        let length = bytes.len() / FEW_LANES;
        let (bytes, out) = (bytes.as_ptr(), out[..bytes.len()].as_mut_ptr());
        assert!(starts.iter().all(|&row| usize::from(row) < self.height()));
        let mut rows = starts.map(usize::from);
        let mut step = 0;
        while step + 1 < length {
            macro_rules! advance_twice {
                ($($lane:literal)*) => {$(
                    let at = $lane * length + step;
                    debug_assert!(at + 1 < FEW_LANES * length);
                    // SAFETY: each row is a start or an entry, and `at + 1` is within the lanes.
                    unsafe {
                        let first = self.entry(rows[$lane], *bytes.add(at));
                        let second = self.entry(first as usize, *bytes.add(at + 1));
                        out.add(at).cast::<u32>().write_unaligned(side_by_side(first, second));
                        rows[$lane] = second as usize;
                    }
                )*};
            }
            advance_twice!(0 1 2 3);
            step += 2;
        }
    }
}

/// The constant table's own columns, which are ready at once.
#[derive(Debug)]
pub(crate) struct Columns {
    _entries: Cow<'static, [u16]>,
    /// Pointers into the entries, which spare each step an addition.
    columns: [*const u16; 256],
    height: usize,
}

// SAFETY: the pointers only read the entries beside them, which nothing changes.
unsafe impl Send for Columns {}
// SAFETY: likewise.
unsafe impl Sync for Columns {}

impl Columns {
    /// `starts` says where each byte's column begins.
    pub(crate) fn new(
        entries: Cow<'static, [u16]>,
        starts: [u32; 256],
        height: usize,
    ) -> Option<Self> {
        let fits = |start: &u32| entries.len().checked_sub(*start as usize) >= Some(height);
        if !are_below(&entries, height) || !starts.iter().all(fits) {
            return None;
        }
        let columns = starts.map(|start| entries[start as usize..].as_ptr());
        Some(Columns { _entries: entries, columns, height })
    }
}

// SAFETY: `new` saw that each column lies within the entries, and each entry below the height.
unsafe impl Entries for Columns {
    #[inline(always)]
    fn height(&self) -> usize {
        self.height
    }

    #[inline(always)]
    unsafe fn entry(&self, row: usize, byte: u8) -> u16 {
        debug_assert!(row < self.height);
        // SAFETY: the caller has promised that the row is below the column's height.
        unsafe { *self.columns[byte as usize].add(row) }
    }
}

/// An entry for every byte in every row, which spares each step the load of a class.
#[derive(Debug)]
pub(crate) struct WideRows(Box<[[u16; 256]]>);

impl WideRows {
    pub(crate) fn new(rows: Box<[[u16; 256]]>) -> Option<Self> {
        are_below(rows.as_flattened(), rows.len()).then_some(WideRows(rows))
    }
}

// SAFETY: `new` saw that each entry is the index of a row.
unsafe impl Entries for WideRows {
    #[inline(always)]
    fn height(&self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    unsafe fn entry(&self, row: usize, byte: u8) -> u16 {
        if cfg!(debug_assertions) {
            return self.0[row][byte as usize];
        }
        // SAFETY: the caller has promised that there is such a row.
        unsafe { self.0.get_unchecked(row)[byte as usize] }
    }
}

fn are_below(entries: &[u16], height: usize) -> bool {
    entries.iter().copied().max().is_some_and(|max| usize::from(max) < height)
}

/// Two words as they lie in memory, so that one store writes both.
#[inline(always)]
fn side_by_side(first: u16, second: u16) -> u32 {
    let (low, high) = if cfg!(target_endian = "big") { (second, first) } else { (first, second) };
    low as u32 | (high as u32) << 16
}
