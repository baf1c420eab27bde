//! Reads a document's items, giving each its place in the text as it is now.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use super::block::{Block, Fault, Target, Totals};
use super::locator::Locator;
use super::{Document, Editable};
use crate::{Error, Span};

/// Some of a [`Document`]'s items, in order, each with its span.
pub struct Items<'d, T: Editable> {
    document: &'d Document<T>,
    indices: Range<usize>,
    /// The block that was last read, and the totals before it.
    block: Option<(Totals, &'d Block<T, T::Extras>)>,
    locator: Locator<'d>,
}

impl<'d, T: Editable> Items<'d, T> {
    /// The indices must be those of items.
    pub(super) fn new(document: &'d Document<T>, indices: Range<usize>) -> Self {
        Items { document, indices, block: None, locator: Locator::new(&document.text) }
    }

    /// The indices of the items that are still to come.
    #[must_use]
    pub fn indices(&self) -> Range<usize> {
        self.indices.clone()
    }

    #[inline]
    fn get(&mut self, index: usize) -> Option<(Result<T, Error>, Span)> {
        let holds = |(before, block): &(Totals, &Block<T, T::Extras>)| {
            (before.items..before.items + block.tokens.len()).contains(&index)
        };
        if !self.block.as_ref().is_some_and(holds) {
            self.block = self.document.blocks.first(|total| total.items > index);
        }
        let (before, block) = self.block.as_ref()?;
        let index = index - before.items;
        let error = || self.document.error(block.fault(index), before.length, &mut self.locator);
        Some((block.tokens[index].clone().ok_or_else(error), block.spans.get(index, before.length)))
    }
}

impl<T: Editable> Iterator for Items<'_, T> {
    type Item = (Result<T, Error>, Span);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.indices.next().and_then(|index| self.get(index))
    }

    fn nth(&mut self, count: usize) -> Option<Self::Item> {
        self.indices.nth(count).and_then(|index| self.get(index))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.indices.size_hint()
    }
}

impl<T: Editable> DoubleEndedIterator for Items<'_, T> {
    fn next_back(&mut self) -> Option<Self::Item> {
        self.indices.next_back().and_then(|index| self.get(index))
    }
}

impl<T: Editable> ExactSizeIterator for Items<'_, T> {}

impl<T: Editable> FusedIterator for Items<'_, T> {}

impl<T: Editable> Clone for Items<'_, T> {
    fn clone(&self) -> Self {
        Items { indices: self.indices(), ..*self }
    }
}

impl<T: Editable> fmt::Debug for Items<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Items").field("indices", &self.indices).finish_non_exhaustive()
    }
}

impl<T: Editable> Document<T> {
    /// The error of a block that now begins at `base`.
    pub(super) fn error(&self, fault: &Fault, base: usize, locator: &mut Locator) -> Error {
        let span = match fault.target {
            Target::Span(ref span) => base + span.start..base + span.end,
            Target::Opener(depth) => self.opener(depth).unwrap_or(base..base),
        };
        fault.error.moved_to(locator.stretch(span), fault.stopped_at.map(|at| base + at))
    }

    /// Of the push that has `depth` below it at the start of the last block.
    fn opener(&self, depth: usize) -> Option<Span> {
        let (before, block) = self.blocks.last(|total| total.least_kept <= depth)?;
        let span = block.pushes.openers.get(depth - block.pushes.kept)?;
        Some(before.length + span.start..before.length + span.end)
    }

    /// How many items come before the first that `is_reached`. None that ends before `offset` is,
    /// and any that starts after it is.
    pub(super) fn count_before(&self, offset: usize, is_reached: impl Fn(Span) -> bool) -> usize {
        let mut found = self.blocks.first(|total| total.length >= offset);
        while let Some((before, block)) = found {
            let count = block.count_before(before.length, &is_reached);
            if count < block.tokens.len() {
                return before.items + count;
            }
            found = self.blocks.first(|total| total.items > before.items + count);
        }
        self.item_count()
    }
}
