//! The format of a table: one array of 16-bit words, read where it lies.
//!
//! | Part | Words |
//! |---|---|
//! | Stops, outcomes, accepts, begun rules and modes | One each for every row |
//! | The class and the next-kind of each byte | 256 each |
//! | Runs | [`RUN_WORDS`] for every dense row |
//! | Entries | For each class a column, with one for every dense row |
//! | The mode that a pop is taken to lead to | One for every mode |
//! | Decisions | For each, an ending for every next-kind, and one for the end of the input |
//! | In a sparse table: each row's [lists](super::sparse), and their entries | Two for every row; any |
//! | The [`Shape`] | One for each field |
//!
//! The quick walk stops where an entry is below its row's *stop*. That is the number of marked rows,
//! unless the row is a start or ends skipped text ([`GO_ON`]) or has no threads ([`ALWAYS_STOP`]).

/// The counts from which the rest follows.
///
/// Rows are numbered so that a comparison tells their kind: first the marked rows, of which those
/// that end skipped text come last; then the other rows that do; then each mode's start rows; then
/// the other dense rows; and last those inside a character, which a sparse table gives no entries.
#[derive(Clone, Copy, Debug, Default)]
pub struct Shape {
    pub rows: u16,
    pub dense_rows: u16,
    pub marked_rows: u16,
    pub first_skipping: u16,
    pub first_start: u16,
    pub classes: u16,
    pub modes: u16,
    /// 1, or else one for each [`Before`](crate::look::Before).
    pub starts_per_mode: u16,
    pub next_kinds: u16,
    pub decisions: u16,
    /// 1 if the columns lead to an unknown row on most bytes past ASCII, for which there are lists.
    pub sparse: u16,
    pub short_lists: u16,
}

const SHAPE_WORDS: usize = 12;

pub const GO_ON: u16 = 0;
pub const ALWAYS_STOP: u16 = u16::MAX;

/// A run is four ranges of bytes, in a word each.
pub const RUN_WORDS: usize = 4;

/// In the column of begun rules, a row without threads.
pub const NONE_BEGUN: u16 = u16::MAX;

/// Where each part begins. The stops begin at 0.
#[derive(Clone, Copy, Debug)]
pub(super) struct Parts {
    pub(super) outcomes: usize,
    pub(super) accepts: usize,
    pub(super) begun: usize,
    pub(super) modes: usize,
    pub(super) classes: usize,
    pub(super) next_kinds: usize,
    pub(super) runs: usize,
    pub(super) entries: usize,
    pub(super) after_pop: usize,
    pub(super) decisions: usize,
    pub(super) sparse: usize,
}

impl Shape {
    pub fn to_words(self) -> [u16; SHAPE_WORDS] {
        [
            self.rows,
            self.dense_rows,
            self.marked_rows,
            self.classes,
            self.modes,
            self.starts_per_mode,
            self.next_kinds,
            self.decisions,
            self.sparse,
            self.first_skipping,
            self.first_start,
            self.short_lists,
        ]
    }

    pub(super) const fn of(words: &[u16]) -> Self {
        let at = words.len() - SHAPE_WORDS;
        Shape {
            rows: words[at],
            dense_rows: words[at + 1],
            marked_rows: words[at + 2],
            classes: words[at + 3],
            modes: words[at + 4],
            starts_per_mode: words[at + 5],
            next_kinds: words[at + 6],
            decisions: words[at + 7],
            sparse: words[at + 8],
            first_skipping: words[at + 9],
            first_start: words[at + 10],
            short_lists: words[at + 11],
        }
    }

    pub(super) const fn parts(self) -> Parts {
        let (rows, dense_rows) = (self.rows as usize, self.dense_rows as usize);
        let classes = 5 * rows;
        let runs = classes + 2 * 256;
        let entries = runs + RUN_WORDS * dense_rows;
        let after_pop = entries + self.classes as usize * dense_rows;
        let decisions = after_pop + self.modes as usize;
        Parts {
            outcomes: rows,
            accepts: 2 * rows,
            begun: 3 * rows,
            modes: 4 * rows,
            classes,
            next_kinds: classes + 256,
            runs,
            entries,
            after_pop,
            decisions,
            sparse: decisions + self.decisions as usize * (self.next_kinds as usize + 1),
        }
    }
}
