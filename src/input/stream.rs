//! What the two streaming inputs share: a driver over a buffer.

use alloc::format;
use alloc::string::String;

use super::buffer::Buffer;
use crate::driver::Driver;
use crate::engine::Context;
use crate::lexer::{Build, Grammar};
use crate::{Checkpoint, Error, ErrorKind};

const DEFAULT_MAX_TOKEN: usize = 64 << 20;

pub(super) struct Stream<G: Grammar> {
    pub(super) driver: Driver<G>,
    pub(super) buffer: Buffer,
}

impl<G: Grammar> Stream<G> {
    pub(super) fn new(automaton: G::__Handle) -> Self {
        let mut driver = Driver::new(automaton);
        driver.engine.max_token = DEFAULT_MAX_TOKEN;
        Stream { driver, buffer: Buffer::default() }
    }

    #[inline(always)]
    pub(super) fn next_plain<'a, T: Build<'a>>(&'a mut self) -> Option<T> {
        let buffer = &self.buffer;
        self.driver.next_plain(|| buffer.text())
    }

    /// `None` means that the stream is done or needs more input.
    #[inline]
    pub(super) fn next<'a, T: Build<'a, Owned = G>>(
        &'a mut self,
        extras: &mut T::Extras,
    ) -> Option<Result<T, Error>> {
        self.driver.next(&self.buffer.text(), extras)
    }

    pub(super) fn is_done(&self) -> bool {
        self.driver.engine.is_done() && self.driver.queue.is_empty()
    }

    /// The error to give in place of waiting for input that could not be counted.
    pub(super) fn check_overflow(&mut self) -> Option<Error> {
        (self.buffer.overflowed && !self.is_done()).then(|| {
            let message =
                format!("the input is longer than a {}-bit offset can count", usize::BITS);
            self.fatal(ErrorKind::OffsetOverflow, message)
        })
    }

    pub(super) fn fatal(&mut self, kind: ErrorKind, message: String) -> Error {
        let cx = Context { automaton: &self.driver.automaton, input: &self.buffer.text().input };
        self.driver.engine.fatal(&cx, kind, message)
    }

    /// Drops the bytes that are spent, before `incoming` more arrive.
    #[inline]
    pub(super) fn make_room(&mut self, incoming: usize) {
        let mut needed = self.driver.engine.oldest_needed();
        if self.buffer.is_mostly_before(needed) {
            needed = needed.min(self.driver.queued_from());
        }
        if self.buffer.is_mostly_before(needed) {
            let cx =
                Context { automaton: &self.driver.automaton, input: &self.buffer.text().input };
            self.driver.engine.forget_before(&cx, needed);
            self.buffer.discard_before(needed, incoming);
        }
    }

    pub(super) fn resume(&mut self, mut checkpoint: Checkpoint<G>) -> G::Extras {
        self.buffer =
            Buffer::ending_at(checkpoint.offset(), core::mem::take(&mut checkpoint.snapshot.tail));
        self.driver.resume(checkpoint)
    }
}

/// An item that may borrow the buffer.
pub(super) struct Item<T>(core::marker::PhantomData<T>);

impl<T: crate::Lend> lexgen_core::raw::Lending for Item<T> {
    type Loan<'a> = Result<T::Token<'a>, Error>;
}
