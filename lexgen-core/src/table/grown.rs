//! What the lanes work out from a table at run time, once enough text has come by to repay it. All
//! lexers of one type share it.

use alloc::borrow::Cow;
use core::sync::atomic::{AtomicUsize, Ordering};

use super::layout::Parts;
use super::{RowId, Table};
use crate::raw::{Columns, OnceBox, Pairs, WideRows};

/// A wide row takes about as long to make as it saves on this many bytes.
const BYTES_PER_WIDE_ROW: usize = 1024;
/// So do the pairs of a small table, on this many.
const LEAST_BYTES: usize = 128 << 10;
/// A byte past ASCII counts for this many where the table is sparse, since its token is slow.
const SPARSE_WEIGHT: usize = 64;
/// The most rows that are made wide: 2 MiB of them.
const MAX_WIDE_ROWS: usize = 4096;

/// In a new process the lanes' code and memory must first be paged in, which so much text repays.
/// Under debug assertions they start at once, so that short tests reach them.
const WARM_UP: usize = if cfg!(debug_assertions) { 0 } else { 24 << 10 };

#[derive(Debug)]
pub(crate) struct Grown {
    /// The lengths of the texts so far, up to [`WARM_UP`].
    offered: AtomicUsize,
    /// Threads may race on the count and lose some, which only puts the work off.
    walked: AtomicUsize,
    columns: OnceBox<Option<Columns>>,
    later: OnceBox<Later>,
}

/// Ways to walk faster that only some tables allow.
#[derive(Debug, Default)]
pub(crate) struct Later {
    pub(crate) rows: Option<WideRows>,
    pub(crate) pairs: Option<Pairs>,
    /// The fewest spaces after which, from any row, more of them end no token and change nothing.
    pub(crate) spaces_that_count: Option<usize>,
}

/// A table, with all that the lanes may use of it by now.
pub(crate) struct Ready<'a> {
    pub(crate) table: &'a Table,
    pub(crate) columns: &'a Columns,
    pub(crate) later: &'a Later,
}

impl Grown {
    pub(crate) const fn new() -> Self {
        Grown {
            offered: AtomicUsize::new(0),
            walked: AtomicUsize::new(0),
            columns: OnceBox::new(),
            later: OnceBox::new(),
        }
    }

    #[inline]
    pub(crate) fn is_warm_with(&self, length: usize) -> bool {
        let offered = self.offered.load(Ordering::Relaxed);
        let left = WARM_UP.saturating_sub(offered);
        if left > 0 {
            self.offered.store(offered + length.min(left), Ordering::Relaxed);
        }
        length >= left
    }

    pub(crate) fn for_block<'a>(&'a self, table: &'a Table, block: &[u8]) -> Option<Ready<'a>> {
        let columns = self.columns.get_or_init(|| columns(table)).as_ref()?;
        let later = if self.later.get().is_some() || self.is_repaid(table, block) {
            self.later.get_or_init(|| {
                let rows = wide_rows(table);
                Later {
                    pairs: rows.as_ref().and_then(Pairs::new),
                    rows,
                    spaces_that_count: spaces_that_count(table),
                }
            })
        } else {
            const { &Later { rows: None, pairs: None, spaces_that_count: None } }
        };
        Some(Ready { table, columns, later })
    }

    fn is_repaid(&self, table: &Table, block: &[u8]) -> bool {
        let mut weight = block.len();
        if table.is_sparse() && !block.is_ascii() {
            weight += SPARSE_WEIGHT * block.iter().filter(|byte| !byte.is_ascii()).count();
        }
        let walked = self.walked.load(Ordering::Relaxed).saturating_add(weight);
        self.walked.store(walked, Ordering::Relaxed);
        walked > LEAST_BYTES.max(BYTES_PER_WIDE_ROW * usize::from(table.shape.rows))
    }
}

fn columns(table: &Table) -> Option<Columns> {
    let Parts { entries, after_pop, .. } = table.parts;
    let starts = table.columns.map(|column| column - entries as u32);
    let entries = match &table.words {
        Cow::Borrowed(words) => Cow::Borrowed(&words[entries..after_pop]),
        Cow::Owned(words) => Cow::Owned(words[entries..after_pop].into()),
    };
    Columns::new(entries, starts, table.shape.dense_rows.into())
}

fn wide_rows(table: &Table) -> Option<WideRows> {
    if usize::from(table.shape.rows) > MAX_WIDE_ROWS {
        return None;
    }
    let row = |row| core::array::from_fn(|byte| table.next(RowId(row), byte as u8).0);
    WideRows::new((0..table.shape.rows).map(row).collect())
}

fn spaces_that_count(table: &Table) -> Option<usize> {
    let alike = |a: RowId, b: RowId| {
        let same_entries = || (0..=u8::MAX).all(|byte| table.next(a, byte) == table.next(b, byte));
        a == b || table.outcome(a) == table.outcome(b) && same_entries()
    };
    (1..=4).find(|&spaces| {
        (0..table.shape.rows).all(|row| {
            let row = (0..spaces).fold(RowId(row), |row, _| table.next(row, b' '));
            let next = table.next(row, b' ');
            !table.is_marked(next) && alike(row, next)
        })
    })
}
