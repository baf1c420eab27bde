//! What the two streaming inputs share: a driver over a buffer.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::marker::PhantomData;

use lexgen_core::input::{Input, MAX_CHAR};
use lexgen_core::nfa::TokenClass;
use lexgen_core::program::Action;
use lexgen_core::raw::{Covariant, Lending, Same, Utf8Checker, lend_or_keep};

use super::buffer::{Buffer, Layout, MAX_OFFSET};
use crate::driver::Checkpoint;
use crate::driver::{Driver, Item, Lexing, Peeked};
use crate::error::Located;
use crate::scan::{Engine, Reach};
use crate::state::Limits;
use crate::text::Text;
use crate::token::Grammar;
use crate::token::carried::Carried;
use crate::token::{Build, Lend};
use crate::{Error, ErrorKind, Location, Span};

const DEFAULT_MAX_TOKEN: usize = 64 << 20;

pub(super) struct Stream<T: Grammar, X> {
    driver: Driver<T::Owned, X>,
    buffer: Buffer<Items<T>, Result<T::Owned, Error>>,
    /// The peeked item is a failure of the input, which cannot be had again.
    peeked_failure: bool,
    /// Copies the peeked item. A peek sets it, since only there are tokens known to be [`Lend`].
    carry: Carry<T, X>,
}

type Carry<T, X> = fn(&Stream<T, X>, Span) -> Option<Carried<<T as Grammar>::Owned>>;

/// The driver, for as long as the buffer's bytes stay where they are.
struct OnBuffer<'a, 's, G: Grammar, X> {
    driver: &'a mut Driver<G, X>,
    checker: Utf8Checker<'a, 's>,
    layout: &'a Layout,
}

impl<'s, G: Grammar, X> Lexing<'s, G, X> for OnBuffer<'_, 's, G, X> {
    type Reach = <G::__Reach as Reach>::OnStream;

    #[inline(always)]
    fn driver(&mut self) -> &mut Driver<G, X> {
        self.driver
    }

    #[inline(always)]
    fn text(&self) -> Text<'s> {
        self.layout.on(self.checker.bytes())
    }

    #[inline(always)]
    fn parts(&mut self) -> (&mut Driver<G, X>, Text<'s>, Option<Utf8Checker<'_, 's>>) {
        (self.driver, self.layout.on(self.checker.bytes()), Some(self.checker.reborrow()))
    }
}

/// Items that may borrow the buffer.
pub(super) struct Items<T>(PhantomData<T>);

impl<T: Lend> Lending for Items<T> {
    type Loan<'a> = Result<T::Token<'a>, Error>;
}

/// Items that may borrow the buffer, each paired with a value that borrows nothing.
struct ItemsWith<T, R>(PhantomData<(T, R)>);

impl<T: Lend, R> Lending for ItemsWith<T, R> {
    type Loan<'a> = (Result<T::Token<'a>, Error>, R);
}

impl<T: Lend> Covariant for Items<T> {
    type Stored = Result<T::Owned, Error>;
    const SAME: Same<Self::Loan<'static>, Self::Stored> = T::__SAME.in_result();

    fn shorten<'short, 'long: 'short>(
        item: &'short Self::Loan<'long>,
    ) -> &'short Self::Loan<'short> {
        T::__shorten(item)
    }

    fn shorten_owned<'short, 'long: 'short>(item: Self::Loan<'long>) -> Self::Loan<'short> {
        item.map(T::__shorten_owned)
    }
}

impl<T: Grammar, X> Stream<T, X> {
    pub(super) fn new(handle: T::__Handle) -> Self {
        let (mut driver, buffer) =
            (Driver::new(Engine::unstarted(), handle), Buffer::new(Vec::new(), 0, 0));
        driver.set_limits(Limits { max_token: DEFAULT_MAX_TOKEN, ..Limits::DEFAULT });
        Stream { driver, buffer, peeked_failure: false, carry: |_, _| None }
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

    /// Whether the last item has been returned. A peek that has met the end knows that too.
    pub(super) fn is_done(&self) -> bool {
        let engine = self.driver.engine();
        match engine.is_peeking() && !self.buffer.is_lent() {
            true => engine.state().is_done(),
            false => engine.is_done_shown(),
        }
    }

    /// Whether more bytes may be given.
    pub(super) fn is_open(&self) -> bool {
        !self.buffer.is_closed()
            && !self.buffer.has_overflowed()
            && !self.driver.engine().is_done_shown()
    }

    pub(super) fn append(&mut self, chunk: &[u8]) {
        self.make_room(chunk.len());
        self.buffer.append(chunk);
        self.note_more_input();
    }

    pub(super) fn close(&mut self) {
        self.buffer.close();
    }

    /// Takes in what was fed during a peek, and says whether there was any.
    #[inline]
    pub(super) fn take_pending(&mut self) -> bool {
        let has_more = self.buffer.take_pending();
        self.note_more_input();
        has_more
    }

    /// Must follow whatever adds to the bytes at hand.
    #[inline]
    fn note_more_input(&mut self) {
        self.driver.with_engine(self.buffer.text().input, Engine::fit_window);
    }

    /// Gives `read` room for `length` bytes, and takes as many as it says that it has written.
    #[cfg(feature = "std")]
    pub(super) fn read<E>(
        &mut self,
        length: usize,
        read: impl FnOnce(&mut [u8]) -> Result<usize, E>,
    ) -> Result<usize, E> {
        self.make_room(length);
        let written = read(self.buffer.spare(length))?;
        self.buffer.accept(written);
        self.note_more_input();
        Ok(written)
    }

    /// The bytes that are in no item yet.
    pub(super) fn unlexed(&self) -> &[u8] {
        self.buffer.bytes_from(self.driver.engine().next_scan_shown().item_start())
    }

    /// The error to give in place of waiting for input that could not be counted.
    pub(super) fn check_overflow(&mut self) -> Option<Error> {
        if !self.buffer.has_overflowed() || self.driver.engine().state().phase().is_over() {
            return None;
        }
        let message = format!("the input is longer than a {}-bit offset can count", usize::BITS);
        Some(self.fatal(ErrorKind::OffsetOverflow, message))
    }

    pub(super) fn fatal(&mut self, kind: ErrorKind, message: String) -> Error {
        self.driver
            .with_engine(self.buffer.text().input, |engine, cx| engine.fatal(cx, kind, message))
    }

    /// Drops the bytes that are spent, before `incoming` more arrive.
    #[inline]
    pub(super) fn make_room(&mut self, incoming: usize) {
        let needed = self.driver.engine().oldest_needed();
        if self.buffer.is_mostly_before(needed) {
            // Assertions look at the character before a token.
            let (input, new_base) = (self.buffer.text().input, needed - MAX_CHAR);
            self.driver.with_engine(input, |engine, cx| engine.prepare_to_discard(cx, new_base));
            self.buffer.discard_before(new_base, incoming);
        }
    }

    pub(super) fn carry_peeked(&self, span: Span) -> Option<Carried<T::Owned>> {
        (self.carry)(self, span)
    }

    pub(super) fn change_mode(&mut self, extras: &mut X, action: Action) -> Result<(), Error> {
        let input = self.buffer.text().input;
        if self.peeked_failure && self.buffer.is_lent() {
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
        if self.peeked_failure && self.buffer.is_lent() {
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
        self.buffer = Buffer::new(before, base, snapshot.origin());
        self.driver.resume(checkpoint, base)
    }

    /// The bytes that are in no item yet are the first of the piece.
    pub(super) fn set_origin(&mut self, extras: &mut X, offset: usize, location: Location) {
        let (offset, bytes, was_closed) =
            (offset.min(MAX_OFFSET), self.unlexed().to_vec(), self.buffer.is_closed());
        let input = self.buffer.text().input;
        self.driver.undo_peek(input, extras);
        self.driver.with_engine(input, |engine, cx| engine.set_origin(cx, offset, location));
        self.buffer = Buffer::new(bytes, offset, offset);
        if was_closed {
            self.buffer.close();
        }
    }
}

impl<T: Lend, X> Stream<T, X>
where
    for<'a> T::Token<'a>: Build<'a, X>,
{
    /// The next item. When there is none at hand, `refill` says whether it has got more input, or
    /// how that has failed.
    #[inline(always)]
    pub(super) fn next(
        &mut self,
        extras: &mut X,
        refill: impl FnMut(&mut Self) -> Result<bool, Error>,
    ) -> Item<T::Token<'_>> {
        self.next_with(extras, refill, |_, _| ()).map(|(item, ())| item)
    }

    /// Like [`Stream::next`], with the item's span and location.
    #[inline]
    pub(super) fn next_located(
        &mut self,
        extras: &mut X,
        refill: impl FnMut(&mut Self) -> Result<bool, Error>,
    ) -> Option<(Result<T::Token<'_>, Error>, Span, Location)> {
        let locate = |driver: &Driver<T::Owned, X>, input: Input| {
            (
                driver.span(),
                driver
                    .engine()
                    .position(driver.span(), input.base, || driver.context(input))
                    .location(),
            )
        };
        self.next_with(extras, refill, locate)
            .map(|(item, (span, location))| (item, span, location))
    }

    /// `ask` is called once the item is the one last returned, and before that locks the stream.
    #[inline(always)]
    fn next_with<R>(
        &mut self,
        extras: &mut X,
        mut refill: impl FnMut(&mut Self) -> Result<bool, Error>,
        ask: impl Fn(&Driver<T::Owned, X>, Input) -> R,
    ) -> Option<(Result<T::Token<'_>, Error>, R)> {
        self.recheck_conditions(extras);
        if self.driver.is_peeking() {
            self.driver.take_peeked();
            if let Some(item) = self.buffer.loan() {
                // That the input was not ready says nothing of the text.
                if !item.as_ref().is_err_and(|error| error.kind() == ErrorKind::NotReady) {
                    self.driver.note_returned(item);
                }
                let answer = ask(&self.driver, self.text().input);
                return Some((self.buffer.take_loan()?, answer));
            }
        }
        let mut this = self;
        loop {
            let item = lend_or_keep::<ItemsWith<T, R>, _>(
                this,
                #[inline(always)]
                |Stream { driver, buffer, .. }| {
                    let (checker, layout) = buffer.parts();
                    let input = layout.on(checker.bytes()).input;
                    let item = OnBuffer { driver, checker, layout }.next::<_, Located>(extras)?;
                    Some((item, ask(driver, input)))
                },
            );
            this = match item {
                Ok(item) => return Some(item),
                Err(this) => this,
            };
            match refill(this) {
                Ok(true) => {}
                Ok(false) => return None,
                Err(error) => return Some((Err(error), ask(&this.driver, this.text().input))),
            }
        }
    }

    #[inline(always)]
    fn recheck_conditions(&mut self, extras: &mut X) {
        if T::__HAS_WHEN && !(self.peeked_failure && self.buffer.is_lent()) {
            let input = self.buffer.text().input;
            if self.driver.recheck_conditions::<T::Token<'_>>(input, extras) == Peeked::Dropped {
                self.buffer.end_loan();
            }
        }
    }

    /// Like [`Stream::next`], but the item is kept until it is taken.
    #[inline(always)]
    pub(super) fn peek(
        &mut self,
        extras: &mut X,
        refill: impl FnMut(&mut Self) -> Result<bool, Error>,
    ) -> Option<&Result<T::Token<'_>, Error>> {
        self.recheck_conditions(extras);
        if !self.buffer.is_lent() {
            self.peeked_failure = false;
            self.scan_ahead(extras, refill);
        }
        self.buffer.loan()
    }

    #[inline]
    fn scan_ahead(
        &mut self,
        extras: &mut X,
        mut refill: impl FnMut(&mut Self) -> Result<bool, Error>,
    ) {
        if self.driver.has_extras() {
            self.carry = |stream, span| {
                Carried::of(
                    stream.buffer.loan()?,
                    stream.text().input.get(span.clone()),
                    span.start,
                )
            };
        }
        self.driver.begin_peek::<<T::__Reach as Reach>::OnStream>();
        loop {
            let driver = &mut self.driver;
            self.buffer.lend(|checker, layout| {
                let mut item = None;
                OnBuffer { driver, checker, layout }.peek::<_, Located>(extras, &mut item);
                item
            });
            if self.buffer.is_lent() {
                break;
            }
            match refill(self) {
                Ok(true) => {}
                Ok(false) => break,
                Err(error) => {
                    self.peeked_failure = error.kind() != ErrorKind::NotReady;
                    self.buffer.lend(|_, _| Some(Err(error)));
                    break;
                }
            }
        }
    }
}
