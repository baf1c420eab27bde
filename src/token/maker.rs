//! Runs one rule's code on its match.

use lexgen_core::automaton::Automaton;
use lexgen_core::raw::Utf8Checker;

use super::Grammar;
use super::Queue;
use super::Step;
use super::{Match, NoToken};
use crate::error::ErrorForm;
use crate::scan::{Engine, Extender, Matched};
use crate::text::Text;

/// All that a [`Match`] is made from. Each rule makes its own, so that the compiler can leave out
/// what that rule's code does not use.
#[doc(hidden)]
pub struct Maker<'m, 's, T: Grammar, X> {
    pub(crate) extras: &'m mut X,
    pub(crate) engine: &'m mut Engine,
    pub(crate) queue: Option<&'m mut Queue<T::Owned>>,
    pub(crate) automaton: &'m Automaton,
    pub(crate) text: Text<'s>,
    pub(crate) checker: Option<Utf8Checker<'m, 's>>,
    pub(crate) matched: Matched,
}

impl<'s, T: Grammar, X> Maker<'_, 's, T, X> {
    /// Like [`apart`](crate::__private::apart), with no copy of the maker in a closure.
    #[inline]
    pub fn apart<R>(self, code: impl FnOnce(Self) -> R) -> R {
        code(self)
    }

    /// For a rule that only drops its text.
    #[inline(always)]
    pub fn skip<E>(self) -> Step<T, E> {
        let end = self.text.input.base + self.matched.end;
        self.engine.set_span(end..end);
        Step::Skipped
    }

    /// For a rule that has a callback, a conversion or a change of mode.
    #[inline(always)]
    pub fn run<F: ErrorForm>(
        self,
        code: impl FnOnce(&mut Match<'_, 's, T, X>) -> Result<T, NoToken>,
    ) -> Step<T, F::Error> {
        self.engine.set_span(self.matched.span(self.text.input.base));
        let mut error = None;
        let mut found = Match::new(self, F::slot(&mut error));
        let token = code(&mut found);
        found.conclude();
        let is_kept = found.is_kept();
        match (error, token) {
            (Some(error), _) => Step::item(Err(error)),
            (None, Ok(token)) => Step::item(Ok(token)),
            (None, Err(NoToken)) if is_kept => Step::Kept,
            (None, Err(NoToken)) => Step::Skipped,
        }
    }

    /// For a rule with `extend`. The engine gives the match again once it has been extended.
    #[inline]
    pub fn extend_and_run<F: ErrorForm>(
        self,
        extend: impl FnOnce(&mut Match<'_, 's, T, X>) -> Extender,
        code: impl FnOnce(&mut Match<'_, 's, T, X>) -> Result<T, NoToken>,
    ) -> Step<T, F::Error> {
        if self.matched.is_extended {
            return self.run::<F>(code);
        }
        self.run::<F>(|found| {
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
