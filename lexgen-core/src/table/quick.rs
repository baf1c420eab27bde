//! The walk that takes most tokens of a short text: one tight loop, which remembers nothing.
//!
//! It answers only where a token ends just where its threads die. To back up, to fail or to wait
//! for input is the [careful](super::careful) walk's job, which then starts the token over.
//!
//! The loop has one branch that depends on the text, so a token costs one misprediction, and the
//! skipped text before it none. It is spelt without iterators, to be quick in a debug build too.

use super::{PackedEnding, RowId, Table};
use crate::nfa::ModeId;
use crate::raw::run_length;

/// A token, from a walk that does not look back. All text before it was skipped.
#[derive(Clone, Copy, Debug)]
pub struct Found {
    /// A rule or a stray byte is sure. A skip says that the input is over at `end`. After any other,
    /// only `start` holds.
    pub ending: PackedEnding,
    pub start: usize,
    pub end: usize,
}

/// After so many bytes, a vector scan is likely to repay its set-up. Unoptimized, it is slow.
const BEFORE_RUN: usize = if cfg!(optimized) { 32 } else { 1024 };
/// After one that has, the next comes sooner.
const BETWEEN_RUNS: usize = 4;

/// Each feed may cost a stream this many bytes more.
const WALKED_AGAIN: usize = 16;

/// A walk under way.
#[derive(Clone, Copy)]
struct Stride {
    row: usize,
    start: usize,
    at: usize,
}

impl Table {
    /// The first token from index `at` on that is not skipped. `finished` says that no input follows
    /// `bytes`. Unless the result is a rule, hand it to [`Table::walk_on`].
    #[inline(always)]
    pub fn walk(&self, bytes: &[u8], at: usize, mode: ModeId, finished: bool) -> Found {
        let (mut walk, mut stretch) = (self.set_out(bytes, at, mode), BEFORE_RUN);
        loop {
            let limit =
                if walk.at + stretch < bytes.len() { walk.at + stretch } else { bytes.len() };
            walk = self.stride(bytes, walk, limit);
            if walk.at < limit || limit == bytes.len() {
                return self.found(bytes, walk, finished);
            }
            let run = self.run_from(RowId(walk.row as u16), bytes, walk.at);
            walk.at += run;
            stretch = if run > BETWEEN_RUNS { BETWEEN_RUNS } else { BEFORE_RUN / 2 };
        }
    }

    /// Where the skipped text from `at` on ends, or else some offset inside it.
    #[inline]
    pub fn past_skips(&self, bytes: &[u8], at: usize, mode: ModeId) -> usize {
        self.stride(bytes, self.set_out(bytes, at, mode), bytes.len().min(at + BEFORE_RUN)).start
    }

    /// What [`Table::walk`] would find, if stray bytes abound and one is at `at`.
    #[inline(always)]
    pub fn stray_at(&self, bytes: &[u8], at: usize) -> Option<PackedEnding> {
        let is_stray = self.strays.abound && at < bytes.len() && self.strays.has(bytes[at]);
        if is_stray { Some(self.strays.ending) } else { None }
    }

    /// Finishes what [`Table::walk`] has left open, where this way of walking can.
    pub fn walk_on(&self, bytes: &[u8], mut found: Found, mode: ModeId, finished: bool) -> Found {
        loop {
            let is_waiting = found.end >= bytes.len() && !finished;
            if found.ending == PackedEnding::UNKNOWN && self.is_sparse() && !is_waiting {
                let walk = self.stride_by_lists(bytes, self.set_out(bytes, found.start, mode));
                found = self.found(bytes, walk, finished);
            }
            if !found.ending.is_by_next() {
                return found;
            }
            found.ending = self.decide(found.ending, bytes.get(found.end).copied());
            if !found.ending.is_skip() {
                return found;
            }
            found = self.walk(bytes, found.end, mode, finished);
        }
    }

    /// Whether the token at `at` is short so far, and sure to need more than `bytes`. It is then
    /// quicker to walk it again than to remember it.
    pub fn is_cut_short(&self, bytes: &[u8], at: usize, mode: ModeId) -> bool {
        if bytes.len() - at > WALKED_AGAIN {
            return false;
        }
        let walk = self.stride(bytes, self.set_out(bytes, at, mode), bytes.len());
        let row = RowId(walk.row as u16);
        walk.at == bytes.len() && self.begun(row).is_some() && !self.accept(row).is_by_next()
    }

    #[inline(always)]
    fn found(&self, bytes: &[u8], walk: Stride, finished: bool) -> Found {
        let is_over = walk.at < bytes.len() || finished;
        let ending =
            if is_over { self.outcome(RowId(walk.row as u16)) } else { PackedEnding::UNKNOWN };
        Found { ending, start: walk.start, end: walk.at }
    }

    /// For a token with characters that a sparse table's columns do not hold.
    fn stride_by_lists(&self, bytes: &[u8], walk: Stride) -> Stride {
        let (Stride { mut start, mut at, .. }, mut row) = (walk, RowId(walk.row as u16));
        while at < bytes.len() {
            let byte = bytes[at];
            let next =
                if byte >= 0x80 { self.listed_entry(row, byte) } else { self.next(row, byte) };
            if next.0 < self.words()[row.0 as usize] {
                break;
            }
            start = if self.is_marked(next) { at } else { start };
            row = next;
            at += 1;
            if byte >= 0x80 && !self.is_inside_character(row) && !self.is_marked(row) {
                at = self.past_wide_run(row, bytes, at);
            }
        }
        Stride { row: row.0 as usize, start, at }
    }

    #[inline(always)]
    fn set_out(&self, bytes: &[u8], at: usize, mode: ModeId) -> Stride {
        let row = if self.shape.starts_per_mode == 1 {
            self.shape.first_start + mode.0
        } else {
            self.start(mode, bytes.get(at.wrapping_sub(1)).copied()).0
        };
        Stride { row: row as usize, start: at, at }
    }

    /// Walks up to `limit`, or to the end of a token that is not skipped.
    #[inline(always)]
    fn stride(&self, bytes: &[u8], walk: Stride, limit: usize) -> Stride {
        let (words, columns): (&[u16], _) = (self.words(), &self.columns);
        let (Stride { mut row, mut start, mut at }, marked_rows) =
            (walk, self.shape.marked_rows as usize);
        while at < limit {
            let next = words[columns[bytes[at] as usize] as usize + row] as usize;
            if next < words[row] as usize {
                break;
            }
            start = if next < marked_rows { at } else { start };
            row = next;
            at += 1;
        }
        Stride { row, start, at }
    }

    /// How many ASCII bytes from `at` on are sure to lead from a row back to it.
    #[inline(never)]
    pub(crate) fn run_from(&self, row: RowId, bytes: &[u8], at: usize) -> usize {
        if at >= bytes.len() || bytes[at] >= 0x80 {
            return 0;
        }
        run_length(&bytes[at..], &self.run(row))
    }
}
