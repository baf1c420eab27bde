//! The memory of a step table, checked once so that the lane walk needs no bounds checks.

use alloc::{boxed::Box, vec};
use core::cell::UnsafeCell;
use core::sync::atomic::{AtomicUsize, Ordering};

/// How many stretches of input are walked side by side: enough to hide the latency of a load, and
/// few enough to stay in registers.
pub(crate) const LANES: usize = 8;

/// Rows of 256 entries, and whatever words follow them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rows<'a> {
    /// Every entry is the index of a row.
    rows: &'a [[u16; 256]],
    rest: &'a [u16],
}

fn are_rows(words: &[u16], count: usize) -> bool {
    let entries = count.checked_mul(256).and_then(|length| words.get(..length));
    entries
        .and_then(|entries| entries.iter().copied().max())
        .is_some_and(|max| usize::from(max) < count)
}

impl<'a> Rows<'a> {
    /// # Safety
    /// `are_rows(words, count)` must hold.
    #[inline]
    unsafe fn new(words: &'a [u16], count: usize) -> Self {
        // SAFETY: `words` holds `count` rows, and an array has the alignment of its items.
        unsafe {
            let rows = core::slice::from_raw_parts(words.as_ptr().cast(), count);
            Rows { rows, rest: words.get_unchecked(count * 256..) }
        }
    }

    #[inline]
    pub(crate) fn all(&self) -> &'a [[u16; 256]] {
        self.rows
    }

    #[inline]
    pub(crate) fn rest(&self) -> &'a [u16] {
        self.rest
    }

    /// Walks [`LANES`] consecutive stretches of `LENGTH` bytes, each from row `start`, and stores
    /// the row reached after each byte.
    #[inline(never)]
    pub(crate) fn walk_lanes<const LENGTH: usize>(
        &self,
        start: u16,
        bytes: &[u8],
        out: &mut [u16],
    ) {
        let (bytes, out) = (&bytes[..LANES * LENGTH], &mut out[..LANES * LENGTH]);
        assert!(usize::from(start) < self.rows.len());
        let mut lanes = [usize::from(start); LANES];
        for step in 0..LENGTH / 2 {
            for (lane, row) in lanes.iter_mut().enumerate() {
                // Two stores in a row to one cache line cost little more than one.
                for at in [0, 1].map(|byte| lane * LENGTH + 2 * step + byte) {
                    // SAFETY: `row` is `start` or an entry, and so the index of a row.
                    let next = unsafe { self.rows.get_unchecked(*row) }[usize::from(bytes[at])];
                    out[at] = next;
                    *row = usize::from(next);
                }
            }
        }
    }

    /// Like [`Rows::walk_lanes`], with `N` lanes that overlap and are spread evenly over `bytes`.
    /// Returns how many rows are true: those up to the end of the first lane that the next has not
    /// fallen into step with.
    #[inline]
    pub(crate) fn walk_overlapping<const N: usize, const LENGTH: usize>(
        &self,
        start: u16,
        bytes: &[u8],
        out: &mut [u16],
    ) -> usize {
        assert!(usize::from(start) < self.rows.len());
        assert!(LENGTH <= bytes.len() && bytes.len() <= out.len().min(N * (LENGTH - 1)));
        let first = |lane: usize| lane * (bytes.len() - LENGTH) / (N - 1);
        let (firsts, mut lanes): ([_; N], _) =
            (core::array::from_fn(first), [usize::from(start); N]);
        let mut step = |lane: usize, step: usize| {
            // SAFETY: a lane ends within `bytes`, and so within `out`. Its row is `start` or an
            // entry, and so the index of a row.
            unsafe {
                let at = firsts[lane] + step;
                let next =
                    self.rows.get_unchecked(lanes[lane])[usize::from(*bytes.get_unchecked(at))];
                lanes[lane] = next.into();
                core::mem::replace(out.get_unchecked_mut(at), next) != next
            }
        };
        // Where lanes overlap, the earlier one must write last.
        for at in 0..LENGTH - 1 {
            (0..N).rev().for_each(|lane| _ = step(lane, at));
        }
        let last_true = |last, lane| if step(lane, LENGTH - 1) { lane } else { last };
        first((0..N).rev().fold(N - 1, last_true)) + LENGTH
    }
}

/// A table on the heap.
#[derive(Debug)]
pub struct HeapStore {
    words: Box<[u16]>,
    count: usize,
}

impl HeapStore {
    /// `fill` returns how many rows it wrote. Gives `None` unless they are valid.
    pub(crate) fn new(words: usize, fill: impl FnOnce(&mut [u16]) -> usize) -> Option<Self> {
        let mut words = vec![0; words].into_boxed_slice();
        let count = fill(&mut words);
        are_rows(&words, count).then_some(HeapStore { words, count })
    }

    #[inline]
    pub(crate) fn get(&self) -> Rows<'_> {
        // SAFETY: `new` checked the words, and nothing changes them.
        unsafe { Rows::new(&self.words, self.count) }
    }
}

/// A table in a `static`. It starts as all zeros, so it takes no room in the executable.
#[derive(Debug)]
pub struct StaticStore<W: ?Sized> {
    /// `EMPTY`, `BUSY`, or the number of rows once they are written and checked.
    count: AtomicUsize,
    words: UnsafeCell<W>,
}

const EMPTY: usize = 0;
const BUSY: usize = usize::MAX;

// SAFETY: only the thread that turns `EMPTY` to `BUSY` writes the words, and they are read only
// after it has published their count.
unsafe impl<W: ?Sized + Send + Sync> Sync for StaticStore<W> {}

impl<const N: usize> StaticStore<[u16; N]> {
    pub const fn zeroed() -> Self {
        StaticStore { count: AtomicUsize::new(EMPTY), words: UnsafeCell::new([0; N]) }
    }
}

impl StaticStore<[u16]> {
    /// The rows, written by `fill` on the first call. Gives `None` if they are invalid, or if
    /// another thread takes long over them: it may be one that this thread has interrupted.
    #[inline]
    pub(crate) fn get(&self, fill: impl FnOnce(&mut [u16]) -> usize) -> Option<Rows<'_>> {
        let mut count = self.count.load(Ordering::Acquire);
        if count == EMPTY || count == BUSY {
            count = self.fill(fill)?;
        }
        // SAFETY: a count is published only after the last write, and after `are_rows`.
        Some(unsafe { Rows::new(&*self.words.get(), count) })
    }

    #[cold]
    fn fill(&self, fill: impl FnOnce(&mut [u16]) -> usize) -> Option<usize> {
        if self.count.compare_exchange(EMPTY, BUSY, Ordering::Acquire, Ordering::Relaxed).is_ok() {
            // SAFETY: this thread alone has won the exchange, and nobody reads while `BUSY`.
            let words = unsafe { &mut *self.words.get() };
            let count = fill(words);
            are_rows(words, count).then(|| self.count.store(count, Ordering::Release))?;
        }
        (0..1 << 18).find_map(|_| {
            core::hint::spin_loop();
            Some(self.count.load(Ordering::Acquire)).filter(|&count| count != BUSY)
        })
    }
}
