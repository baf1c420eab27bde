//! The bytes of a stream that are still needed, and the peeked item that may borrow them.

use alloc::vec::Vec;

use lexgen_core::input::{Input, MAX_CHAR};
use lexgen_core::raw::{Covariant, LentBytes, Utf8Checker};

use crate::text::{Checked, Text};

/// Fewer spent bytes than this are not worth moving the rest for. A small chip has no room to wait.
const MIN_DISCARD: usize = if cfg!(feature = "std") { 2 << 10 } else { 64 };
/// The buffer keeps this much spare room without shrinking.
const SLACK: usize = 128 * MIN_DISCARD;
/// Fewer new bytes than this are checked as UTF-8 only where a token's text is asked for.
const MIN_CHECK: usize = 64;
/// The last offset, with room left for the engine to look a character further.
pub(in crate::input) const MAX_OFFSET: usize = usize::MAX - 2 * MAX_CHAR;

/// `L` and `V` describe the peeked item, as they do for a [`LentBytes`].
pub(super) struct Buffer<L, V> {
    bytes: LentBytes<L, V>,
    place: Place,
    /// No more will be fed or read.
    is_closed: bool,
    /// Bytes were refused, because their offsets would not fit.
    has_overflowed: bool,
}

/// Where the bytes at hand lie in the whole input.
#[derive(Clone, Copy)]
pub(super) struct Place {
    /// The offset of the first byte at hand.
    base: usize,
    /// The offset at which the input began.
    origin: usize,
    /// The bytes at hand end where the input does.
    finished: bool,
}

impl Place {
    /// `checked` is the part of `bytes` that is known to be UTF-8.
    #[inline(always)]
    pub(super) fn text<'s>(self, bytes: &'s [u8], checked: &'s str) -> Text<'s> {
        let Place { base, origin, finished } = self;
        Text { input: Input { bytes, base, origin, finished }, checked: Checked::Prefix(checked) }
    }
}

impl<L, V> Buffer<L, V> {
    /// A buffer whose `bytes` begin at offset `base`, in an input that began at `origin`.
    pub(super) fn new(mut bytes: Vec<u8>, base: usize, origin: usize) -> Self {
        let room = MAX_OFFSET.saturating_sub(base);
        let has_overflowed = bytes.len() > room;
        bytes.truncate(room);
        let place = Place { base, origin, finished: false };
        Buffer { bytes: LentBytes::new(bytes), place, is_closed: false, has_overflowed }
    }

    #[inline(always)]
    pub(super) fn text(&self) -> Text<'_> {
        self.place.text(self.bytes.bytes(), self.bytes.checked())
    }

    /// What the [text](Buffer::text) is made from.
    #[inline(always)]
    pub(super) fn parts(&mut self) -> (Utf8Checker<'_, '_>, &Place) {
        (self.bytes.checker(), &self.place)
    }

    /// The bytes that the peeked item borrows. They are at another address than the text if the buffer
    /// has grown since the peek.
    pub(super) fn lent_input(&self) -> Input<'_> {
        Input { bytes: self.bytes.lent_bytes(), ..self.text().input }
    }

    /// Keeps the peeked item.
    #[inline]
    pub(super) fn append(&mut self, chunk: &[u8]) {
        let room = self.room();
        self.has_overflowed |= chunk.len() > room;
        self.bytes.append(&chunk[..chunk.len().min(room)]);
    }

    /// Gives `read` room for `length` bytes, and appends as many as it says that it has written.
    #[cfg(feature = "std")]
    pub(super) fn read<E>(
        &mut self,
        length: usize,
        read: impl FnOnce(&mut [u8]) -> Result<usize, E>,
    ) -> Result<usize, E> {
        let (room, mut written) = (self.room(), 0);
        self.bytes.append_with(length, |spare| {
            written = read(spare)?;
            Ok(written.min(room))
        })?;
        self.has_overflowed |= written > room;
        Ok(written)
    }

    /// How many more bytes an offset can count.
    #[inline]
    fn room(&self) -> usize {
        MAX_OFFSET.saturating_sub(self.text().input.end())
    }

    /// Checks the new bytes as UTF-8, which is much quicker than checking each token's text.
    #[inline]
    pub(super) fn check_utf8(&mut self) {
        let length = self.bytes.bytes().len();
        if length - self.bytes.checked().len() >= MIN_CHECK {
            self.bytes.checker().valid_prefix(0..length);
        }
    }

    pub(super) fn close(&mut self) {
        (self.is_closed, self.place.finished) = (true, !self.has_overflowed);
    }

    #[inline]
    pub(super) fn is_closed(&self) -> bool {
        self.is_closed
    }

    #[inline]
    pub(super) fn has_overflowed(&self) -> bool {
        self.has_overflowed
    }

    #[inline(always)]
    pub(super) fn is_lent(&self) -> bool {
        self.bytes.is_lent()
    }

    #[inline]
    pub(super) fn end_loan(&mut self) {
        self.bytes.end_loan();
    }

    /// Whether to drop the bytes before `offset`. Moving no more bytes than are dropped keeps the
    /// cost linear.
    #[inline]
    pub(super) fn is_mostly_before(&self, offset: usize) -> bool {
        let spent = offset.saturating_sub(self.place.base);
        spent >= MIN_DISCARD && spent >= self.bytes.bytes().len() / 2 && !self.is_lent()
    }

    /// Drops the bytes before `offset`, and keeps room for `incoming` more bytes.
    pub(super) fn discard_before(&mut self, offset: usize, incoming: usize) {
        self.bytes.discard(offset - self.place.base);
        self.place.base = offset;
        let wanted = self.bytes.bytes().len().saturating_add(incoming);
        if self.bytes.capacity() > wanted.saturating_mul(2).saturating_add(SLACK) {
            self.bytes.shrink_to(wanted);
        }
    }
}

impl<L: Covariant<Stored = V>, V> Buffer<L, V> {
    #[inline]
    pub(super) fn lend(
        &mut self,
        lend: impl for<'x> FnOnce(Utf8Checker<'_, 'x>, &Place) -> Option<L::Loan<'x>>,
    ) {
        self.bytes.lend(|bytes| lend(bytes, &self.place));
    }

    #[inline]
    pub(super) fn loan(&self) -> Option<&L::Loan<'_>> {
        self.bytes.loan()
    }

    #[inline]
    pub(super) fn take_loan(&mut self) -> Option<L::Loan<'_>> {
        self.bytes.take_loan()
    }
}
