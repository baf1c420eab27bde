//! Walks a few dozen bytes, with no branch for each token and no allocation.
//!
//! Mending seams would cost more than so short a walk. Here the lanes overlap instead, and each
//! has mostly fallen into step with the one before by the time that one ends.

use super::lanes::Progress;
use super::{Column, RowId, Table};
use crate::nfa::ModeId;
use crate::raw::{SKIPPED, mark_mask};

const LANES: usize = 4;
const LANE: usize = 18;
const LONGEST: usize = 60;
/// One for each bit of a mask.
const ROWS: usize = 64;

const _: () = assert!(LONGEST < ROWS);

/// Where a text has more tokens than this, a second walk takes the rest.
const TOKENS: usize = 32;

/// The tokens that are not skipped.
#[derive(Debug)]
pub(super) struct Short {
    /// The outcome, above the start and the end in a byte each.
    tokens: [u32; TOKENS],
    count: usize,
}

impl Short {
    pub(super) const EMPTY: Short = Short { tokens: [0; TOKENS], count: 0 };

    /// A token's start, end and outcome.
    #[inline(always)]
    pub(super) fn get(&self, index: usize) -> Option<(usize, usize, u16)> {
        let token = (index < self.count).then(|| self.tokens[index % TOKENS])?;
        Some(((token as u8).into(), ((token >> 8) as u8).into(), (token >> 16) as u16))
    }

    #[inline]
    pub(super) fn clear(&mut self) {
        self.count = 0;
    }

    #[inline(never)]
    pub(super) fn walk(
        &mut self,
        table: &Table,
        mode: ModeId,
        bytes: &[u8],
        finished: bool,
    ) -> Progress {
        let (read, first_marked) = (bytes.len().min(LONGEST), table.first_marked().0);
        let mut rows = [0; ROWS];
        let (mut at, mut row) = (0, table.stuck(mode));
        if read >= LANE {
            at = table.rows.walk_overlapping::<LANES, LANE>(row.0, &bytes[..read], &mut rows);
            row = RowId(rows[at - 1]);
        }
        for (&byte, after) in bytes[at..read].iter().zip(&mut rows[at..]) {
            row = table.next(row, byte);
            *after = row.0;
        }
        // The first mark is where the first token starts, and the end of the input ends the last.
        let mut ends = mark_mask(&rows, first_marked) & !1;
        ends |= u64::from(finished && read == bytes.len()) << read;

        let (outcomes, mut start, mut count) = (table.column(Column::Outcome), 0, 0);
        while ends != 0 && count < TOKENS {
            let end = ends.trailing_zeros() as usize;
            let outcome = outcomes[usize::from(rows[end.wrapping_sub(1) % ROWS])];
            self.tokens[count] = u32::from(outcome) << 16 | (end << 8 | start) as u32;
            (start, count, ends) = (end, count + usize::from(outcome < SKIPPED), ends & (ends - 1));
        }
        self.count = count;
        Progress { read, last_end: start }
    }
}
