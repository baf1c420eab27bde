//! Walks a block of input in lanes, with no branch for each token.
//!
//! A single walk waits for one load after another. Here the block is cut into lanes that are walked
//! side by side, each from the guess that a token begins at its first byte. Each seam is then
//! mended: the true walk goes on into the next lane until it meets the guessed one, which in most
//! text takes a token or two.

use alloc::vec::Vec;
use core::array::from_fn;

use super::squeeze::{Squeezed, Squeezer};
use crate::raw::{
    Entries, Entry, FEW_LANES, LANES, MARK_GROUP, SPARE, Trail, list_tokens, prefetch,
};
use crate::table::{Ready, RowId, Table};

/// The length of a lane in a full block. It is not near a power of two, at which the lanes would
/// fight over cache sets.
const LANE: usize = 1000;

pub(super) const MIN_BLOCK: usize = 2 * MARK_GROUP;
pub(super) const MAX_BLOCK: usize = LANES * LANE;

const _: () = assert!(MAX_BLOCK % MARK_GROUP == 0 && MAX_BLOCK < u16::MAX as usize);

/// A seam must have been mended this far before a vector scan is likely to repay its set-up.
const LONG_SEAM: usize = 12;

#[derive(Debug, Default)]
pub(super) struct Block {
    /// The row reached after each byte, and then room to list the tokens.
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
        let length = MAX_BLOCK.min(bytes.len() - bytes.len() % MARK_GROUP);
        let needed = 2 * (length + SPARE);
        if self.scratch.len() < needed {
            self.scratch = alloc::vec![0; needed];
        }
        let (rows, room) = self.scratch.split_at_mut(SPARE + length);
        if squeezed.is_none() {
            // The lanes are too short for the processor to see where they are going.
            prefetch(bytes.get(length..2 * length).unwrap_or_default());
        }
        let bytes = squeezed.map_or(&bytes[..length], Squeezed::bytes);
        match &ready.later.rows {
            Some(wide) => walk(ready, wide, first, bytes, &mut rows[SPARE..]),
            None => walk(ready, ready.columns, first, bytes, &mut rows[SPARE..]),
        }

        let trail = Trail {
            rows: &rows[SPARE - 1..],
            marked: ready.table.marked_rows(),
            skipped: ready.table.skipping_rows(),
            dropped: squeezed.map(Squeezed::dropped),
        };
        let last_end = list_tokens(&trail, room, entries).into();
        Progress { read: squeezed.map_or(length, Squeezed::length), last_end }
    }
}

/// Finds the row after each byte.
fn walk(ready: &Ready, entries: &impl Entries, first: RowId, bytes: &[u8], rows: &mut [u16]) {
    let Ready { table, later, .. } = *ready;
    let guess = |at: usize| match at.checked_sub(1) {
        Some(before) => table.start(table.mode_of(first), Some(bytes[before])).0,
        None => first.0,
    };
    let lane = if bytes.len() == MAX_BLOCK { LANE } else { bytes.len() / FEW_LANES };
    match &later.pairs {
        _ if bytes.len() < MAX_BLOCK => {
            entries.walk_few_lanes(from_fn(|it| guess(it * lane)), bytes, rows)
        }
        Some(pairs) => pairs.walk_lanes::<LANE>(from_fn(|it| guess(it * lane)), bytes, rows),
        None => entries.walk_lanes::<LANE>(from_fn(|it| guess(it * lane)), bytes, rows),
    }
    mend_seams(table, entries, bytes, rows, lane);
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
