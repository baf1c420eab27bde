//! Walks a block of input in lanes, with no branch for each token.
//!
//! A single walk waits for one load after another. Here the block is cut into lanes that are walked
//! side by side, each from the guess that a token begins at its first byte. Each seam is then
//! mended: the true walk goes on into the next lane until it meets the guessed one, which in most
//! text takes a token or two.

use alloc::vec::Vec;

use super::squeeze::{self, Squeezed, Squeezer};
use super::{Column, RowId, Table};
use crate::nfa::ModeId;
use crate::raw::{Entry, LANES, MARK_GROUP, Marks, Pairs, prefetch, run_length};

/// Lane lengths. None is near a power of two, at which the lanes would fight over cache sets.
const LONG: usize = 1000;
const MEDIUM: usize = 232;
const SHORT: usize = 40;

pub(super) const MIN_BLOCK: usize = LANES * SHORT;
pub(super) const MAX_BLOCK: usize = LANES * LONG;

const _: () = {
    assert!(LANES * LONG % MARK_GROUP == 0 && LANES * LONG <= u16::MAX as usize);
    assert!(LANES * MEDIUM % MARK_GROUP == 0 && LANES * SHORT % MARK_GROUP == 0);
};

/// A lexer works out the table's short cuts once it has walked this much.
const SHORT_CUTS_AFTER: u64 = 128 << 10;

/// Ways to walk faster that only some tables allow.
#[derive(Debug, Default)]
pub(crate) struct ShortCuts {
    pairs: Option<Pairs>,
    spaces_that_count: Option<usize>,
}

#[derive(Debug, Default)]
pub(super) struct Block {
    /// The row reached after each byte.
    rows: Vec<u16>,
    marks: Vec<u16>,
    squeezer: Squeezer,
}

/// How many bytes a walk has read, and the end of the last token among them.
pub(super) struct Progress {
    pub(super) read: usize,
    pub(super) last_end: usize,
}

impl Block {
    /// Walks some of `bytes`, of which there are [`MIN_BLOCK`] or more, and lists the tokens that
    /// are not skipped. `walked` is how many bytes the lexer has walked before.
    pub(super) fn walk(
        &mut self,
        table: &Table,
        mode: ModeId,
        bytes: &[u8],
        walked: u64,
        entries: &mut Vec<Entry>,
    ) -> Progress {
        let find = || ShortCuts {
            pairs: Pairs::new(table.rows),
            spaces_that_count: squeeze::spaces_that_count(table),
        };
        let known = walked >= SHORT_CUTS_AFTER || table.short_cuts.is_set();
        let short_cuts =
            if known { table.short_cuts.get_or_init(find) } else { &ShortCuts::default() };
        let squeezed =
            short_cuts.spaces_that_count.and_then(|spaces| self.squeezer.squeeze(bytes, spaces));

        let (walk, length): (Walk, _) = match bytes.len() / LANES {
            LONG.. => (walk_in::<LONG>, LANES * LONG),
            MEDIUM.. => (walk_in::<MEDIUM>, LANES * MEDIUM),
            _ => (walk_in::<SHORT>, LANES * SHORT),
        };
        if self.rows.len() < length {
            self.rows.resize(length, 0);
            self.marks.resize(length, 0);
        }
        let (rows, marks) = (&mut self.rows[..length], &mut self.marks);
        if squeezed.is_none() {
            // The lanes are too short for the processor to see where they are going.
            prefetch(bytes.get(length..2 * length).unwrap_or_default());
        }
        let bytes = squeezed.map_or(&bytes[..length], Squeezed::bytes);
        walk(table, short_cuts.pairs.as_ref(), table.stuck(mode), bytes, rows);

        let marks = Marks::find(rows, table.first_marked().0, marks);
        match squeezed {
            Some(block) => marks.list(table.column(Column::Outcome), |at| block.place(at), entries),
            None => marks.list(table.column(Column::Outcome), |at| at, entries),
        }
        let last_end = squeezed.map_or(marks.last(), |block| block.place(marks.last())).into();
        Progress { read: squeezed.map_or(length, Squeezed::length), last_end }
    }
}

type Walk = fn(&Table, Option<&Pairs>, RowId, &[u8], &mut [u16]);

fn walk_in<const LENGTH: usize>(
    table: &Table,
    pairs: Option<&Pairs>,
    guess: RowId,
    bytes: &[u8],
    rows: &mut [u16],
) {
    match pairs {
        Some(pairs) => pairs.walk_lanes::<LENGTH>(guess.0, bytes, rows),
        None => table.rows.walk_lanes::<LENGTH>(guess.0, bytes, rows),
    }
    mend_seams(table, bytes, rows, LENGTH);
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
