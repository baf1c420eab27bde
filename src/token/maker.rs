//! Runs one rule's code on its match.

use lexgen_core::automaton::Automaton;
use lexgen_core::raw::Utf8Checker;

use super::Grammar;
use super::Queue;
use super::{Match, NoToken};
use super::{RuleCode, Step};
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

/// Where a match is made into a token.
///
/// Each rule's arm of [`Build::__run`](super::Build::__run) is one call of these methods, with only
/// pointers as arguments. A debug build inlines none of them, so that the arms share their code and
/// take no part of the stack each.
#[doc(hidden)]
pub trait Site<'s, T: Grammar, X>: Sized {
    /// For a rule with this kind of code, which is about to run.
    fn maker(&mut self, code: RuleCode) -> Maker<'_, 's, T, X>;

    /// For a rule that only drops its text.
    #[inline(always)]
    fn skip<E>(&mut self) -> Step<T, E> {
        let Maker { engine, text, matched, .. } = self.maker(RuleCode::Plain);
        let end = text.input.base + matched.end;
        engine.set_span(end..end);
        Step::Skipped
    }

    /// For a rule that has a callback, a conversion or a change of mode.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<F: ErrorForm>(&mut self, kind: RuleCode, code: Code<'s, T, X>) -> Step<T, F::Error> {
        self.maker(kind).run::<F>(code)
    }

    /// For a rule with `extend`. The engine gives the match again once it has been extended.
    #[inline]
    fn extend_and_run<F: ErrorForm>(
        &mut self,
        kind: RuleCode,
        extend: fn(&mut Match<'_, 's, T, X>) -> Extender,
        code: Code<'s, T, X>,
    ) -> Step<T, F::Error> {
        let maker = self.maker(kind);
        if maker.matched.is_extended {
            return maker.run::<F>(code);
        }
        maker.run::<F>(|found| {
            let extender = extend(found);
            found.extend(extender);
            Err(NoToken)
        })
    }

    /// Gives `make` the same, with a reference to the extras in their place.
    fn by_reference<R>(&mut self, make: impl FnOnce(&mut Maker<'_, 's, T, &mut X>) -> R) -> R {
        let Maker { mut extras, engine, queue, automaton, text, checker, matched } =
            self.maker(RuleCode::Plain);
        make(&mut Maker { extras: &mut extras, engine, queue, automaton, text, checker, matched })
    }
}

/// What the derive writes for a rule.
type Code<'s, T, X> = fn(&mut Match<'_, 's, T, X>) -> Result<T, NoToken>;

impl<'s, T: Grammar, X> Site<'s, T, X> for Maker<'_, 's, T, X> {
    #[inline(always)]
    fn maker(&mut self, _: RuleCode) -> Maker<'_, 's, T, X> {
        Maker {
            extras: self.extras,
            engine: self.engine,
            queue: self.queue.as_deref_mut(),
            automaton: self.automaton,
            text: self.text,
            checker: self.checker.as_mut().map(Utf8Checker::reborrow),
            matched: self.matched,
        }
    }
}

impl<'s, T: Grammar, X> Maker<'_, 's, T, X> {
    #[inline(always)]
    pub(crate) fn run<F: ErrorForm>(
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
}
