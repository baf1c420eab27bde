//! What a list holds besides its text.

use alloc::vec::Vec;

use lexgen_core::raw::OnceBox;

use crate::text::{DenseIndex, Position};
use crate::{Error, Span};

/// The number of entries for which [`Indexes::furthest_ends`] has one offset.
const GROUP: usize = 32;

#[derive(Clone)]
pub(super) struct Contents<T> {
    /// The token is `None` for an error.
    pub(super) entries: Vec<Entry<Option<T>>>,
    pub(super) errors: Vec<Error>,
    /// For each error, the index of its entry.
    pub(super) error_entries: Vec<usize>,
    /// Each token is paired with the index of the entry that follows it.
    pub(super) trivia: Vec<Entry<(T, u32)>>,
    /// Where the text begins.
    pub(super) origin: Position,
    /// Where the first item may begin. The entries' offsets count from there.
    pub(super) start: Position,
    /// The offset at which lexing has ended.
    pub(super) end: usize,
    pub(super) indexes: Indexes,
    /// How many of the items came from blocks.
    pub(super) from_blocks: usize,
}

#[derive(Clone)]
pub(super) struct Entry<V> {
    pub(super) value: V,
    pub(super) start: u32,
    pub(super) end: u32,
}

/// Each index is made on first need, so a clone starts without any.
#[derive(Default)]
pub(super) struct Indexes {
    /// The positions from the list's start on.
    pub(super) positions: OnceBox<DenseIndex>,
    /// The positions of the text that the lexer had passed before it made the list.
    pub(super) earlier_positions: OnceBox<DenseIndex>,
    /// For each group of entries, the greatest end of any entry up to the group's last. The ends
    /// themselves may go backwards, at an emitted token or in a list from `from_items`.
    furthest_ends: OnceBox<Vec<u32>>,
}

impl Clone for Indexes {
    fn clone(&self) -> Self {
        Indexes::default()
    }
}

impl<T> Contents<T> {
    pub(super) fn new(origin: Position, start: Position) -> Self {
        Contents {
            entries: Vec::new(),
            errors: Vec::new(),
            error_entries: Vec::new(),
            trivia: Vec::new(),
            origin,
            start,
            end: start.offset,
            indexes: Indexes::default(),
            from_blocks: 0,
        }
    }

    #[inline]
    pub(super) fn span_of<V>(&self, entry: &Entry<V>) -> Span {
        let first = self.start.offset;
        first + entry.start as usize..first + entry.end as usize
    }

    /// The index of the first entry that ends after `offset`, or else the number of entries.
    pub(super) fn index_after(&self, offset: usize) -> usize {
        let ends_after = |end: u32| self.start.offset + end as usize > offset;
        let furthest_ends = self.indexes.furthest_ends.get_or_init(|| {
            let mut furthest = 0;
            let end_of = |group: &[Entry<_>]| {
                furthest = group.iter().map(|entry| entry.end).fold(furthest, u32::max);
                furthest
            };
            self.entries.chunks(GROUP).map(end_of).collect()
        });
        let first = GROUP * furthest_ends.partition_point(|&end| !ends_after(end));
        let count = self.entries.len();
        (first..count).find(|&index| ends_after(self.entries[index].end)).unwrap_or(count)
    }

    /// Whether an item or a trivia token begins at `offset`, and is not empty.
    pub(super) fn has_token_at(&self, offset: usize) -> bool {
        let item = self.entries.get(self.index_after(offset)).map(|entry| self.span_of(entry));
        let index = self.trivia.partition_point(|entry| self.span_of(entry).end <= offset);
        let trivia = self.trivia.get(index).map(|entry| self.span_of(entry));
        item.into_iter().chain(trivia).any(|span| span.start == offset)
    }

    fn spanned<'a, V>(&self, entries: &'a [Entry<V>]) -> impl Iterator<Item = (&'a V, Span)> {
        entries.iter().map(|entry| (&entry.value, self.span_of(entry)))
    }
}

impl<T: PartialEq> PartialEq for Contents<T> {
    fn eq(&self, other: &Self) -> bool {
        (self.origin, self.end) == (other.origin, other.end)
            && self.spanned(&self.entries).eq(other.spanned(&other.entries))
            && self.spanned(&self.trivia).eq(other.spanned(&other.trivia))
            && self.errors == other.errors
    }
}
