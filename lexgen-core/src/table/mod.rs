//! The step table: the simulation, run ahead of time.
//!
//! A row stands for one list of threads, and has an entry for each class of bytes. The row after a
//! token's first byte is *marked*. Where a row's threads would all die, its entry is the marked row
//! with which that byte begins the next token. So a walk for one token stops at a marked row, and a
//! walk for many goes on, and finds the tokens' ends by their marks.

mod careful;
mod ending;
#[cfg(lanes)]
mod grown;
mod layout;
#[cfg(feature = "compile")]
mod listing;
mod quick;
pub(crate) mod sparse;
mod strays;

use alloc::borrow::Cow;
use alloc::vec::Vec;

pub(crate) use careful::{DeadEnds, Walk, Walked};
pub use ending::{
    ContestId, DecisionId, Ending, MAX_CONTESTS, MAX_DECISIONS, MAX_ENDING_RULES, MAX_RULES,
    PackedEnding,
};
#[cfg(lanes)]
pub(crate) use grown::{Grown, Ready};
pub use layout::{ALWAYS_STOP, GO_ON, NONE_BEGUN, RUN_WORDS, Shape};
#[cfg(feature = "compile")]
pub use listing::ListedRow;
pub use quick::Found;

use crate::look::Before;
use crate::nfa::{ModeId, RuleId};
use crate::raw::{EMPTY_RANGE, Run};
use layout::Parts;
use strays::Strays;

/// A row's index.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct RowId(pub u16);

#[derive(Debug)]
pub struct Table {
    words: Cow<'static, [u16]>,
    /// For each byte, where its class's column begins in `words`. With the entries in columns, a
    /// step waits for one load and no arithmetic, and a row's id needs no multiplying.
    columns: [u32; 256],
    strays: Strays,
    shape: Shape,
    parts: Parts,
}

impl Table {
    /// Runs at compile time, so that a derived lexer's first token waits for nothing.
    pub const fn new(words: &'static [u16]) -> Self {
        let shape = Shape::of(words);
        let columns = columns(words, shape);
        let strays = Strays::of(words, &columns, shape);
        Table { words: Cow::Borrowed(words), columns, strays, shape, parts: shape.parts() }
    }

    pub fn owned(words: Vec<u16>) -> Self {
        let shape = Shape::of(&words);
        let columns = columns(&words, shape);
        let strays = Strays::of(&words, &columns, shape);
        Table { words: Cow::Owned(words), columns, strays, shape, parts: shape.parts() }
    }

    /// Without a call, even in a debug build.
    #[inline(always)]
    fn words(&self) -> &[u16] {
        match &self.words {
            Cow::Borrowed(words) => words,
            Cow::Owned(words) => words,
        }
    }

    /// Whether nothing was tabulated, as with `engine = "nfa"`.
    #[inline(always)]
    pub fn is_blank(&self) -> bool {
        self.shape.rows == 0
    }

    #[inline(always)]
    pub(crate) fn is_sparse(&self) -> bool {
        self.shape.sparse != 0
    }

    /// The row in which a token begins, after the byte `before`.
    #[inline(always)]
    pub(crate) fn start(&self, mode: ModeId, before: Option<u8>) -> RowId {
        let Shape { first_start, starts_per_mode, .. } = self.shape;
        let kind = if starts_per_mode == 1 { 0 } else { Before::of(before) as u16 };
        RowId(first_start + mode.0 * starts_per_mode + kind)
    }

    #[inline(always)]
    pub(crate) fn is_marked(&self, row: RowId) -> bool {
        row.0 < self.shape.marked_rows
    }

    /// The entry of any row for any byte.
    #[inline(always)]
    pub(crate) fn next(&self, row: RowId, byte: u8) -> RowId {
        if self.is_sparse() && (byte >= 0x80 || self.is_inside_character(row)) {
            return self.next_in_list(row, byte);
        }
        RowId(self.words()[self.columns[byte as usize] as usize + row.0 as usize])
    }

    /// Only a sparse table sets such rows apart.
    #[inline(always)]
    fn is_inside_character(&self, row: RowId) -> bool {
        row.0 >= self.shape.dense_rows
    }

    fn next_in_list(&self, row: RowId, byte: u8) -> RowId {
        if byte < 0x80 {
            // No thread reads it from inside a character.
            return self.unknown_start(row);
        }
        self.listed_entry(row, byte)
    }

    /// Each mode's first row is marked, and stands for a token of which nothing is known.
    fn unknown_start(&self, row: RowId) -> RowId {
        RowId(self.mode_of(row).0)
    }

    /// What the token is if the threads die in this row. Unlike [`Table::accept`], it names the
    /// `#[unmatched]` rule, and needs no decision that only a surviving thread would care about.
    #[inline(always)]
    pub(crate) fn outcome(&self, row: RowId) -> PackedEnding {
        PackedEnding(self.words()[self.parts.outcomes + row.0 as usize])
    }

    /// What matches the bytes that lead to this row.
    #[inline(always)]
    fn accept(&self, row: RowId) -> PackedEnding {
        PackedEnding(self.words[self.parts.accepts + row.0 as usize])
    }

    /// The same ending, once it is known which byte follows, if any.
    #[inline(always)]
    pub(crate) fn decide(&self, ending: PackedEnding, next: Option<u8>) -> PackedEnding {
        let Ending::ByNext(decision) = ending.unpack() else { return ending };
        let kinds = usize::from(self.shape.next_kinds);
        let kind = match next {
            Some(byte) => usize::from(self.words[self.parts.next_kinds + usize::from(byte)]),
            None => kinds,
        };
        PackedEnding(
            self.words[self.parts.decisions + usize::from(decision.0) * (kinds + 1) + kind],
        )
    }

    /// The likeliest rule of the row's threads, if it has any.
    #[inline]
    fn begun(&self, row: RowId) -> Option<RuleId> {
        let word = self.words[self.parts.begun + usize::from(row.0)];
        (word != NONE_BEGUN).then_some(RuleId(word))
    }

    #[inline]
    pub(crate) fn mode_of(&self, row: RowId) -> ModeId {
        ModeId(self.words[self.parts.modes + usize::from(row.0)])
    }

    /// The mode that the entries take a pop from `mode` to lead to.
    #[inline]
    pub fn mode_after_pop(&self, mode: ModeId) -> ModeId {
        ModeId(self.words[self.parts.after_pop + usize::from(mode.0)])
    }

    /// Bytes that lead from a row back to it. They need not be all such bytes.
    #[inline]
    pub(crate) fn run(&self, row: RowId) -> Run {
        if self.is_inside_character(row) {
            return [EMPTY_RANGE; 4];
        }
        let words = &self.words[self.parts.runs + RUN_WORDS * usize::from(row.0)..][..RUN_WORDS];
        [words[0], words[1], words[2], words[3]].map(u16::to_le_bytes)
    }

    /// How many of `bytes` are sure to begin no token, wherever characters begin among them.
    pub fn barren(&self, mode: ModeId, mut before: Option<u8>, bytes: &[u8]) -> usize {
        if self.is_blank() {
            return 0;
        }
        let is_barren =
            |&&byte: &&u8| self.begins_nothing_from(self.start(mode, before.replace(byte)), byte);
        bytes.iter().take_while(is_barren).count()
    }

    /// Whether no thread of this start row can read the byte.
    #[inline]
    pub(crate) fn begins_nothing_from(&self, start: RowId, byte: u8) -> bool {
        let row = self.next(start, byte);
        self.begun(row).is_none() && self.accept(row) == PackedEnding::NOTHING
    }
}

/// What the lanes read.
#[cfg(lanes)]
impl Table {
    pub(crate) fn marked_rows(&self) -> u16 {
        self.shape.marked_rows
    }

    /// The rows whose outcome is a skip.
    pub(crate) fn skipping_rows(&self) -> core::ops::Range<u16> {
        self.shape.first_skipping..self.shape.first_start
    }

    /// What a listed token is, that has ended in this row before the byte `next`.
    #[inline(always)]
    pub(crate) fn listed_as(&self, row: RowId, next: impl FnOnce() -> Option<u8>) -> PackedEnding {
        let ending = self.outcome(row);
        if self.shape.decisions == 0 || !ending.is_by_next() {
            return ending;
        }
        // A skip is the end of the input to whoever finds one, so that is left undecided.
        Some(self.decide(ending, next())).filter(|decided| !decided.is_skip()).unwrap_or(ending)
    }
}

const fn columns(words: &[u16], shape: Shape) -> [u32; 256] {
    let (parts, mut columns) = (shape.parts(), [0; 256]);
    let mut byte = 0;
    while byte < 256 {
        let class = words[parts.classes + byte] as u32;
        columns[byte] = parts.entries as u32 + class * shape.dense_rows as u32;
        byte += 1;
    }
    columns
}
