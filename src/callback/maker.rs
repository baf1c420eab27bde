//! Runs one rule's code on its match.

use alloc::boxed::Box;

use lexgen_core::automaton::Automaton;
use lexgen_core::raw::Utf8Checker;

use super::{Match, NoToken};
use crate::engine::{Engine, Extender, Made, Matched};
use crate::failure::ErrorForm;
use crate::grammar::Grammar;
use crate::queue::Queue;
use crate::text::Text;

/// All that a [`Match`] is made from. Each rule makes its own, so that the compiler can leave out
/// what that rule's code does not use. If the match makes an item, the methods put it into
/// `slot`, which must be empty. Returned, it would be copied through memory on its way.
#[doc(hidden)]
pub struct Maker<'m, 's, T: Grammar, X> {
    pub(crate) extras: &'m mut X,
    pub(crate) engine: &'m mut Engine,
    pub(crate) queue: &'m mut Option<Box<Queue<T::Owned>>>,
    pub(crate) automaton: &'m Automaton,
    pub(crate) text: Text<'s>,
    pub(crate) checker: Option<Utf8Checker<'m, 's>>,
    pub(crate) matched: Matched,
}

impl<'s, T: Grammar, X> Maker<'_, 's, T, X> {
    /// For a rule that only drops its text.
    #[inline(always)]
    pub fn skip(self) -> Made {
        let end = self.text.input.base + self.matched.end;
        self.engine.set_span(end..end);
        Made::Skipped
    }

    /// For a rule that has a callback, a conversion or a change of mode.
    #[inline(always)]
    pub fn run<F: ErrorForm>(
        self,
        slot: &mut Slot<T, F>,
        code: impl FnOnce(&mut Match<'_, 's, T, X>) -> Result<T, NoToken>,
    ) -> Made {
        self.engine.set_span(self.matched.span(self.text.input.base));
        let mut error = None;
        let mut found = Match::new(self, F::slot(&mut error));
        let token = code(&mut found);
        found.conclude();
        let is_kept = found.is_kept();
        match (error, token) {
            (Some(error), _) => put(slot, Err(error)),
            (None, Ok(token)) => put(slot, Ok(token)),
            (None, Err(NoToken)) => return if is_kept { Made::Kept } else { Made::Skipped },
        }
        Made::Item
    }

    /// For a rule with `extend`. The engine gives the match again once it has been extended.
    #[inline]
    pub fn extend_and_run<F: ErrorForm>(
        self,
        slot: &mut Slot<T, F>,
        extend: impl FnOnce(&mut Match<'_, 's, T, X>) -> Extender,
        code: impl FnOnce(&mut Match<'_, 's, T, X>) -> Result<T, NoToken>,
    ) -> Made {
        if self.matched.is_extended {
            return self.run::<F>(slot, code);
        }
        self.run::<F>(slot, |found| {
            let extender = extend(found);
            found.extend(extender);
            Err(NoToken)
        })
    }

    /// Gives `make` the same, with a reference to the extras in their place.
    pub fn by_reference<R>(self, make: impl FnOnce(Maker<'_, 's, T, &mut X>) -> R) -> R {
        let Maker { mut extras, engine, queue, automaton, text, checker, matched } = self;
        make(Maker { extras: &mut extras, engine, queue, automaton, text, checker, matched })
    }
}

type Slot<T, F> = Option<Result<T, <F as ErrorForm>::Error>>;

/// Puts an item into an empty slot, without a test for one to drop.
#[inline(always)]
pub(crate) fn put<I>(slot: &mut Option<I>, item: I) {
    core::mem::forget(slot.replace(item));
}
