//! What the lanes work out from a table at run time, once enough text has come by to repay it. All
//! lexers of one type share it.

use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::sync::atomic::{AtomicUsize, Ordering};

use super::layout::Parts;
use super::{RowId, Table};
use crate::raw::{Columns, OnceBox, Verdict, WideRows};

/// A wide row takes about as long to make as it saves on this many bytes.
const BYTES_PER_WIDE_ROW: usize = 1024;
/// A byte past ASCII counts for this many where the table is sparse, since its token is slow.
const SPARSE_WEIGHT: usize = 64;
/// The most rows that are made wide: 2 MiB of them.
const MAX_WIDE_ROWS: usize = 4096;

#[derive(Debug)]
pub(crate) struct Grown {
    /// Threads may race on the count and lose some, which only puts the work off.
    walked: AtomicUsize,
    first: OnceBox<Option<First>>,
    later: OnceBox<Later>,
}

/// What any block needs.
#[derive(Debug)]
pub(crate) struct First {
    pub(crate) columns: Columns,
    /// For each row, what to list of a token that ends there.
    pub(crate) verdicts: Vec<Verdict>,
}

/// Ways to walk faster that only some tables allow.
#[derive(Debug, Default)]
pub(crate) struct Later {
    pub(crate) rows: Option<WideRows>,
    /// The fewest spaces after which, from any row, more of them end no token and change nothing.
    pub(crate) spaces_that_count: Option<usize>,
}

/// A table, with all that the lanes may use of it by now.
pub(crate) struct Ready<'a> {
    pub(crate) table: &'a Table,
    pub(crate) first: &'a First,
    pub(crate) later: &'a Later,
}

impl Grown {
    pub(crate) const fn new() -> Self {
        Grown { walked: AtomicUsize::new(0), first: OnceBox::new(), later: OnceBox::new() }
    }

    pub(crate) fn for_block<'a>(&'a self, table: &'a Table, block: &[u8]) -> Option<Ready<'a>> {
        let first = self.first.get_or_init(|| First::new(table)).as_ref()?;
        let later = if self.later.get().is_some() || self.is_repaid(table, block) {
            self.later.get_or_init(|| Later {
                rows: wide_rows(table),
                spaces_that_count: spaces_that_count(table),
            })
        } else {
            const { &Later { rows: None, spaces_that_count: None } }
        };
        Some(Ready { table, first, later })
    }

    fn is_repaid(&self, table: &Table, block: &[u8]) -> bool {
        let mut weight = block.len();
        if table.is_sparse() && !block.is_ascii() {
            weight += SPARSE_WEIGHT * block.iter().filter(|byte| !byte.is_ascii()).count();
        }
        let walked = self.walked.load(Ordering::Relaxed).saturating_add(weight);
        self.walked.store(walked, Ordering::Relaxed);
        walked > BYTES_PER_WIDE_ROW * usize::from(table.shape.rows)
    }
}

impl First {
    fn new(table: &Table) -> Option<Self> {
        let Parts { entries, after_pop, .. } = table.parts;
        let starts = table.columns.map(|column| column - entries as u32);
        let entries = match &table.words {
            Cow::Borrowed(words) => Cow::Borrowed(&words[entries..after_pop]),
            Cow::Owned(words) => Cow::Owned(words[entries..after_pop].into()),
        };
        let verdict = |row| Verdict { outcome: table.outcome(row).0, mode: table.mode_of(row).0 };
        Some(First {
            columns: Columns::new(entries, starts, table.shape.dense_rows.into())?,
            verdicts: (0..table.shape.rows).map(RowId).map(verdict).collect(),
        })
    }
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
