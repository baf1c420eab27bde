//! Reads a document's items, giving each its place in the text as it is now.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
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
    /// Neither the first nor the last is a gap.
    indices: Range<usize>,
    /// Those of the indices that are left out, in order.
    gaps: VecDeque<usize>,
    /// The block that was last read, and the totals before it.
    block: Option<(Totals, &'d Block<T, T::Extras>)>,
    locator: Locator<'d>,
}

impl<'d, T: Editable> Items<'d, T> {
    /// The indices must be those of items.
    pub(super) fn new(document: &'d Document<T>, indices: Range<usize>, gaps: Vec<usize>) -> Self {
        let locator = Locator::new(&document.text);
        let mut items = Items { document, indices, gaps: gaps.into(), block: None, locator };
        items.trim();
        items
    }

    #[inline]
    fn trim(&mut self) {
        while self.gaps.front() == Some(&self.indices.start) {
            self.gaps.pop_front();
            self.indices.start += 1;
        }
        while self.gaps.back().is_some_and(|gap| gap + 1 == self.indices.end) {
            self.gaps.pop_back();
            self.indices.end -= 1;
        }
    }

    /// The indices from the first item that is still to come to the last. Where emitted tokens nest
    /// or are out of order, the items of a range of bytes may leave out some between.
    #[must_use]
    pub fn indices(&self) -> Range<usize> {
        self.indices.clone()
    }

    #[inline]
    fn get(&mut self, index: usize) -> Option<(Result<T, Error>, Span)> {
        self.trim();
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
        let mut index = self.indices.start.saturating_add(count);
        while self.gaps.front().is_some_and(|&gap| gap <= index) {
            self.gaps.pop_front();
            index = index.saturating_add(1);
        }
        self.indices.nth(index - self.indices.start).and_then(|index| self.get(index))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let count = self.indices.len() - self.gaps.len();
        (count, Some(count))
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
        Items { indices: self.indices(), gaps: self.gaps.clone(), ..*self }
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

    /// How many items come up to the last that starts before `offset`.
    pub(super) fn count_until(&self, offset: usize) -> usize {
        let count = self.count_before(offset, |span| span.start >= offset);
        let later = self.spans_if_unordered(count).filter(|(_, span)| span.start < offset);
        later.last().map_or(count, |(index, _)| count.max(index + 1))
    }

    /// Those of the indices whose items are not wanted. Blocks follow one another in the text, so
    /// only the first and the last can have any, and only if their spans are out of order.
    pub(super) fn gaps(
        &self,
        indices: Range<usize>,
        is_wanted: impl Fn(Span) -> bool,
    ) -> Vec<usize> {
        let ends = [indices.start, indices.end.saturating_sub(1)];
        let spans = ends.into_iter().flat_map(|index| self.spans_if_unordered(index));
        let unwanted =
            spans.filter(|(index, span)| indices.contains(index) && !is_wanted(span.clone()));
        let mut gaps: Vec<_> = unwanted.map(|(index, _)| index).collect();
        gaps.sort_unstable();
        gaps.dedup();
        gaps
    }

    /// The index and span of each item in the same block as this one, unless they are in order.
    fn spans_if_unordered(&self, index: usize) -> impl Iterator<Item = (usize, Span)> {
        let block = self.blocks.first(|total| total.items > index);
        block.filter(|(_, block)| !block.spans.is_ordered).into_iter().flat_map(
            |(before, block)| {
                (0..block.tokens.len())
                    .map(move |at| (before.items + at, block.spans.get(at, before.length)))
            },
        )
    }
}
