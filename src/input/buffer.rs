//! The bytes of a stream that are still needed, and the peeked item that may borrow them.

use alloc::vec::Vec;
use core::cell::OnceCell;

use lexgen_core::input::{Input, MAX_CHAR};
use lexgen_core::raw::{Covariant, LentBytes, Utf8Checker};

use crate::text::Text;

/// Fewer spent bytes than this are not worth moving the rest for. A small chip has no room to wait.
const MIN_DISCARD: usize = if cfg!(feature = "std") { 2 << 10 } else { 64 };
/// The buffer keeps this much spare room without shrinking.
const SLACK: usize = 128 * MIN_DISCARD;
/// The last offset, with room left for the engine to look a character further.
pub(super) const MAX_OFFSET: usize = usize::MAX - 2 * MAX_CHAR;

/// `L` and `V` describe the peeked item, as they do for a [`LentBytes`].
pub(super) struct Buffer<L, V> {
    /// Past `layout.filled`, room that is zeroed already, for a reader to fill.
    bytes: LentBytes<L, V>,
    layout: Layout,
    /// What was fed while the bytes were lent, and so could not move.
    pending: Vec<u8>,
    /// An offset, and the bytes from there on with those that are pending, once someone has asked.
    joined: OnceCell<(usize, Vec<u8>)>,
    /// No more will be fed or read.
    is_closed: bool,
    /// Bytes were refused, because their offsets would not fit.
    overflowed: bool,
}

/// What the bytes at hand stand for.
#[derive(Clone, Copy, Default)]
pub(super) struct Layout {
    filled: usize,
    /// The offset of the first.
    base: usize,
    /// The offset at which the input began.
    origin: usize,
    /// They end where the input does.
    finished: bool,
}

impl Layout {
    #[inline(always)]
    pub(super) fn on(self, bytes: &[u8]) -> Text<'_> {
        let Layout { filled, base, origin, finished } = self;
        Text { input: Input { bytes: &bytes[..filled], base, origin, finished }, checked: None }
    }
}

impl<L, V> Buffer<L, V> {
    /// A buffer whose `bytes` begin at offset `base`, in an input that began at `origin`.
    pub(super) fn new(bytes: Vec<u8>, base: usize, origin: usize) -> Self {
        let length = bytes.len();
        let layout = Layout { base, origin, ..Layout::default() };
        let (bytes, pending) = (LentBytes::new(bytes), Vec::new());
        let mut buffer = Buffer {
            bytes,
            layout,
            pending,
            joined: OnceCell::new(),
            is_closed: false,
            overflowed: false,
        };
        buffer.accept(length);
        buffer
    }

    #[inline(always)]
    pub(super) fn text(&self) -> Text<'_> {
        self.layout.on(self.bytes.bytes())
    }

    /// What its [text](Buffer::text) is made from.
    #[inline]
    pub(super) fn parts(&mut self) -> (Utf8Checker<'_, '_>, &Layout) {
        (self.bytes.checker(), &self.layout)
    }

    /// The bytes from `offset` on, those that are pending too. No later call may ask for an earlier offset.
    pub(super) fn bytes_from(&self, offset: usize) -> &[u8] {
        let at_hand = self.text().input.from(offset);
        if self.pending.is_empty() {
            return at_hand;
        }
        let (first, bytes) =
            self.joined.get_or_init(|| (offset, [at_hand, &self.pending].concat()));
        bytes.get(offset.wrapping_sub(*first)..).unwrap_or_default()
    }

    pub(super) fn append(&mut self, chunk: &[u8]) {
        if self.bytes.is_lent() {
            self.pending.extend_from_slice(chunk);
            if let Some((_, joined)) = self.joined.get_mut() {
                joined.extend_from_slice(chunk);
            }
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
        self.joined.take();
        self.extend(&pending);
        true
    }

    fn extend(&mut self, chunk: &[u8]) {
        self.bytes.replace_from(self.layout.filled, chunk);
        self.accept(chunk.len());
    }

    /// Room for `length` more bytes. Say how many were written with [`Buffer::accept`].
    #[cfg(feature = "std")]
    pub(super) fn spare(&mut self, length: usize) -> &mut [u8] {
        self.bytes.room_from(self.layout.filled, length)
    }

    pub(super) fn accept(&mut self, length: usize) {
        let room = MAX_OFFSET.saturating_sub(self.layout.base + self.layout.filled);
        self.overflowed |= length > room;
        self.layout.filled += length.min(room);
        self.layout.finished = self.is_closed && !self.overflowed && self.pending.is_empty();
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

    #[inline]
    pub(super) fn end_loan(&mut self) {
        self.bytes.end_loan();
    }

    /// Whether to drop the bytes before `offset`. Moving no more bytes than are dropped keeps the
    /// cost linear.
    #[inline]
    pub(super) fn is_mostly_before(&self, offset: usize) -> bool {
        let spent = offset.saturating_sub(self.layout.base);
        spent >= MIN_DISCARD && spent >= self.layout.filled / 2 && !self.bytes.is_lent()
    }

    /// Drops the bytes before `offset`, and keeps room for `incoming` more bytes.
    pub(super) fn discard_before(&mut self, offset: usize, incoming: usize) {
        let (bytes, layout) = (self.bytes.bytes_mut(), &mut self.layout);
        let spent = offset - layout.base;
        bytes.copy_within(spent..layout.filled, 0);
        layout.base += spent;
        layout.filled -= spent;
        let wanted = layout.filled.saturating_add(incoming);
        if bytes.capacity() > wanted.saturating_mul(2).saturating_add(SLACK) {
            bytes.truncate(layout.filled);
            bytes.shrink_to(wanted);
        }
    }
}

impl<L: Covariant<Stored = V>, V> Buffer<L, V> {
    #[inline]
    pub(super) fn lend(
        &mut self,
        lend: impl for<'x> FnOnce(Utf8Checker<'_, 'x>, &Layout) -> Option<L::Loan<'x>>,
    ) {
        self.bytes.lend(|bytes| lend(bytes, &self.layout));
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
