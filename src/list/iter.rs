//! The iterator over a list's items.

use core::iter::FusedIterator;
use core::ops::Range;

use super::Cursor;

/// Yields a [`Cursor`] at each item of a list.
#[must_use]
pub struct Iter<'l, 's, T> {
    first: Cursor<'l, 's, T>,
    indices: Range<usize>,
}

impl<'l, 's, T> Iter<'l, 's, T> {
    #[inline]
    pub(super) fn new(first: Cursor<'l, 's, T>, count: usize) -> Self {
        Iter { first, indices: 0..count }
    }
}

impl<'l, 's, T> Iterator for Iter<'l, 's, T> {
    type Item = Cursor<'l, 's, T>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        Some(self.first.ahead(self.indices.next()?))
    }

    #[inline]
    fn nth(&mut self, n: usize) -> Option<Self::Item> {
        Some(self.first.ahead(self.indices.nth(n)?))
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.indices.size_hint()
    }
}

impl<T> DoubleEndedIterator for Iter<'_, '_, T> {
    #[inline]
    fn next_back(&mut self) -> Option<Self::Item> {
        Some(self.first.ahead(self.indices.next_back()?))
    }
}

impl<T> ExactSizeIterator for Iter<'_, '_, T> {}

impl<T> FusedIterator for Iter<'_, '_, T> {}

impl<T> Clone for Iter<'_, '_, T> {
    fn clone(&self) -> Self {
        Iter { first: self.first, indices: self.indices.clone() }
    }
}

impl<T> core::fmt::Debug for Iter<'_, '_, T> {
    fn fmt(&self, f: &mut core::fmt::Formatter) -> core::fmt::Result {
        f.debug_struct("Iter").field("indices", &self.indices).finish_non_exhaustive()
    }
}
