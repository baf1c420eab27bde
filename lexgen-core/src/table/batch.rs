//! Tokens scanned ahead of the lexer, so that handing one out is a load and a comparison.
//!
//! The walk for many tokens assumes that each ends where the table dies, and that the mode stays.
//! When that fails, the lexer leaves the batch and scans token by token. Each token here was walked
//! from the start row, so the lexer may join again at any whose start it arrives at, in this mode.
//! The next block begins past this one, which keeps the wasted work linear.

use alloc::boxed::Box;
use core::ops::Range;

use super::lanes::{Block, MIN_BLOCK};
use super::{Column, SKIPPED, Table, UNSURE};
use crate::input::Input;
use crate::nfa::{ModeId, RuleId};

const CAPACITY: usize = 64;

/// With fewer bytes than this at hand on a stream, most of a walk would be an unfinished token.
const MIN_STREAMED: usize = 8;

/// A block that serves fewer tokens than one in this many bytes was not worth walking: its tokens
/// are long, and vector scans do better, or the lexer kept leaving it.
const WORTHWHILE: usize = 96;
/// Scanning ahead then rests for a stretch of input that doubles up to this.
const MAX_REST: usize = 1 << 17;

/// A token from a batch.
#[derive(Clone, Debug)]
pub struct Scanned {
    /// No rule's id unless [`Scanned::is_sure`].
    pub rule: RuleId,
    pub span: Range<usize>,
}

impl Scanned {
    /// If not, only `span.start` holds, and the token there needs a scan of its own.
    #[inline]
    pub fn is_sure(&self) -> bool {
        self.rule.0 != UNSURE
    }
}

/// Offsets are from the batch's `base`.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(8))]
struct Entry {
    start: u16,
    end: u16,
    outcome: u16,
}

#[derive(Clone, Debug)]
pub struct Batch {
    /// Tokens that are not skipped; `next..filled` are yet to come.
    entries: [Entry; CAPACITY],
    next: usize,
    filled: usize,
    /// `filled` while the lexer follows the batch, and 0 once it has left.
    open_to: usize,
    following: bool,
    base: usize,
    mode: ModeId,
    /// The end of the last token, skipped or not, that `entries` was filled from.
    filled_to: usize,
    block: Option<Box<Block>>,
    /// The block's marks that are yet to become entries.
    marks: Range<usize>,
    /// No walk begins before this offset.
    walked_to: usize,
    /// The size of the last block, and how many of its tokens the lexer has been offered.
    block_length: usize,
    served: usize,
    rest: usize,
    /// How many bytes have been walked.
    pub steps: u64,
}

impl Default for Batch {
    #[inline]
    fn default() -> Self {
        Batch {
            entries: [Entry::default(); CAPACITY],
            next: 0,
            filled: 0,
            open_to: 0,
            following: false,
            base: 0,
            mode: ModeId(0),
            filled_to: 0,
            block: None,
            marks: 0..0,
            walked_to: 0,
            block_length: 0,
            served: 0,
            rest: 0,
            steps: 0,
        }
    }
}

impl Batch {
    /// The next token, while the lexer follows the batch. All before it is skipped text.
    #[inline(always)]
    pub fn pop(&mut self) -> Option<Scanned> {
        if self.next >= self.open_to {
            return None;
        }
        let entry = &self.entries[self.next % CAPACITY];
        self.next += 1;
        let span = self.base + usize::from(entry.start)..self.base + usize::from(entry.end);
        Some(Scanned { rule: RuleId(entry.outcome), span })
    }

    /// Puts back the token just popped.
    #[inline(always)]
    pub fn unpop(&mut self) {
        self.next -= 1;
    }

    /// The lexer's next token may not be the batch's.
    #[inline]
    pub fn leave(&mut self) {
        (self.following, self.open_to) = (false, 0);
    }

    /// Like [`Batch::pop`], but joins the batch or scans further ahead if it can. Moves `cursor`
    /// over skipped text.
    #[inline]
    pub fn advance(
        &mut self,
        table: &Table,
        input: &Input,
        mode: ModeId,
        cursor: &mut usize,
    ) -> Option<Scanned> {
        loop {
            if self.following {
                if let Some(token) = self.pop() {
                    return Some(token);
                }
                *cursor = self.filled_to;
                if self.refill(table) {
                    self.follow();
                    continue;
                }
                self.leave();
            }
            let found = if *cursor < self.walked_to {
                mode == self.mode && self.find(table, *cursor)
            } else {
                self.walk(table, input, mode, *cursor)
            };
            if !found {
                return None;
            }
            self.follow();
        }
    }

    #[inline]
    fn follow(&mut self) {
        (self.following, self.open_to) = (true, self.filled);
        self.served += self.filled - self.next;
    }

    /// Drops the tokens before `cursor`, and says whether one starts there.
    fn find(&mut self, table: &Table, cursor: usize) -> bool {
        loop {
            for entry in &self.entries[self.next..self.filled] {
                let start = self.base + usize::from(entry.start);
                if start >= cursor {
                    return start == cursor;
                }
                self.next += 1;
                self.served = self.served.saturating_sub(1);
            }
            if !self.refill(table) {
                return false;
            }
        }
    }

    /// Scans ahead from `cursor`, and says whether a token was completed.
    #[inline]
    fn walk(&mut self, table: &Table, input: &Input, mode: ModeId, cursor: usize) -> bool {
        let bytes = input.from(cursor);
        (self.base, self.mode, self.filled_to) = (cursor, mode, cursor);
        (self.next, self.filled, self.marks) = (0, 0, 0..0);
        if bytes.len() >= MIN_BLOCK {
            self.walk_block(table, bytes)
        } else if bytes.len() >= if input.finished { 1 } else { MIN_STREAMED } {
            self.walk_short(table, bytes, input.finished)
        } else {
            false
        }
    }

    fn walk_block(&mut self, table: &Table, bytes: &[u8]) -> bool {
        let length = core::mem::take(&mut self.block_length);
        if self.served < length / WORTHWHILE {
            self.rest = (self.rest * 2).clamp(length, MAX_REST);
            self.walked_to = self.base.saturating_add(self.rest);
            return false;
        }
        if length > 0 {
            self.rest /= 2;
        }
        let block = self.block.get_or_insert_default();
        self.block_length = block.walk(table, self.mode, bytes);
        // The first mark begins the first token, and ends none.
        self.marks = 1..block.marks().len();
        self.walked_to = self.base + self.block_length;
        self.served = 0;
        self.steps += self.block_length as u64;
        self.refill(table)
    }

    /// Turns the block's next marks into entries. Says whether there were any.
    fn refill(&mut self, table: &Table) -> bool {
        let Some(block) = self.block.as_deref().filter(|_| !self.marks.is_empty()) else {
            return false;
        };
        let (outcomes, rows) = (table.column(Column::Outcome), block.rows.as_slice());
        let taken = self.marks.start..self.marks.end.min(self.marks.start + CAPACITY);
        let mut start = block.marks()[taken.start - 1];
        let mut filled = 0;
        self.marks.start = taken.end;
        for &end in &block.marks()[taken] {
            let outcome = outcomes[usize::from(rows[usize::from(end) - 1])];
            // A skipped token is written too, and then overwritten: no branch depends on it.
            self.entries[filled % CAPACITY] = Entry { start, end, outcome };
            filled += usize::from(outcome < SKIPPED);
            start = end;
        }
        (self.next, self.filled, self.filled_to) = (0, filled, self.base + usize::from(start));
        true
    }

    /// A single lane, for input too short for a block. It needs no memory but `entries`.
    #[inline]
    fn walk_short(&mut self, table: &Table, bytes: &[u8], finished: bool) -> bool {
        let (outcomes, first_marked) = (table.column(Column::Outcome), table.first_marked());
        let mut row = table.next(table.stuck(self.mode), bytes[0]);
        let (mut start, mut filled, mut at) = (0, 0, 1);
        while at < bytes.len() && filled < CAPACITY - 1 {
            let next = table.next(row, bytes[at]);
            let (outcome, marked) = (outcomes[usize::from(row.0)], next.0 >= first_marked.0);
            self.entries[filled % CAPACITY] = Entry { start, end: at as u16, outcome };
            filled += usize::from(marked & (outcome < SKIPPED));
            start = start.max(at as u16 * u16::from(marked));
            (row, at) = (next, at + 1);
        }
        if finished && at == bytes.len() {
            let outcome = outcomes[usize::from(row.0)];
            self.entries[filled % CAPACITY] = Entry { start, end: at as u16, outcome };
            filled += usize::from(outcome < SKIPPED);
            start = at as u16;
        }
        (self.filled, self.filled_to) = (filled, self.base + usize::from(start));
        self.walked_to = self.base + at - usize::from(filled == CAPACITY - 1);
        self.steps += at as u64;
        start > 0
    }
}
