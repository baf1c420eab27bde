//! Appends items and trivia to a list that is being filled.

use alloc::vec::Vec;

use lexgen_core::raw::Appender;

use super::{Entry, HasKind, TokenList};
use crate::{Error, Span};

/// A binary file has an error at nearly every byte, and an error takes a few hundred bytes.
const MAX_ERRORS: usize = 1_000_000;

/// Why a list cannot take another item.
pub(super) enum Overflow {
    /// An offset or an index does not fit in 32 bits.
    Offset,
    Errors,
}

/// The spans that it is given are indices into the bytes of the lexer's text.
pub(super) struct Writer<'l, T> {
    entries: Appender<'l, Entry<Option<T>>>,
    trivia: Appender<'l, Entry<(T, u32)>>,
    errors: &'l mut Vec<Error>,
    error_entries: &'l mut Vec<usize>,
    from_blocks: &'l mut usize,
    /// The index from which the list's offsets count.
    first: usize,
}

impl<'l, T: HasKind> Writer<'l, T> {
    #[inline]
    pub(super) fn new(list: &'l mut TokenList<'_, T>) -> Self {
        let (base, list) = (list.text.input.base, &mut list.contents);
        Writer {
            first: list.start.offset.wrapping_sub(base),
            entries: Appender::new(&mut list.entries),
            trivia: Appender::new(&mut list.trivia),
            errors: &mut list.errors,
            error_entries: &mut list.error_entries,
            from_blocks: &mut list.from_blocks,
        }
    }

    #[inline]
    pub(super) fn item_count(&self) -> usize {
        self.entries.next_index()
    }

    #[inline]
    pub(super) fn count_from_blocks(&mut self, items: usize) {
        *self.from_blocks += items;
    }

    /// The last item, unless there is none or it is an error.
    #[inline]
    pub(super) fn last_token(&self) -> Option<&T> {
        self.entries.last()?.value.as_ref()
    }

    /// Whether all tokens up to the index `end` are sure to fit in 32 bits, if none of them is empty.
    /// Otherwise they must go through [`Writer::add_checked`].
    #[inline]
    pub(super) fn fits_until(&self, end: usize) -> bool {
        u32::try_from(end.wrapping_sub(self.first).saturating_add(self.item_count())).is_ok()
    }

    #[inline(always)]
    pub(super) fn add_checked(
        &mut self,
        item: Result<T, Error>,
        span: Span,
    ) -> Result<(), Overflow> {
        u32::try_from(span.end.wrapping_sub(self.first).max(self.item_count()))
            .or(Err(Overflow::Offset))?;
        match item {
            Ok(token) => self.add(token, span),
            Err(_) if self.errors.len() == MAX_ERRORS => return Err(Overflow::Errors),
            Err(error) => {
                self.errors.push(error);
                self.error_entries.push(self.item_count());
                self.entries.reserve(1);
                self.add_item_if(true, None, span);
            }
        }
        Ok(())
    }

    /// Adds a token to the items or to the trivia.
    #[inline(always)]
    pub(super) fn add(&mut self, token: T, span: Span) {
        if token.__is_trivia() {
            self.trivia.reserve(1)
        } else {
            self.entries.reserve(1)
        }
        self.add_if(true, token, span);
    }

    /// Makes room for the two methods below.
    #[inline]
    pub(super) fn reserve(&mut self, items: usize, trivia: usize) {
        self.entries.reserve(items);
        self.trivia.reserve(trivia);
    }

    /// Adds a token to the items or to the trivia if it `is_wanted`, without a branch on that.
    #[inline(always)]
    pub(super) fn add_if(&mut self, is_wanted: bool, token: T, span: Span) {
        if token.__is_trivia() {
            self.trivia.push_if(is_wanted, self.entry((token, self.item_count() as u32), span));
        } else {
            self.add_item_if(is_wanted, Some(token), span);
        }
    }

    /// Like [`Writer::add_if`], for a token that is known not to be trivia, or `None` for an error.
    #[inline(always)]
    pub(super) fn add_item_if(&mut self, is_wanted: bool, token: Option<T>, span: Span) {
        self.entries.push_if(is_wanted, self.entry(token, span));
    }

    #[inline]
    fn entry<V>(&self, value: V, span: Span) -> Entry<V> {
        let (start, end) = (span.start.wrapping_sub(self.first), span.end.wrapping_sub(self.first));
        Entry { value, start: start as u32, end: end as u32 }
    }
}
