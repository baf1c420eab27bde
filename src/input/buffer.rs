//! The bytes of a stream that are still needed, and the peeked item that may borrow them.

use alloc::vec::Vec;

use lexgen_core::input::{Input, MAX_CHAR};
use lexgen_core::raw::{Covariant, LentBytes};

use crate::text::Text;

/// Fewer spent bytes than this are not worth moving the rest for. A small chip has no room to wait.
const MIN_DISCARD: usize = if cfg!(feature = "std") { 2 << 10 } else { 64 };
/// The buffer keeps this much spare room without shrinking.
const SLACK: usize = 128 * MIN_DISCARD;
/// The last offset, with room left for the engine to look a character further.
pub(super) const MAX_OFFSET: usize = usize::MAX - 2 * MAX_CHAR;

/// `L` and `V` describe the peeked item, as they do for a [`LentBytes`].
pub(super) struct Buffer<L, V> {
    /// Past `window.filled`, room that is zeroed already, for a reader to fill.
    bytes: LentBytes<L, V>,
    window: Window,
    /// What was fed while the bytes were lent, and so could not move.
    pending: Vec<u8>,
    /// No more will be fed or read.
    is_closed: bool,
    /// Bytes were refused, because their offsets would not fit.
    overflowed: bool,
}

/// What the bytes at hand stand for.
#[derive(Clone, Copy, Default)]
struct Window {
    filled: usize,
    /// The offset of the first.
    base: usize,
    /// The offset at which the input began.
    origin: usize,
    /// They end where the input does.
    finished: bool,
}

impl Window {
    #[inline(always)]
    fn on(self, bytes: &[u8]) -> Text<'_> {
        let Window { filled, base, origin, finished } = self;
        Text { input: Input { bytes: &bytes[..filled], base, origin, finished }, checked: None }
    }
}

impl<L, V> Buffer<L, V> {
    /// A buffer whose `bytes` begin at offset `base`, in an input that began at `origin`.
    pub(super) fn new(bytes: Vec<u8>, base: usize, origin: usize) -> Self {
        let length = bytes.len();
        let window = Window { base, origin, ..Window::default() };
        let (bytes, pending) = (LentBytes::new(bytes), Vec::new());
        let mut buffer = Buffer { bytes, window, pending, is_closed: false, overflowed: false };
        buffer.accept(length);
        buffer
    }

    #[inline(always)]
    pub(super) fn text(&self) -> Text<'_> {
        self.window.on(self.bytes.bytes())
    }

    /// The bytes from `offset` on, those that are pending too.
    pub(super) fn bytes_from(&self, offset: usize) -> Vec<u8> {
        [self.text().input.from(offset), &self.pending].concat()
    }

    pub(super) fn append(&mut self, chunk: &[u8]) {
        if self.bytes.is_lent() {
            self.pending.extend_from_slice(chunk);
            return;
        }
        self.take_pending();
        self.extend(chunk);
    }

    /// Says whether anything was pending. Nothing may be lent.
    #[inline]
    pub(super) fn take_pending(&mut self) -> bool {
        if self.pending.is_empty() {
            return false;
        }
        let pending = core::mem::take(&mut self.pending);
        self.extend(&pending);
        true
    }

    fn extend(&mut self, chunk: &[u8]) {
        let bytes = self.bytes.bytes_mut();
        bytes.truncate(self.window.filled);
        bytes.extend_from_slice(chunk);
        self.accept(chunk.len());
    }

    /// Room for `length` more bytes. Say how many were written with [`Buffer::accept`].
    #[cfg(feature = "std")]
    pub(super) fn spare(&mut self, length: usize) -> &mut [u8] {
        let (bytes, filled) = (self.bytes.bytes_mut(), self.window.filled);
        bytes.resize((filled + length).max(bytes.len()), 0);
        &mut bytes[filled..filled + length]
    }

    pub(super) fn accept(&mut self, length: usize) {
        let room = MAX_OFFSET.saturating_sub(self.window.base + self.window.filled);
        self.overflowed |= length > room;
        self.window.filled += length.min(room);
        self.window.finished = self.is_closed && !self.overflowed && self.pending.is_empty();
    }

    pub(super) fn close(&mut self) {
        self.is_closed = true;
        self.accept(0);
    }

    pub(super) fn is_closed(&self) -> bool {
        self.is_closed
    }

    pub(super) fn has_overflowed(&self) -> bool {
        self.overflowed
    }

    #[inline(always)]
    pub(super) fn is_lent(&self) -> bool {
        self.bytes.is_lent()
    }

    #[inline(always)]
    pub(super) fn end_loan(&mut self) {
        self.bytes.bytes_mut();
    }

    /// Whether to drop the bytes before `offset`. Moving no more bytes than are dropped keeps the
    /// cost linear.
    #[inline]
    pub(super) fn is_mostly_before(&self, offset: usize) -> bool {
        let spent = offset.saturating_sub(self.window.base);
        spent >= MIN_DISCARD && spent >= self.window.filled / 2 && !self.bytes.is_lent()
    }

    /// Keeps one character before `offset`, for assertions, and room for `incoming` more bytes.
    pub(super) fn discard_before(&mut self, offset: usize, incoming: usize) {
        let (bytes, window) = (self.bytes.bytes_mut(), &mut self.window);
        let spent = offset - window.base - MAX_CHAR;
        bytes.copy_within(spent..window.filled, 0);
        window.base += spent;
        window.filled -= spent;
        let wanted = window.filled.saturating_add(incoming);
        if bytes.capacity() > wanted.saturating_mul(2).saturating_add(SLACK) {
            bytes.truncate(window.filled);
            bytes.shrink_to(wanted);
        }
    }
}

impl<L: Covariant<Stored = V>, V> Buffer<L, V> {
    #[inline]
    pub(super) fn lend(&mut self, lend: impl for<'x> FnOnce(Text<'x>) -> Option<L::Loan<'x>>) {
        let window = self.window;
        self.bytes.lend(|bytes| lend(window.on(bytes)));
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
