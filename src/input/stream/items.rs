//! Takes or peeks the next item of a stream, and asks for more input until there is one.

use core::marker::PhantomData;

use lexgen_core::input::Input;
use lexgen_core::raw::{Covariant, Lending, Same, Utf8Checker, lend_or_keep};

use super::Stream;
use super::buffer::Place;
use crate::driver::{Driver, Item, Lexing, Peeked};
use crate::error::{ErrorForm, Located};
use crate::scan::Reach;
use crate::text::{Position, Text};
use crate::token::carried::Carried;
use crate::token::{Build, Grammar, Lend};
use crate::{Error, ErrorKind, Location, Span};

/// The driver, for as long as the buffer's bytes stay where they are.
struct OnBuffer<'a, 's, G: Grammar, X> {
    driver: &'a mut Driver<G, X>,
    checker: Utf8Checker<'a, 's>,
    place: &'a Place,
}

impl<'s, G: Grammar, X> Lexing<'s, G, X> for OnBuffer<'_, 's, G, X> {
    type Reach = <G::__Reach as Reach>::OnStream;

    #[inline(always)]
    fn driver(&mut self) -> &mut Driver<G, X> {
        self.driver
    }

    #[inline(always)]
    fn text(&self) -> Text<'s> {
        let mut text = self.place.text(self.checker.bytes(), self.checker.checked());
        // The engine has the same base. Using that one lets the compiler cancel it out when it cuts the
        // current span from the text.
        debug_assert_eq!(text.input.base, self.driver.engine().base());
        text.input.base = self.driver.engine().base();
        text
    }

    #[inline(always)]
    fn parts(&mut self) -> (&mut Driver<G, X>, Text<'s>, Option<Utf8Checker<'_, 's>>) {
        let text = self.text();
        (self.driver, text, Some(self.checker.reborrow()))
    }
}

/// Items that may borrow the buffer, with errors of type `E`.
pub(super) struct Items<T, E = Error>(PhantomData<(T, E)>);

impl<T: Lend, E> Lending for Items<T, E> {
    type Loan<'a> = Result<T::Token<'a>, E>;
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

impl<T: Lend, X> Stream<T, X>
where
    for<'a> T::Token<'a>: Build<'a, X>,
{
    /// The next item. When there is none at hand, `refill` says whether it has got more input, or
    /// how that has failed.
    #[inline(always)]
    pub(in crate::input) fn next<F: ErrorForm>(
        &mut self,
        extras: &mut X,
        refill: impl FnMut(&mut Self) -> Result<bool, Error>,
    ) -> Item<T::Token<'_>, F::Error> {
        self.next_with::<F>(extras, refill, |_, _| ())
    }

    /// Like [`Stream::next`], with the item's span and location.
    #[inline]
    pub(in crate::input) fn next_located(
        &mut self,
        extras: &mut X,
        refill: impl FnMut(&mut Self) -> Result<bool, Error>,
    ) -> Option<(Result<T::Token<'_>, Error>, Span, Location)> {
        let (mut span, mut start) = (0..0, Position::START);
        let item = self.next_with::<Located>(extras, refill, |driver, input| {
            span = driver.span();
            start = driver.engine().position(driver.span(), input.base, || driver.context(input));
        })?;
        Some((item, span, start.location()))
    }

    /// `ask` is called once the item is the one last returned, and before that item locks the stream.
    #[inline(always)]
    fn next_with<F: ErrorForm>(
        &mut self,
        extras: &mut X,
        refill: impl FnMut(&mut Self) -> Result<bool, Error>,
        mut ask: impl FnMut(&Driver<T::Owned, X>, Input),
    ) -> Item<T::Token<'_>, F::Error> {
        self.recheck_conditions(extras);
        let mut item = None;
        if self.driver.is_peeking() && self.take_peeked() {
            ask(&self.driver, self.text().input);
            item = self.buffer.take_loan().map(|item| item.map_err(F::convert));
        } else {
            self.scan::<F>(extras, refill, ask, &mut item);
        }
        item
    }

    /// Ends the peek, and returns whether it has found an item. That item is still in the buffer.
    #[inline(always)]
    fn take_peeked(&mut self) -> bool {
        self.driver.take_peeked();
        let Some(item) = self.buffer.loan() else { return false };
        // That the input was not ready says nothing of the text.
        if !item.as_ref().is_err_and(|error| error.kind() == ErrorKind::NotReady) {
            self.driver.note_returned(item);
        }
        self.last_item.forget();
        true
    }

    /// Writes the next item into `item`, which must be `None`. There must be no peek.
    #[inline(always)]
    fn scan<'s, F: ErrorForm>(
        &'s mut self,
        extras: &mut X,
        mut refill: impl FnMut(&mut Self) -> Result<bool, Error>,
        mut ask: impl FnMut(&Driver<T::Owned, X>, Input),
        item: &mut Item<T::Token<'s>, F::Error>,
    ) {
        let mut this = self;
        while let Some(dry) = lend_or_keep::<Items<T, F::Error>, _>(
            this,
            item,
            #[inline(always)]
            |Stream { driver, buffer, last_item, .. }, item| {
                let (checker, place) = buffer.parts();
                let input = place.text(checker.bytes(), "").input;
                OnBuffer { driver, checker, place }.scan::<_, F>(extras, item);
                driver.note_scanned(item);
                last_item.forget();
                if item.is_some() {
                    ask(driver, input);
                }
            },
        ) {
            match refill(dry) {
                Ok(true) => this = dry,
                Ok(false) => break,
                Err(error) => {
                    ask(&dry.driver, dry.text().input);
                    *item = Some(Err(F::convert(error)));
                    break;
                }
            }
        }
    }

    #[inline(always)]
    fn recheck_conditions(&mut self, extras: &mut X) {
        if T::__HAS_WHEN && !self.has_peeked_failure() {
            let input = self.buffer.text().input;
            if self.driver.recheck_conditions::<T::Token<'_>>(input, extras) == Peeked::Dropped {
                self.buffer.end_loan();
            }
        }
    }

    /// Like [`Stream::next`], but the item is kept until it is taken.
    #[inline(always)]
    pub(in crate::input) fn peek(
        &mut self,
        extras: &mut X,
        refill: impl FnMut(&mut Self) -> Result<bool, Error>,
    ) -> Option<&Result<T::Token<'_>, Error>> {
        self.recheck_conditions(extras);
        if !self.buffer.is_lent() {
            self.is_peeked_fatal = false;
            self.scan_ahead(extras, refill);
        }
        self.buffer.loan()
    }

    /// The item that a peek has found, if that is an error.
    #[cfg(feature = "std")]
    #[inline]
    pub(in crate::input) fn peeked_error(&self) -> Option<&Error> {
        self.buffer.loan()?.as_ref().err()
    }

    #[inline]
    fn scan_ahead(
        &mut self,
        extras: &mut X,
        mut refill: impl FnMut(&mut Self) -> Result<bool, Error>,
    ) {
        if self.driver.has_extras() {
            self.carry = |stream, span| {
                let text = stream.buffer.lent_input().get(span.clone());
                Carried::of(stream.buffer.loan()?, text, span.start)
            };
        }
        // A feed cannot discard any text while an item is peeked, and a parser may feed only then.
        if core::mem::take(&mut self.was_fed_under_peek) {
            self.make_room(0);
        }
        loop {
            let driver = &mut self.driver;
            driver.begin_peek::<<T::__Reach as Reach>::OnStream>();
            self.buffer.lend(|checker, place| {
                let mut item = None;
                OnBuffer { driver, checker, place }.peek::<_, Located>(extras, &mut item);
                item
            });
            if self.buffer.is_lent() {
                break;
            }
            if self.driver.engine().is_peek_full() {
                self.commit_skipped_text();
                continue;
            }
            match refill(self) {
                Ok(true) => {}
                Ok(false) => break,
                Err(error) => {
                    self.is_peeked_fatal = error.kind() != ErrorKind::NotReady;
                    self.buffer.lend(|_, _| Some(Err(error)));
                    break;
                }
            }
        }
    }
}
