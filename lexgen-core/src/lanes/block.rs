//! Walks a block of input in lanes, with no branch for each token.
//!
//! A single walk waits for one load after another. Here the block is cut into lanes that are walked
//! side by side, each from the guess that a token begins at its first byte. Each seam is then
//! mended: the true walk goes on into the next lane until it meets the guessed one, which in most
//! text takes a token or two.

use alloc::vec::Vec;

use super::squeeze::{Squeezed, Squeezer};
use crate::raw::{Entries, Entry, LANES, MARK_GROUP, Marks, UNLISTED, Verdict, prefetch};
use crate::table::{PackedEnding, Ready, RowId, Table};

/// Lane lengths. None is near a power of two, at which the lanes would fight over cache sets.
const LONG: usize = 1000;
const MEDIUM: usize = 232;
const SHORT: usize = 40;

pub(super) const MIN_BLOCK: usize = LANES * SHORT;
pub(super) const MAX_BLOCK: usize = LANES * LONG;

const _: () = {
    assert!(LANES * LONG % MARK_GROUP == 0 && LANES * LONG < u16::MAX as usize);
    assert!(LANES * MEDIUM % MARK_GROUP == 0 && LANES * SHORT % MARK_GROUP == 0);
    assert!(PackedEnding(UNLISTED).is_skip() && !PackedEnding(UNLISTED - 1).is_skip());
};

/// A seam must have been mended this far before a vector scan is likely to repay its set-up.
const LONG_SEAM: usize = 12;

#[derive(Debug, Default)]
pub(super) struct Block {
    /// The row reached after each byte, and then as much room for the marks.
    scratch: Vec<u16>,
    squeezer: Squeezer,
}

/// How many bytes a walk has read, and the end of the last token among them.
pub(super) struct Progress {
    pub(super) read: usize,
    pub(super) last_end: usize,
}

impl Block {
    /// Walks some of `bytes`, of which there are [`MIN_BLOCK`] or more, from the start row `first`.
    /// Lists the tokens that are not skipped.
    pub(super) fn walk(
        &mut self,
        ready: &Ready,
        first: RowId,
        bytes: &[u8],
        entries: &mut Vec<Entry>,
    ) -> Progress {
        let squeezed =
            ready.later.spaces_that_count.and_then(|spaces| self.squeezer.squeeze(bytes, spaces));
        let (walk, length): (Walk, _) = match bytes.len() / LANES {
            LONG.. => (walk_in::<LONG>, LANES * LONG),
            MEDIUM.. => (walk_in::<MEDIUM>, LANES * MEDIUM),
            _ => (walk_in::<SHORT>, LANES * SHORT),
        };
        if self.scratch.len() < 2 * length {
            self.scratch = alloc::vec![0; 2 * length];
        }
        let (rows, marks) = self.scratch.split_at_mut(length);
        if squeezed.is_none() {
            // The lanes are too short for the processor to see where they are going.
            prefetch(bytes.get(length..2 * length).unwrap_or_default());
        }
        let bytes = squeezed.map_or(&bytes[..length], Squeezed::bytes);
        walk(ready, first, bytes, rows);

        let marks = Marks::find(rows, ready.table.marked_rows(), marks);
        list(&marks, ready, bytes, entries);
        let Some(block) = squeezed else {
            return Progress { read: length, last_end: marks.last().into() };
        };
        for entry in entries {
            entry.span = [block.place(entry.span[0]), block.place(entry.span[1])];
        }
        Progress { read: block.length(), last_end: block.place(marks.last()).into() }
    }
}

fn list(marks: &Marks, ready: &Ready, bytes: &[u8], entries: &mut Vec<Entry>) {
    let verdicts: &[Verdict] = &ready.first.verdicts;
    if !ready.table.has_decisions() {
        return marks.list(
            #[inline(always)]
            |row, _| verdicts[row as usize],
            entries,
        );
    }
    let decided = |row, end| {
        let Verdict { outcome, mode } = verdicts[row as usize];
        Verdict {
            outcome: ready.table.decide(PackedEnding(outcome), Some(bytes[end as usize])).0,
            mode,
        }
    };
    marks.list(decided, entries);
}

type Walk = fn(&Ready, RowId, &[u8], &mut [u16]);

fn walk_in<const LENGTH: usize>(ready: &Ready, first: RowId, bytes: &[u8], rows: &mut [u16]) {
    let Ready { table, .. } = *ready;
    let mut starts = [first.0; LANES];
    for (lane, start) in starts.iter_mut().enumerate().skip(1) {
        *start = table.start(table.mode_of(first), Some(bytes[lane * LENGTH - 1])).0;
    }
    if let Some(wide) = &ready.later.rows {
        wide.walk_lanes::<LENGTH>(starts, bytes, rows);
        mend_seams(table, wide, bytes, rows, LENGTH);
    } else {
        ready.first.columns.walk_lanes::<LENGTH>(starts, bytes, rows);
        mend_seams(table, &ready.first.columns, bytes, rows, LENGTH);
    }
}

#[inline(never)]
fn mend_seams(table: &Table, entries: &impl Entries, bytes: &[u8], rows: &mut [u16], lane: usize) {
    let mut at = lane;
    while at < bytes.len() {
        // All before `at` is true. Once a row agrees, so does the rest of its lane.
        let mut row = rows[at - 1];
        let mut patience = at + LONG_SEAM;
        while at < bytes.len() {
            let next = entries.next(row, bytes[at]);
            if next == rows[at] {
                break;
            }
            rows[at] = next;
            at += 1;
            if at > patience && next == row {
                let length = table.run_from(RowId(row), bytes, at);
                rows[at..at + length].fill(row);
                at += length;
                if length < 4 {
                    patience = at + LONG_SEAM;
                }
            }
            row = next;
        }
        at = (at / lane + 1) * lane;
    }
}
