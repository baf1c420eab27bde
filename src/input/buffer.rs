//! The bytes of a stream that are still needed.

use alloc::vec::Vec;

use lexgen_core::input::{Input, MAX_CHAR};

use crate::text::Text;

/// Fewer spent bytes than this are not worth moving the rest for.
const MIN_DISCARD: usize = 2 << 10;
/// The buffer keeps this much spare room without shrinking.
const SLACK: usize = 256 << 10;
/// The last offset, with room left for the engine to look a character further.
const MAX_OFFSET: usize = usize::MAX - 2 * MAX_CHAR;

#[derive(Debug, Default)]
pub(super) struct Buffer {
    /// Past `filled`, room that is zeroed already, for a reader to fill.
    bytes: Vec<u8>,
    filled: usize,
    /// The offset of `bytes[0]`.
    base: usize,
    pub(super) finished: bool,
    /// Bytes were refused, because their offsets would not fit.
    pub(super) overflowed: bool,
}

impl Buffer {
    /// A buffer whose `bytes` end at offset `end`.
    pub(super) fn ending_at(end: usize, bytes: Vec<u8>) -> Self {
        Buffer { filled: bytes.len(), base: end - bytes.len(), bytes, ..Buffer::default() }
    }

    #[inline]
    pub(super) fn text(&self) -> Text<'_> {
        let (bytes, finished) = (&self.bytes[..self.filled], self.finished && !self.overflowed);
        Text { input: Input { bytes, base: self.base, origin: 0, finished }, checked: None }
    }

    pub(super) fn append(&mut self, chunk: &[u8]) {
        self.bytes.truncate(self.filled);
        self.bytes.extend_from_slice(chunk);
        self.accept(chunk.len());
    }

    /// Room for `length` more bytes. Say how many were written with [`Buffer::accept`].
    #[cfg(feature = "std")]
    pub(super) fn spare(&mut self, length: usize) -> &mut [u8] {
        let end = self.filled + length;
        self.bytes.resize(end.max(self.bytes.len()), 0);
        &mut self.bytes[self.filled..end]
    }

    pub(super) fn accept(&mut self, length: usize) {
        let room = MAX_OFFSET.saturating_sub(self.base + self.filled);
        self.overflowed |= length > room;
        self.filled += length.min(room);
    }

    /// Whether to drop the bytes before `offset`. Moving no more bytes than are dropped keeps the
    /// cost linear.
    #[inline]
    pub(super) fn is_mostly_before(&self, offset: usize) -> bool {
        let spent = offset.saturating_sub(self.base);
        spent >= MIN_DISCARD && spent >= self.filled / 2
    }

    /// Keeps one character before `offset`, for assertions, and room for `incoming` more bytes.
    pub(super) fn discard_before(&mut self, offset: usize, incoming: usize) {
        let spent = offset - self.base - MAX_CHAR;
        self.bytes.copy_within(spent..self.filled, 0);
        (self.base, self.filled) = (self.base + spent, self.filled - spent);
        let wanted = self.filled.saturating_add(incoming);
        if self.bytes.capacity() > wanted.saturating_mul(2).saturating_add(SLACK) {
            self.bytes.truncate(self.filled);
            self.bytes.shrink_to(wanted);
        }
    }
}
