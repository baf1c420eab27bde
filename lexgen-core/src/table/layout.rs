//! The format of a table: one array of 16-bit words, read where it lies.
//!
//! | Part | Words |
//! |---|---|
//! | The class and the next-kind of each byte | 256 each |
//! | Accepts and begun rules | One each for every row |
//! | Entries | For each class a column, with one for every dense row |
//! | Decisions | For each, an ending for every next-kind, and one for the end of the input |
//! | In a sparse table: each row's [lists](super::sparse), and their entries | Two for every row; any |
//! | The [`Shape`] | One for each field |
//!
//! With the entries in columns, a step waits for one load: the column depends on the byte alone.

/// The counts from which the rest follows.
///
/// The dense rows come first. The others are inside a character, and only a sparse table has any.
#[derive(Clone, Copy, Debug, Default)]
pub struct Shape {
    pub rows: u16,
    pub dense_rows: u16,
    pub classes: u16,
    pub modes: u16,
    pub situations: u16,
    /// A situation has 1 start, or else one for each [`Before`](crate::look::Before).
    pub befores: u16,
    pub next_kinds: u16,
    pub decisions: u16,
    /// 1 if the bytes past ASCII have lists in place of columns.
    pub sparse: u16,
    pub short_lists: u16,
}

const SHAPE_WORDS: usize = 10;

/// In the column of begun rules, a row without threads.
pub const NONE_BEGUN: u16 = u16::MAX;

/// Where each part begins. The classes begin at 0.
#[derive(Clone, Copy, Debug)]
pub(super) struct Parts {
    pub(super) next_kinds: usize,
    pub(super) accepts: usize,
    pub(super) begun: usize,
    pub(super) entries: usize,
    pub(super) decisions: usize,
    pub(super) sparse: usize,
}

impl Shape {
    pub fn to_words(self) -> [u16; SHAPE_WORDS] {
        [
            self.rows,
            self.dense_rows,
            self.classes,
            self.modes,
            self.situations,
            self.befores,
            self.next_kinds,
            self.decisions,
            self.sparse,
            self.short_lists,
        ]
    }

    pub(super) const fn of(words: &[u16]) -> Self {
        let at = words.len() - SHAPE_WORDS;
        Shape {
            rows: words[at],
            dense_rows: words[at + 1],
            classes: words[at + 2],
            modes: words[at + 3],
            situations: words[at + 4],
            befores: words[at + 5],
            next_kinds: words[at + 6],
            decisions: words[at + 7],
            sparse: words[at + 8],
            short_lists: words[at + 9],
        }
    }

    pub(super) const fn parts(self) -> Parts {
        let next_kinds = 256;
        let accepts = next_kinds + 256;
        let begun = accepts + self.rows as usize;
        let entries = begun + self.rows as usize;
        let decisions = entries + self.classes as usize * self.dense_rows as usize;
        let sparse = decisions + self.decisions as usize * (self.next_kinds as usize + 1);
        Parts { next_kinds, accepts, begun, entries, decisions, sparse }
    }
}
