//! Walks a block of input in lanes, with no branch for each token.
//!
//! A single walk waits for one load after another. Here the block is cut into lanes that are walked
//! side by side, each from the guess that a token begins at its first byte. Each seam is then
//! mended: the true walk goes on into the next lane until it meets the guessed one, which in most
//! text takes a token or two.

use alloc::vec::Vec;

use super::{Column, RowId, Table};
use crate::nfa::ModeId;
use crate::raw::{Entry, LANES, MARK_GROUP, Pairs, find_marks, list_tokens, prefetch, run_length};

/// Lane lengths. None is near a power of two, at which the lanes would fight over cache sets.
const LONG: usize = 1000;
const MEDIUM: usize = 232;
const SHORT: usize = 40;

pub(super) const MIN_BLOCK: usize = LANES * SHORT;

const _: () = {
    assert!(LANES * LONG % MARK_GROUP == 0 && LANES * LONG <= u16::MAX as usize);
    assert!(LANES * MEDIUM % MARK_GROUP == 0 && LANES * SHORT % MARK_GROUP == 0);
};

/// A lexer makes the table of pairs once it has walked this much.
const PAIRS_AFTER: u64 = 128 << 10;

#[derive(Clone, Debug, Default)]
pub(super) struct Block {
    /// The row reached after each byte.
    rows: Vec<u16>,
    /// The indices of the marked rows: the bytes that begin a token.
    marks: Vec<u16>,
    mark_count: usize,
}

impl Block {
    /// Walks some of `bytes`, of which there are [`MIN_BLOCK`] or more, and returns how many.
    /// `walked` is how many the lexer has walked before.
    pub(super) fn walk(&mut self, table: &Table, mode: ModeId, bytes: &[u8], walked: u64) -> usize {
        let wants_pairs = walked >= PAIRS_AFTER || table.pairs.is_set();
        let pairs = wants_pairs.then(|| table.pairs.get_or_init(|| Pairs::new(table.rows)));
        let pairs = pairs.and_then(Option::as_ref);
        match bytes.len() / LANES {
            LONG.. => self.walk_in::<LONG>(table, pairs, mode, bytes),
            MEDIUM.. => self.walk_in::<MEDIUM>(table, pairs, mode, bytes),
            _ => self.walk_in::<SHORT>(table, pairs, mode, bytes),
        }
    }

    /// Lists the tokens that are not skipped, and returns the end of the last of all.
    pub(super) fn tokens(&self, table: &Table, entries: &mut Vec<Entry>) -> usize {
        let marks = &self.marks[..self.mark_count];
        list_tokens(marks, &self.rows, table.column(Column::Outcome), entries);
        marks.last().map_or(0, |&mark| mark.into())
    }

    fn walk_in<const LENGTH: usize>(
        &mut self,
        table: &Table,
        pairs: Option<&Pairs>,
        mode: ModeId,
        bytes: &[u8],
    ) -> usize {
        let length = LANES * LENGTH;
        if self.marks.len() < length {
            self.rows.resize(length.next_power_of_two(), 0);
            self.marks.resize(length, 0);
        }
        // The lanes are too short for the processor to see where they are going.
        prefetch(bytes.get(length..2 * length).unwrap_or_default());
        let (bytes, rows) = (&bytes[..length], &mut self.rows[..length]);
        match pairs {
            Some(pairs) => pairs.walk_lanes::<LENGTH>(table.stuck(mode).0, bytes, rows),
            None => table.rows.walk_lanes::<LENGTH>(table.stuck(mode).0, bytes, rows),
        }
        mend_seams(table, bytes, rows, LENGTH);
        self.mark_count = find_marks(rows, table.first_marked().0, &mut self.marks);
        length
    }
}

fn mend_seams(table: &Table, bytes: &[u8], rows: &mut [u16], lane: usize) {
    let mut at = lane;
    while at < bytes.len() {
        // All before `at` is true. Once a row agrees, so does the rest of its lane.
        let mut row = RowId(rows[at - 1]);
        let patience = at + 12;
        while at < bytes.len() {
            let next = table.next(row, bytes[at]);
            if next.0 == rows[at] {
                break;
            }
            rows[at] = next.0;
            at += 1;
            if at > patience && next == row {
                let length = run_length(&bytes[at..], &table.run(row));
                rows[at..at + length].fill(row.0);
                at += length;
            }
            row = next;
        }
        at = (at / lane + 1) * lane;
    }
}
