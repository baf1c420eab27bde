//! What the two streaming inputs share: a driver over a buffer.

mod buffer;
mod items;
mod last_item;

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use lexgen_core::input::MAX_CHAR;
use lexgen_core::nfa::TokenClass;
use lexgen_core::program::Action;
use lexgen_core::raw::Bytes;

pub(super) use buffer::MAX_OFFSET;
pub(super) use last_item::LastItem;

use crate::driver::{Checkpoint, Driver, Peeked};
use crate::scan::Engine;
use crate::state::Limits;
use crate::text::{Context, Text};
use crate::token::Grammar;
use crate::token::carried::Carried;
use crate::{Error, ErrorKind, Location, Span};
use buffer::Buffer;
use items::Items;

const DEFAULT_MAX_TOKEN: usize = 64 << 20;

pub(super) struct Stream<T: Grammar, X> {
    driver: Driver<T::Owned, X>,
    buffer: Buffer<Items<T>, Result<T::Owned, Error>>,
    last_item: LastItem,
    /// If an item is peeked, it is a failure of the input, which cannot be had again.
    is_peeked_fatal: bool,
    was_fed_under_peek: bool,
    /// A chunk was dropped because lexing had ended, so lexing must never go on.
    has_lost_input: bool,
    /// Copies the peeked item. A peek sets it, since only there are tokens known to be
    /// [`Lend`](crate::Lend).
    carry: Carry<T, X>,
}

type Carry<T, X> = fn(&Stream<T, X>, Span) -> Option<Carried<<T as Grammar>::Owned>>;

impl<T: Grammar, X> Stream<T, X> {
    pub(super) fn new(handle: T::__Handle) -> Self {
        let mut driver = Driver::new(Engine::unstarted(), handle);
        driver.set_limits(Limits { max_token: DEFAULT_MAX_TOKEN, ..Limits::DEFAULT });
        Stream {
            driver,
            buffer: Buffer::new(Vec::new(), 0, 0),
            last_item: LastItem::default(),
            is_peeked_fatal: false,
            was_fed_under_peek: false,
            has_lost_input: false,
            carry: |_, _| None,
        }
    }

    #[inline(always)]
    pub(super) fn driver(&self) -> &Driver<T::Owned, X> {
        &self.driver
    }

    pub(super) fn driver_mut(&mut self) -> &mut Driver<T::Owned, X> {
        &mut self.driver
    }

    #[inline(always)]
    pub(super) fn text(&self) -> Text<'_> {
        self.buffer.text()
    }

    /// The item last returned, if the engine has gone on without it.
    #[inline(always)]
    pub(super) fn copied_item(&self) -> Option<&LastItem> {
        self.last_item.get()
    }

    #[inline]
    fn with_engine<R>(&mut self, work: impl FnOnce(&mut Engine, &Context) -> R) -> R {
        self.driver.with_engine(self.buffer.text().input, work)
    }

    /// Whether the last item has been returned. A peek that has met the end knows that too.
    pub(super) fn is_done(&self) -> bool {
        let engine = self.driver.engine();
        match engine.is_peeking() && !self.buffer.is_lent() {
            true => engine.state().is_done(),
            false => engine.is_done_shown(),
        }
    }

    /// Whether more bytes may be given.
    #[inline]
    pub(super) fn is_open(&self) -> bool {
        !self.buffer.is_closed()
            && !self.buffer.has_overflowed()
            && !self.driver.engine().is_done_shown()
    }

    /// Drops the chunk unless the stream [is open](Stream::is_open).
    #[inline]
    pub(super) fn append(&mut self, chunk: &[u8]) {
        if !self.is_open() {
            self.has_lost_input |= !chunk.is_empty() && !self.buffer.is_closed();
            return;
        }
        self.was_fed_under_peek |= self.buffer.is_lent();
        self.make_room(chunk.len());
        self.buffer.append(chunk);
        self.note_more_input();
    }

    /// Gives `read` room for `length` bytes, and takes as many as it says that it has written.
    #[cfg(feature = "std")]
    pub(super) fn read<E>(
        &mut self,
        length: usize,
        read: impl FnOnce(&mut [u8]) -> Result<usize, E>,
    ) -> Result<usize, E> {
        // The buffer shrinks only one discard after a long token. Otherwise it would shrink and grow
        // again at every token of a text whose tokens are all long.
        self.make_room(length + self.text().input.bytes.len());
        let written = self.buffer.read(length, read)?;
        self.note_more_input();
        Ok(written)
    }

    pub(super) fn close(&mut self) {
        self.buffer.close();
        self.note_more_input();
    }

    /// Must follow whatever adds to the bytes at hand, or ends them.
    #[inline]
    fn note_more_input(&mut self) {
        if T::Slice::IS_STR {
            self.buffer.check_utf8();
        }
        if self.driver.engine().state().is_skipping() {
            self.with_engine(Engine::continue_skipping);
        }
        self.with_engine(Engine::fit_window);
    }

    /// Drops the bytes that are spent, before `incoming` more arrive.
    #[inline]
    pub(super) fn make_room(&mut self, incoming: usize) {
        // The current span is the last text that can be spent, and is much quicker to ask for.
        if self.buffer.is_mostly_before(self.driver.engine().span().start) {
            self.discard_spent(incoming);
        }
    }

    #[inline(never)]
    fn discard_spent(&mut self, incoming: usize) {
        let needed = self.driver.engine().oldest_needed();
        if self.buffer.is_mostly_before(needed) {
            let new_base = self.with_engine(|engine, cx| {
                // Assertions look at the character before a token, and the check of UTF-8 must begin
                // at the start of a character.
                let new_base = cx.floor(cx.input.base, needed - MAX_CHAR);
                engine.prepare_to_discard(cx, new_base);
                new_base
            });
            self.buffer.discard_before(new_base, incoming);
        }
    }

    /// Ends a peek that has found no item, so that the text which it has skipped can be discarded.
    #[cold]
    fn commit_skipped_text(&mut self) {
        if self.last_item.get().is_none() {
            let (span, input) = (self.driver.span(), self.buffer.text().input);
            let stretch = self.driver.engine().stretch(&self.driver.context(input), span);
            self.last_item.copy(stretch, input);
        }
        self.driver.take_peeked();
    }

    pub(super) fn flush(&mut self) {
        self.with_engine(Engine::flush);
    }

    pub(super) fn skip_through(&mut self, extras: &mut X, byte: u8) {
        if self.has_lost_input || self.has_peeked_failure() {
            return;
        }
        if self.driver.is_peeking() {
            self.driver.undo_peek(self.buffer.text().input, extras);
            self.buffer.end_loan();
        }
        self.last_item.forget();
        self.with_engine(|engine, cx| engine.skip_through(cx, byte));
    }

    /// The bytes that are in no item yet.
    pub(super) fn unlexed(&self) -> &[u8] {
        self.text().input.from(self.driver.engine().next_scan_shown().item_start())
    }

    /// The error to give in place of waiting for input that could not be counted.
    #[inline]
    pub(super) fn check_overflow(&mut self) -> Option<Error> {
        let is_due =
            self.buffer.has_overflowed() && !self.driver.engine().state().phase().is_over();
        is_due.then(|| self.overflow())
    }

    #[cold]
    fn overflow(&mut self) -> Error {
        let message = format!("the input is longer than a {}-bit offset can count", usize::BITS);
        self.fatal(ErrorKind::OffsetOverflow, message)
    }

    pub(super) fn fatal(&mut self, kind: ErrorKind, message: String) -> Error {
        self.with_engine(|engine, cx| engine.fatal(cx, kind, message))
    }

    #[inline]
    fn has_peeked_failure(&self) -> bool {
        self.is_peeked_fatal && self.buffer.is_lent()
    }

    pub(super) fn carry_peeked(&self, span: Span) -> Option<Carried<T::Owned>> {
        (self.carry)(self, span)
    }

    pub(super) fn change_mode(&mut self, extras: &mut X, action: Action) -> Result<(), Error> {
        let input = self.buffer.text().input;
        if self.has_peeked_failure() {
            return self.driver.change_mode_after_peeked(input, action);
        }
        let (peeked, outcome) =
            self.driver.change_mode(input, extras, action, self.buffer.is_lent());
        if peeked == Peeked::Dropped {
            self.buffer.end_loan();
        }
        outcome
    }

    pub(super) fn change_last(&mut self, extras: &mut X, last: TokenClass) {
        if self.has_peeked_failure() {
            self.driver.set_last_under_peek(last);
        } else if self.driver.change_last(self.buffer.text().input, extras, last) == Peeked::Dropped
        {
            self.buffer.end_loan();
        }
    }

    pub(super) fn resume(&mut self, checkpoint: Checkpoint<T::Owned, X>) -> X {
        let (snapshot, end) = (checkpoint.snapshot(), checkpoint.offset());
        let before = snapshot.text_before();
        let base = end - before.len();
        self.replace_buffer(Buffer::new(before, base, snapshot.origin()));
        self.driver.resume(checkpoint, base)
    }

    /// The bytes that are in no item yet are the first of the piece.
    pub(super) fn set_origin(&mut self, extras: &mut X, offset: usize, location: Location) {
        let (offset, bytes, was_closed) =
            (offset.min(MAX_OFFSET), self.unlexed().to_vec(), self.buffer.is_closed());
        self.driver.undo_peek(self.buffer.text().input, extras);
        self.with_engine(|engine, cx| engine.set_origin(cx, offset, location));
        self.replace_buffer(Buffer::new(bytes, offset, offset));
        if was_closed {
            self.close();
        }
    }

    fn replace_buffer(&mut self, buffer: Buffer<Items<T>, Result<T::Owned, Error>>) {
        (self.buffer, self.has_lost_input) = (buffer, false);
        self.last_item.forget();
    }
}
