//! The step table: the simulation, run ahead of time.
//!
//! It is a DFA. A row stands for one list of threads, and has an entry for each class of bytes: the
//! row that those threads step to.

mod ending;
mod find;
mod layout;
pub mod sparse;
#[cfg(test)]
mod tests;
mod walk;

use alloc::borrow::Cow;
use alloc::vec::Vec;

pub use ending::{
    ContestId, DecisionId, Ending, MAX_CONTESTS, MAX_DECISIONS, MAX_RULES, PackedEnding,
};
pub use layout::{NONE_BEGUN, Shape};
pub(crate) use walk::{Walk, Walked};

use crate::look::Before;
use crate::nfa::{RuleId, RuleSet};
use crate::raw::{HAS_VECTORS, Ranges};
use layout::Parts;

/// A run of this many bytes is worth the time to gather its set of bytes for vector code.
const LONG_RUN: usize = 512;

/// A row's index.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct RowId(pub u16);

impl RowId {
    /// Where a byte leads that no thread can read.
    pub const DEAD: RowId = RowId(0);
    /// The row for all that the table does not hold.
    const UNKNOWN: RowId = RowId(1);
    /// The start rows follow, by mode and then by situation.
    pub const FIRST_START: RowId = RowId(2);
}

#[derive(Debug)]
pub struct Table {
    words: Cow<'static, [u16]>,
    shape: Shape,
    parts: Parts,
}

impl Table {
    /// Runs at compile time, so that a derived lexer's first token waits for nothing.
    pub const fn new(words: &'static [u16]) -> Self {
        let shape = Shape::of(words);
        Table { words: Cow::Borrowed(words), shape, parts: shape.parts() }
    }

    pub fn owned(words: Vec<u16>) -> Self {
        let shape = Shape::of(&words);
        Table { words: Cow::Owned(words), shape, parts: shape.parts() }
    }

    /// Whether nothing was tabulated, as with `engine = "nfa"`.
    #[inline]
    pub fn is_blank(&self) -> bool {
        self.shape.rows == 0
    }

    /// The row in which a token begins, after the byte `before`.
    #[inline]
    fn start(&self, rules: RuleSet, before: Option<u8>) -> RowId {
        let Shape { situations, befores, .. } = self.shape;
        let kind = if befores == 1 { 0 } else { Before::of(before) as u16 };
        RowId(
            RowId::FIRST_START.0 + (rules.mode.0 * situations + rules.situation.0) * befores + kind,
        )
    }

    /// The row to which `byte` leads.
    #[inline]
    fn next(&self, row: RowId, byte: u8) -> RowId {
        if !byte.is_ascii() && self.shape.sparse != 0 {
            return self.listed_entry(row, byte);
        }
        if row.0 >= self.shape.dense_rows {
            // The row is inside a character, where no thread reads ASCII.
            return RowId::DEAD;
        }
        let class = usize::from(self.words[usize::from(byte)]);
        let column = self.parts.entries + class * usize::from(self.shape.dense_rows);
        RowId(self.words[column + usize::from(row.0)])
    }

    /// How many of `bytes` lead from a row back to it, as far as its columns tell. `VECTORS` passes a
    /// long run with vector code, which a program then has to link.
    #[inline]
    fn count_loops<const VECTORS: bool>(&self, row: RowId, bytes: &[u8]) -> usize {
        if row.0 >= self.shape.dense_rows {
            return 0;
        }
        let (classes, entries) =
            (&self.words[..256], &self.words[self.parts.entries + usize::from(row.0)..]);
        let column =
            |byte: u8| usize::from(classes[usize::from(byte)]) * usize::from(self.shape.dense_rows);
        let last_with_column = if self.shape.sparse == 0 { u8::MAX } else { 0x7F };
        let loops =
            |byte: u8| byte <= last_with_column && entries.get(column(byte)) == Some(&row.0);
        let most = if VECTORS && HAS_VECTORS { bytes.len().min(LONG_RUN) } else { bytes.len() };
        match bytes[..most].iter().position(|&byte| !loops(byte)) {
            Some(count) => count,
            None if most == bytes.len() => most,
            None => pass_long_run(bytes, most, &loops),
        }
    }

    /// What matches the bytes that lead to this row.
    #[inline]
    fn accept(&self, row: RowId) -> PackedEnding {
        PackedEnding(self.words[self.parts.accepts + usize::from(row.0)])
    }

    /// The same ending, once it is known which byte follows, if any.
    #[inline]
    fn decide(&self, ending: PackedEnding, next: Option<u8>) -> PackedEnding {
        let Some(decision) = ending.decision() else { return ending };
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

    /// How many of `bytes` are sure to begin no token, wherever characters begin among them.
    pub fn count_strays(&self, rules: RuleSet, mut before: Option<u8>, bytes: &[u8]) -> usize {
        if self.is_blank() {
            return 0;
        }
        let is_stray =
            |&&byte: &&u8| self.next(self.start(rules, before.replace(byte)), byte) == RowId::DEAD;
        bytes.iter().take_while(is_stray).count()
    }
}

/// The index of the first byte from `at` on for which `loops` is false, or else the length.
#[inline(never)]
fn pass_long_run(bytes: &[u8], mut at: usize, loops: &dyn Fn(u8) -> bool) -> usize {
    let set = core::array::from_fn(|byte| loops(byte as u8));
    if let Some(ranges) = Ranges::of(&set) {
        while bytes[at..].first_chunk().is_some_and(|stretch| ranges.has_all(stretch)) {
            at += Ranges::STRETCH;
        }
    }
    at + bytes[at..].iter().take_while(|&&byte| set[usize::from(byte)]).count()
}
