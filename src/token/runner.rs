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

/// Everything that a [`Match`] is made from. Each rule makes its own `Match`, so that the compiler
/// can leave out what that rule's code does not use.
#[doc(hidden)]
pub struct MatchContext<'m, 's, T: Grammar, X> {
    pub(crate) extras: &'m mut X,
    pub(crate) engine: &'m mut Engine,
    pub(crate) queue: Option<&'m mut Queue<T::Owned>>,
    pub(crate) automaton: &'m Automaton,
    pub(crate) text: Text<'s>,
    pub(crate) checker: Option<Utf8Checker<'m, 's>>,
    pub(crate) matched: Matched,
}

/// Runs a rule's code to make its match into a token.
///
/// Each rule's arm of [`Build::__run`](super::Build::__run) is one call of these methods, with only
/// pointers as arguments. A debug build inlines none of them, so that the arms share their code and
/// take no part of the stack each.
#[doc(hidden)]
pub trait RuleRunner<'s, T: Grammar, X>: Sized {
    /// The context for a rule that has this kind of code and is about to run.
    fn context(&mut self, code: RuleCode) -> MatchContext<'_, 's, T, X>;

    /// Runs a rule that only drops its text.
    #[inline(always)]
    fn skip<E>(&mut self) -> Step<T, E> {
        let MatchContext { engine, matched, .. } = self.context(RuleCode::Plain);
        engine.set_indices(matched.end..matched.end);
        Step::Skipped
    }

    /// Runs a rule that has a callback, a conversion or a change of mode.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<F: ErrorForm>(&mut self, kind: RuleCode, code: Code<'s, T, X>) -> Step<T, F::Error> {
        self.context(kind).run::<F>(code)
    }

    /// Runs a rule with `extend`. The first call starts the extension, and the engine returns the
    /// match again once it has been extended.
    #[inline]
    fn extend_and_run<F: ErrorForm>(
        &mut self,
        kind: RuleCode,
        extend: fn(&mut Match<'_, 's, T, X>) -> Extender,
        code: Code<'s, T, X>,
    ) -> Step<T, F::Error> {
        let context = self.context(kind);
        if context.matched.is_extended {
            return context.run::<F>(code);
        }
        context.run::<F>(|found| {
            let extender = extend(found);
            found.extend(extender);
            Err(NoToken)
        })
    }

    /// Calls `make` with a context whose extras are a reference to this context's extras.
    fn by_reference<R>(
        &mut self,
        make: impl FnOnce(&mut MatchContext<'_, 's, T, &mut X>) -> R,
    ) -> R {
        let MatchContext { mut extras, engine, queue, automaton, text, checker, matched } =
            self.context(RuleCode::Plain);
        make(&mut MatchContext {
            extras: &mut extras,
            engine,
            queue,
            automaton,
            text,
            checker,
            matched,
        })
    }
}

/// What the derive writes for a rule.
type Code<'s, T, X> = fn(&mut Match<'_, 's, T, X>) -> Result<T, NoToken>;

impl<'s, T: Grammar, X> RuleRunner<'s, T, X> for MatchContext<'_, 's, T, X> {
    #[inline(always)]
    fn context(&mut self, _: RuleCode) -> MatchContext<'_, 's, T, X> {
        MatchContext {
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

impl<'s, T: Grammar, X> MatchContext<'_, 's, T, X> {
    #[inline(always)]
    pub(crate) fn run<F: ErrorForm>(
        self,
        code: impl FnOnce(&mut Match<'_, 's, T, X>) -> Result<T, NoToken>,
    ) -> Step<T, F::Error> {
        self.engine.set_indices(self.matched.item());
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
